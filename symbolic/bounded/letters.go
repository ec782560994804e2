package bounded

import (
	"math/bits"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/words"
)

// letters has the solver's variables for the letters at each position, made as they are
// first read. They have the patterns of words.Letters.
type letters struct {
	meter    *limit.Meter
	circuit  *sat.Circuit
	alphabet *alphabet.Alphabet
	cells    [][]cell // by track and position
	// endless means that the words are infinite.
	endless bool
	// fixed has the word of each track that is not searched. Its bits are constants.
	fixed map[formula.Track][]alphabet.Code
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
	if l.endless {
		return sat.True
	}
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
	last := words.LastValue(l.alphabet.Fields[field])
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

// bit returns the literal for one bit of a letter.
func (l *letters) bit(b symbolic.Bit, position int) sat.Lit {
	if b.Field == symbolic.PaddingBit {
		return l.running(b.Track, position).Not()
	}
	return l.bits(b.Track, position, int(b.Field))[b.Shift]
}

// Words returns the word of each track in the last solution. What no condition
// reads is as short, or as low, as it can be.
func (u *Unrolling) Words() [][]alphabet.Code {
	found := make([][]alphabet.Code, len(u.letters.cells))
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
			found[t] = append(found[t], code)
		}
	}
	return found
}
