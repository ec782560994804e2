package match

import (
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/symbolic"
)

// Matcher runs an automaton on many tuples of given words at once.
type Matcher struct {
	symbolic.Shapes
	body    body.Body
	subsets *symbolic.Subsets // nil if body is a formula that is read by progression
	shapeOf []symbolic.Shape  // by subset; none until it is needed
	steps   table.Map
}

// NewMatcher returns a Matcher for b, which reads every track of s. An automaton
// asks for fewer bits than a progression does, but that of a formula can be
// exponential, as for a list of rules.
func NewMatcher(s *symbolic.Space, b body.Body) *Matcher {
	mt := &Matcher{body: b}
	build := func() { mt.subsets = s.NewSubsets(s.Instance(b, symbolic.Tracks(s.Layout.Tracks()))) }
	const leastBudget, budgetPerBit = 1 << 18, 1 << 12
	if f, isFormula := b.(body.Formula); !isFormula {
		build()
	} else if !s.Meter.Try(leastBudget+budgetPerBit*int64(len(s.Layout.Bits)), build) {
		return progressionMatcher(s, f)
	}
	mt.Shapes = mt.subsets.Shapes()
	return mt
}

func (mt *Matcher) automaton() *symbolic.NFA {
	if mt.subsets == nil {
		return mt.Instance(mt.body, symbolic.Tracks(mt.Layout.Tracks()))
	}
	return mt.subsets.NFA
}

func (mt *Matcher) shape(set symbolic.Subset) symbolic.Shape {
	for int(set) >= len(mt.shapeOf) {
		mt.shapeOf = append(mt.shapeOf, symbolic.None)
	}
	if mt.shapeOf[set] == symbolic.None {
		mt.shapeOf[set] = mt.Of(set)
	}
	return mt.shapeOf[set]
}

func (mt *Matcher) step(set symbolic.Subset, end symbolic.Shape) symbolic.Subset {
	next, ok := mt.steps.Get(int32(set), int32(end), 0)
	if !ok {
		next = int32(mt.Follow(set, end))
		mt.steps.Put(int32(set), int32(end), 0, next)
		if int(next) >= len(mt.shapeOf) {
			mt.Meter.State(int(next))
		}
	}
	return symbolic.Subset(next)
}

// Doomed returns the least number of letters of a tuple after which no legal
// continuation is accepted, or false if to its very end one could be. A
// progression may notice that late, or not at all.
func (mt *Matcher) Doomed(words *alphabet.Words, tuple []int32) (letters int, ok bool) {
	length := 0
	for _, word := range tuple {
		length = max(length, len(words.Words[word]))
	}
	run := []symbolic.Subset{mt.Initial}
	for position := 0; position < length && run[position] != mt.Nothing; position++ {
		at := mt.shape(run[position])
		for mt.Nodes[at].Level != symbolic.LeafLevel {
			b := mt.Nodes[at].Bit
			at = mt.Child(at, bitOf(words, tuple[b.Track], position, b))
		}
		run = append(run, mt.step(run[position], at))
	}
	if mt.subsets == nil {
		return len(run) - 1, run[len(run)-1] == mt.Nothing
	}
	first, end := 0, len(run)
	for first < end {
		middle := (first + end) / 2
		rest := *mt.subsets.NFA
		rest.Initial = mt.subsets.Sets.At(int32(run[middle]))
		goal := symbolic.Goal{Tracks: symbolic.Tracks(len(tuple)), Accept: []*symbolic.NFA{&rest}}
		for t, word := range tuple {
			if len(words.Words[word]) < middle {
				goal.Ended = append(goal.Ended, guard.Track(t))
			}
		}
		if _, hope := mt.Search(goal); hope {
			first = middle + 1
		} else {
			end = middle
		}
	}
	return first, first < len(run)
}
