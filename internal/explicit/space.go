// Package explicit is the engine to compare with: it lists tuple letters as
// integers and uses no decision diagram. Its automata have the normal form of
// the symbolic ones, so the two engines' minimal automata have the same states.
package explicit

import (
	"iter"
	"math/big"
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/listing"
)

// mostLetters keeps the transitions of one state within a gibibyte.
const mostLetters = 1 << 27

type letter = listing.Letter

type space struct {
	meter    *limit.Meter
	alphabet *alphabet.Alphabet
	codes    []alphabet.Code
	weights  []int // of each track's digit, and last the number of letters
}

func newSpace(m *limit.Meter, letters *alphabet.Alphabet, tracks int) *space {
	alphabet.RequireTuples(m, letters.Size(), tracks, mostLetters)
	return (&space{meter: m, alphabet: letters, codes: letters.List(m)}).withTracks(tracks)
}

func (s space) withTracks(tracks int) *space {
	alphabet.RequireTuples(s.meter, big.NewInt(int64(len(s.codes))), tracks, mostLetters)
	s.weights = []int{1}
	for t := range tracks {
		s.weights = append(s.weights, s.weights[t]*s.base())
	}
	return &s
}

func (s *space) base() int   { return len(s.codes) + 1 }
func (s *space) tracks() int { return len(s.weights) - 1 }
func (s *space) size() int   { return s.weights[s.tracks()] }

func (s *space) digit(l letter, t formula.Track) int { return int(l) / s.weights[t] % s.base() }

// value returns the value of a field in a digit that is not padding.
func (s *space) value(digit, field int) string {
	return s.alphabet.Fields[field].Values[s.codes[digit-1][field]]
}

// letterSet has a bit for each letter.
type letterSet struct{ words []uint64 }

func (s *space) newSet() *letterSet {
	words := (s.size() + 63) / 64
	s.reserve(8 * words)
	s.meter.Work(words/8 + 1)
	return &letterSet{make([]uint64, words)}
}

// reserve looks at the heap only for an allocation that could matter.
func (s *space) reserve(bytes int) {
	if bytes >= 1<<20 {
		s.meter.Reserve(int64(bytes))
	}
}

func (set *letterSet) has(l letter) bool { return set.words[l>>6]>>(l&63)&1 == 1 }

func (set *letterSet) addRange(from, end int) {
	for from < end {
		n := min(64-from&63, end-from)
		set.words[from>>6] |= ^uint64(0) >> (64 - n) << (from & 63)
		from += n
	}
}

func (set *letterSet) count() (n int) {
	for _, word := range set.words {
		n += bits.OnesCount64(word)
	}
	return n
}

func (set *letterSet) all() iter.Seq[letter] {
	return func(yield func(letter) bool) {
		for i, word := range set.words {
			for ; word != 0; word &= word - 1 {
				if !yield(letter(i<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// compiler turns guards into sets, reading track i of a guard on tracks[i].
type compiler struct {
	*space
	tracks []formula.Track
	done   map[*formula.Expr]*letterSet
}

func (c *compiler) combine(f, g *letterSet, op func(x, y uint64) uint64) *letterSet {
	set := c.newSet()
	for i := range set.words {
		set.words[i] = op(f.words[i], g.words[i])
	}
	set.words[len(set.words)-1] &= ^uint64(0) >> (64*len(set.words) - c.size())
	return set
}

func (c *compiler) And(f, g *letterSet) *letterSet {
	return c.combine(f, g, func(x, y uint64) uint64 { return x & y })
}

func (c *compiler) Or(f, g *letterSet) *letterSet {
	return c.combine(f, g, func(x, y uint64) uint64 { return x | y })
}

func (c *compiler) Not(f *letterSet) *letterSet {
	return c.combine(f, f, func(x, _ uint64) uint64 { return ^x })
}

func (c *compiler) Empty(f *letterSet) bool {
	return !slices.ContainsFunc(f.words, func(word uint64) bool { return word != 0 })
}

// where returns the letters whose digits on two tracks pass a test. Past the
// higher track the pattern repeats, and is copied a word at a time.
func (c *compiler) where(t, u formula.Track, test func(d, e int) bool) *letterSet {
	set, run := c.newSet(), c.weights[min(t, u)]
	period := 64 * c.weights[max(t, u)+1]
	for from := 0; from < min(period, c.size()); from += run {
		c.meter.Work(1)
		if test(c.digit(letter(from), t), c.digit(letter(from), u)) {
			set.addRange(from, from+run)
		}
	}
	for filled := period / 64; filled < len(set.words); filled *= 2 {
		copy(set.words[filled:], set.words[:filled])
	}
	set.words[len(set.words)-1] &= ^uint64(0) >> (64*len(set.words) - c.size())
	return set
}

func (c *compiler) Compile(e *formula.Expr) *letterSet {
	set := c.done[e]
	if set == nil {
		// An atom is quicker to make again than a large set is to keep.
		set = c.compile(e)
		if len(e.Args) > 0 || len(set.words) < 1<<10 {
			c.done[e] = set
		}
	}
	return set
}

func (c *compiler) compile(e *formula.Expr) *letterSet {
	t, u := c.tracks[e.Track], c.tracks[e.Other]
	field, _ := c.alphabet.Index(e.Field)
	switch e.Op {
	case formula.OpFalse:
		return c.newSet()
	case formula.OpTrue:
		return c.Not(c.newSet())
	case formula.OpEnded:
		return c.where(t, t, func(d, _ int) bool { return d == 0 })
	case formula.OpIn:
		listed := make([]bool, len(c.alphabet.Fields[field].Values))
		for _, name := range e.Values {
			value, _ := c.alphabet.Fields[field].Index(name)
			listed[value] = true
		}
		return c.where(t, t, func(d, _ int) bool { return d > 0 && listed[c.codes[d-1][field]] })
	case formula.OpSame:
		return c.where(t, u, func(d, e int) bool { return d == e || d > 0 && e > 0 && c.codes[d-1][field] == c.codes[e-1][field] })
	case formula.OpBound:
		return c.where(t, t, func(d, _ int) bool { return d > 0 && e.HoldsOfValue(c.value(d, field)) })
	case formula.OpSameText, formula.OpCompare:
		pairing := c.alphabet.Pairing(e)
		other, _ := c.alphabet.Index(e.OtherField)
		return c.where(t, u, func(left, right int) bool {
			if left == 0 || right == 0 {
				return left == right && e.Op == formula.OpSameText
			}
			return pairing.Holds(c.codes[left-1][field], c.codes[right-1][other])
		})
	case formula.OpSameLetter:
		return c.where(t, u, func(d, e int) bool { return d == e })
	}
	set, join := c.Compile(e.Args[0]), c.And
	switch e.Op {
	default:
		panic(formula.Unexpected(e.Op))
	case formula.OpAnd:
	case formula.OpOr:
		join = c.Or
	case formula.OpNot:
		return c.Not(set)
	case formula.OpIff:
		return c.combine(set, c.Compile(e.Args[1]), func(x, y uint64) uint64 { return ^(x ^ y) })
	case formula.OpIte:
		return c.Or(c.And(set, c.Compile(e.Args[1])), c.And(c.Not(set), c.Compile(e.Args[2])))
	}
	for _, arg := range e.Args[1:] {
		set = join(set, c.Compile(arg))
	}
	return set
}
