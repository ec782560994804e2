package bounded

import (
	"math/bits"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/symbolic"
)

// letters has the variables for the letters, made as they are first read. Each
// letter has one pattern, so two are equal exactly if their bits are: no value is
// past a field's last, and padding has only zeros.
type letters struct {
	meter    *limit.Meter
	circuit  *sat.Circuit
	alphabet *alphabet.Alphabet
	cells    [][]cell // by track and position
	// fixed has the word of each track that is not searched. Its bits are constants.
	fixed map[formula.Track][]alphabet.Code

	// pair compiles the atoms other than equalities, on the tracks 0 and 1.
	pair     *symbolic.Space
	compiled map[*formula.Expr]bdd.Node
}

type cell struct {
	running sat.Lit
	fields  [][]sat.Lit // the bits of each value, least significant first
}

func (l *letters) cell(t formula.Track, position int) cell {
	for len(l.cells[t]) <= position {
		l.meter.Work(len(l.alphabet.Fields))
		next := cell{running: l.nextRunning(t), fields: make([][]sat.Lit, len(l.alphabet.Fields))}
		l.cells[t] = append(l.cells[t], next)
	}
	return l.cells[t][position]
}

// nextRunning returns the literal for "track t has one more letter than it has cells".
func (l *letters) nextRunning(t formula.Track) sat.Lit {
	before := l.cells[t]
	if word, isFixed := l.fixed[t]; isFixed {
		return sat.True.Is(len(before) < len(word))
	}
	running := l.circuit.Var()
	if len(before) > 0 {
		l.circuit.Add(running.Not(), before[len(before)-1].running)
	}
	return running
}

func (l *letters) running(t formula.Track, position int) sat.Lit { return l.cell(t, position).running }

func (l *letters) anyRunning(tracks []formula.Track, position int) sat.Lit {
	running := make([]sat.Lit, len(tracks))
	for i, t := range tracks {
		running[i] = l.running(t, position)
	}
	return l.circuit.Or(running...)
}

func (l *letters) bits(t formula.Track, position, field int) []sat.Lit {
	c := l.cell(t, position)
	if c.fields[field] != nil {
		return c.fields[field]
	}
	last := uint(max(len(l.alphabet.Fields[field].Values), 1) - 1)
	value := make([]sat.Lit, bits.Len(last))
	c.fields[field] = value
	if word, isFixed := l.fixed[t]; isFixed {
		for shift := range value {
			value[shift] = sat.True.Is(position < len(word) && word[position][field]>>shift&1 == 1)
		}
		return value
	}
	// Where last has a 0, the value may have a 1 only if it is already below last.
	var below []sat.Lit
	for shift := len(value) - 1; shift >= 0; shift-- {
		value[shift] = l.circuit.Var()
		l.circuit.Add(value[shift].Not(), c.running)
		if last>>shift&1 == 1 {
			below = append(below, value[shift].Not())
		} else {
			l.circuit.Add(append(below, value[shift].Not())...)
		}
	}
	return value
}

func (l *letters) atom(e *formula.Expr, position int) sat.Lit {
	switch e.Op {
	case formula.OpEnded:
		return l.running(e.Track, position).Not()
	case formula.OpSame:
		field, _ := l.alphabet.Index(e.Field)
		return l.same(e, position, field, field+1)
	case formula.OpSameLetter:
		return l.same(e, position, 0, len(l.alphabet.Fields))
	}
	return l.diagram(e, position)
}

// same compares the tracks of e on the fields from first up to end.
func (l *letters) same(e *formula.Expr, position, first, end int) sat.Lit {
	agree := []sat.Lit{l.circuit.Iff(l.running(e.Track, position), l.running(e.Other, position))}
	for field := first; field < end; field++ {
		other := l.bits(e.Other, position, field)
		for shift, bit := range l.bits(e.Track, position, field) {
			agree = append(agree, l.circuit.Iff(bit, other[shift]))
		}
	}
	return l.circuit.And(agree...)
}

// diagram copies the BDD of an atom into gates.
func (l *letters) diagram(e *formula.Expr, position int) sat.Lit {
	tracks, done := [2]formula.Track{e.Track, e.Other}, map[bdd.Node]sat.Lit{bdd.False: sat.False, bdd.True: sat.True}
	var copyOf func(bdd.Node) sat.Lit
	copyOf = func(f bdd.Node) sat.Lit {
		if lit, ok := done[f]; ok {
			return lit
		}
		level, low, high := l.pair.BDD.Top(f)
		b := l.pair.Layout.Bits[level]
		isSet := l.running(tracks[b.Track], position).Not()
		if b.Field != symbolic.PaddingBit {
			isSet = l.bits(tracks[b.Track], position, int(b.Field))[b.Shift]
		}
		done[f] = l.circuit.Ite(isSet, copyOf(high), copyOf(low))
		return done[f]
	}
	return copyOf(l.compile(e))
}

func (l *letters) compile(e *formula.Expr) bdd.Node {
	if l.pair == nil {
		l.pair, l.compiled = symbolic.NewSpace(l.meter, symbolic.FixedLayout(l.meter, l.alphabet, 2)), map[*formula.Expr]bdd.Node{}
	}
	f, ok := l.compiled[e]
	if !ok {
		moved := *e
		moved.Track = 0
		if e.ReadsOther() {
			moved.Other = 1
		}
		f = l.pair.NewCompiler(symbolic.Tracks(2)).Compile(&moved)
		l.compiled[e] = f
	}
	return f
}

// Words returns the word of each track in the last solution. What no condition
// reads is as short, or as low, as it can be.
func (u *Unrolling) Words() [][]alphabet.Code {
	words := make([][]alphabet.Code, len(u.letters.cells))
	for t, cells := range u.letters.cells {
		for _, c := range cells {
			if !u.circuit.Value(c.running) {
				break
			}
			code := make(alphabet.Code, len(c.fields))
			for field, value := range c.fields {
				for shift, bit := range value {
					if u.circuit.Value(bit) {
						code[field] |= 1 << shift
					}
				}
			}
			words[t] = append(words[t], code)
		}
	}
	return words
}
