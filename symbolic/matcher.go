package symbolic

import (
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/internal/table"
)

// Matcher runs an automaton on many tuples of given words at once.
type Matcher struct {
	shapes
	body    body.Body
	subsets *subsets // nil if body is a formula that is read by progression
	shapeOf []shape  // by subset; none until it is needed
	steps   table.Map
}

// NewMatcher returns a Matcher for b, which reads every track of s. An automaton
// asks for fewer bits than a progression does, but that of a formula can be
// exponential, as for a list of rules.
func (s *Space) NewMatcher(b body.Body) *Matcher {
	mt := &Matcher{body: b}
	build := func() { mt.subsets = s.subsets(s.Instance(b, Tracks(s.layout.tracks))) }
	const leastBudget, budgetPerBit = 1 << 18, 1 << 12
	if f, isFormula := b.(body.Formula); !isFormula {
		build()
	} else if !s.meter.Try(leastBudget+budgetPerBit*int64(len(s.layout.bits)), build) {
		return s.progressionMatcher(f)
	}
	mt.shapes = mt.subsets.shapes()
	return mt
}

func (mt *Matcher) automaton() *NFA {
	if mt.subsets == nil {
		return mt.Instance(mt.body, Tracks(mt.layout.tracks))
	}
	return mt.subsets.nfa
}

func (mt *Matcher) shape(set subset) shape {
	for int(set) >= len(mt.shapeOf) {
		mt.shapeOf = append(mt.shapeOf, none)
	}
	if mt.shapeOf[set] == none {
		mt.shapeOf[set] = mt.of(set)
	}
	return mt.shapeOf[set]
}

func (mt *Matcher) step(set subset, end shape) subset {
	next, ok := mt.steps.Get(int32(set), int32(end), 0)
	if !ok {
		next = int32(mt.follow(set, end))
		mt.steps.Put(int32(set), int32(end), 0, next)
		if int(next) >= len(mt.shapeOf) {
			mt.meter.State(int(next))
		}
	}
	return subset(next)
}

// Doomed returns the least number of letters of a tuple after which no legal
// continuation is accepted, or false if to its very end one could be. A
// progression may notice that late, or not at all.
func (mt *Matcher) Doomed(words *alphabet.Words, tuple []int32) (letters int, ok bool) {
	length := 0
	for _, word := range tuple {
		length = max(length, len(words.Words[word]))
	}
	run := []subset{mt.initial}
	for position := 0; position < length && run[position] != mt.nothing; position++ {
		at := mt.shape(run[position])
		for mt.nodes[at].level != leafLevel {
			b := mt.nodes[at].bit
			at = mt.child(at, bitOf(words, tuple[b.track], position, b))
		}
		run = append(run, mt.step(run[position], at))
	}
	if mt.subsets == nil {
		return len(run) - 1, run[len(run)-1] == mt.nothing
	}
	first, end := 0, len(run)
	for first < end {
		middle := (first + end) / 2
		rest := *mt.subsets.nfa
		rest.Initial = mt.subsets.sets.At(int32(run[middle]))
		goal := Goal{Tracks: Tracks(len(tuple)), Accept: []*NFA{&rest}}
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
