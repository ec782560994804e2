package match

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/symbolic"
)

// Matcher runs an automaton on many tuples of given words at once.
type Matcher struct {
	symbolic.LabelTree
	body    body.Body
	subsets *symbolic.Subsets // nil if body is a formula that is read by progression
	rootOf  []symbolic.Fork   // by subset; none until it is needed
	steps   table.Map
}

// The work that the automaton of a formula may take, before a progression is used.
const (
	// leastBudget is about a millisecond, which is enough for a formula of a few lines.
	leastBudget = 1 << 18
	// budgetPerBit allows for guards that read every bit of a wide letter.
	budgetPerBit = 1 << 12
)

// NewMatcher returns a Matcher for b, which reads every track of s. An automaton
// asks for fewer bits than a progression does, but that of a formula can be
// exponential, as for a list of rules.
func NewMatcher(s *symbolic.Space, b body.Body) *Matcher {
	mt := &Matcher{body: b}
	build := func() { mt.subsets = s.NewSubsets(s.Instance(b, formula.FirstTracks(s.Layout.Tracks()))) }
	if f, isFormula := b.(body.Formula); !isFormula {
		build()
	} else if !s.Meter.Try(leastBudget+budgetPerBit*int64(len(s.Layout.Bits)), build) {
		return progressionMatcher(s, f)
	}
	mt.LabelTree = mt.subsets.LabelTree()
	return mt
}

func (mt *Matcher) automaton() *symbolic.NFA {
	if mt.subsets == nil {
		return mt.Instance(mt.body, formula.FirstTracks(mt.Layout.Tracks()))
	}
	return mt.subsets.NFA
}

func (mt *Matcher) root(set symbolic.Subset) symbolic.Fork {
	for int(set) >= len(mt.rootOf) {
		mt.rootOf = append(mt.rootOf, symbolic.None)
	}
	if mt.rootOf[set] == symbolic.None {
		mt.rootOf[set] = mt.Of(set)
	}
	return mt.rootOf[set]
}

func (mt *Matcher) step(set symbolic.Subset, end symbolic.Fork) symbolic.Subset {
	next, ok := mt.steps.Get(int32(set), int32(end), 0)
	if !ok {
		next = int32(mt.Follow(set, end))
		mt.steps.Put(int32(set), int32(end), 0, next)
		if int(next) >= len(mt.rootOf) {
			mt.Meter.State(int(next))
		}
	}
	return symbolic.Subset(next)
}
