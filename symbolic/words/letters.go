package words

import (
	"math/bits"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
)

// Letters has the variables for one tuple letter, made as they are first read. Each
// letter has one pattern, so two are equal exactly if their bits are: no value is past a
// field's last, and padding has only zeros.
type Letters struct {
	*circuit.Graph
	alphabet *alphabet.Alphabet
	// infinite means that no word ends.
	infinite  bool
	variables map[symbolic.Bit]circuit.Latch

	// pair compiles the atoms other than equalities, on the tracks 0 and 1.
	pair *symbolic.Space
}

// NewLetters returns those of finite words, in a new graph.
func NewLetters(m *limit.Meter, letters *alphabet.Alphabet) *Letters {
	return &Letters{Graph: circuit.NewGraph(m), alphabet: letters, variables: map[symbolic.Bit]circuit.Latch{}}
}

// variable returns a latch for whether a word has ended, and an input for any other bit.
func (l *Letters) variable(b symbolic.Bit) circuit.Lit {
	latch, known := l.variables[b]
	switch {
	case known:
		return latch.Lit
	case b.Field != symbolic.PaddingBit:
		latch.Lit = l.NewVar(circuit.Var{Name: "." + l.alphabet.Fields[b.Field].Name, Bit: int(b.Shift), Track: int(b.Track)})
	case !l.infinite:
		latch = l.FreeLatch(circuit.Var{Track: int(b.Track)})
	}
	l.variables[b] = latch
	return latch.Lit
}

// Meaning returns the bit for which a variable of a track stands.
func (l *Letters) Meaning(v circuit.Var) symbolic.Bit {
	b := symbolic.Bit{Track: formula.Track(v.Track), Field: symbolic.PaddingBit}
	if v.Name != "" {
		field, _ := l.alphabet.Index(v.Name[1:])
		b.Field, b.Shift = int32(field), uint8(v.Bit)
	}
	return b
}

func (l *Letters) ended(t formula.Track) circuit.Lit {
	return l.variable(symbolic.Bit{Track: t, Field: symbolic.PaddingBit})
}

// LastValue returns the number of the last value of a field, which gives it its width.
func LastValue(f alphabet.Field) uint { return uint(max(len(f.Values), 1) - 1) }

// value returns the bits of a field, lowest first.
func (l *Letters) value(t formula.Track, field int) []circuit.Lit {
	value := make([]circuit.Lit, bits.Len(LastValue(l.alphabet.Fields[field])))
	for shift := len(value) - 1; shift >= 0; shift-- {
		value[shift] = l.variable(symbolic.Bit{Track: t, Field: int32(field), Shift: uint8(shift)})
	}
	return value
}

// Atom returns the gates for an atom.
func (l *Letters) Atom(e *formula.Expr) circuit.Lit {
	switch e.Op {
	case formula.OpEnded:
		return l.ended(e.Track)
	case formula.OpSame:
		field, _ := l.alphabet.Index(e.Field)
		return l.same(e, field, field+1)
	case formula.OpSameLetter:
		return l.same(e, 0, len(l.alphabet.Fields))
	}
	return l.diagram(e)
}

// same compares the tracks of e on the fields from first up to end.
func (l *Letters) same(e *formula.Expr, first, end int) circuit.Lit {
	agree := []circuit.Lit{l.Iff(l.ended(e.Track), l.ended(e.Other))}
	for field := first; field < end; field++ {
		other := l.value(e.Other, field)
		for shift, bit := range l.value(e.Track, field) {
			agree = append(agree, l.Iff(bit, other[shift]))
		}
	}
	return l.And(agree...)
}

// diagram copies the BDD of an atom into gates.
func (l *Letters) diagram(e *formula.Expr) circuit.Lit {
	m, moved := l.Meter(), *e
	moved.Track, moved.Facts = 0, nil
	if e.ReadsOther() {
		moved.Other = 1
	}
	if l.pair == nil {
		l.pair = symbolic.NewSpace(m, symbolic.FixedLayout(m, l.alphabet, 2))
	}
	space := l.pair
	if e.ReadsOther() && e.Field != e.OtherField { // their bits must be interleaved
		space = symbolic.NewSpace(m, symbolic.NewLayout(m, l.alphabet, 2, body.Formula{Expr: &moved}))
	}
	tracks, done := [2]formula.Track{e.Track, e.Other}, map[bdd.Node]circuit.Lit{bdd.False: circuit.False, bdd.True: circuit.True}
	var copyOf func(bdd.Node) circuit.Lit
	copyOf = func(f bdd.Node) circuit.Lit {
		if _, known := done[f]; !known {
			level, low, high := space.BDD.Top(f)
			b := space.Layout.Bits[level]
			b.Track = tracks[b.Track]
			done[f] = l.Ite(l.variable(b), copyOf(high), copyOf(low))
		}
		return done[f]
	}
	return copyOf(space.NewCompiler(formula.FirstTracks(2)).Compile(&moved))
}
