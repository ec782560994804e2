package learn

// Target answers each query with package decide, which compiles the rule and explains
// its verdict every time. That is most of the cost of learning, so the learner asks
// its own teacher by shortcuts that compile the rule, and close it, only once.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/closure"
	"github.com/symnfh/symnfh/symbolic/events"
	"github.com/symnfh/symnfh/symbolic/match"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

const (
	// sweepBudget is about ten milliseconds. A sweep can be exponential in the variables,
	// and then decide.Member has better methods.
	sweepBudget = 1 << 20
	// closureBudget is some seconds. The closure is about as large as what is to be
	// learned, but the wording of a rule can make the way there far longer.
	closureBudget = 1 << 28
)

type shortcut struct {
	*lexicon
	target *rule.Rule // nil if no shortcut can be taken
	// closed is closure.Smallest of a target with many variables, if that was in reach.
	closed  *symbolic.DFA
	matcher *match.Matcher
	// tooSlow means that a sweep has run out of work.
	tooSlow bool
}

func newShortcut(x *lexicon, teacher Teacher, exists bool) *shortcut {
	c := &shortcut{lexicon: x}
	if t, isTarget := teacher.(target); isTarget {
		s := events.Open(x.meter, t.a)
		if s.Prefix.Leading(exists) == len(s.Prefix) && sameLetters(s.Alphabet, x.letters) {
			c.target = s.Resolved(x.meter)
		}
	}
	if c.target == nil || len(c.target.Prefix) <= fewTracks {
		return c
	}
	x.meter.Try(closureBudget, func() {
		closed := closure.Smallest(x.meter, c.target, x.letters)
		narrow := phrase.Body{DFA: closed}
		if exists {
			narrow.DFA = closed.Complement()
		}
		if k := closed.Layout().Tracks(); k < len(c.target.Prefix) {
			c.target = &rule.Rule{Alphabet: x.letters, Prefix: rule.Numbered(k, exists), Body: narrow.Graph(x.meter)}
		}
		c.closed = closed
	})
	return c
}

func sameLetters(a, b *alphabet.Alphabet) bool {
	return a.RequireListed() == nil && slices.EqualFunc(a.Sorted().Fields, b.Sorted().Fields, func(f, g alphabet.Field) bool {
		return f.Name == g.Name && slices.Equal(f.Values, g.Values)
	})
}

// accepts is not ok if the teacher has to be asked.
func (c *shortcut) accepts(s set) (accepts, ok bool) {
	if c.closed != nil && len(s) <= c.closed.Layout().Tracks() {
		return c.closed.Accepts(c.meter, repeatLast(c.coded(s), c.closed.Layout().Tracks())) != c.target.Prefix[0].Exists, true
	}
	if c.target == nil || c.tooSlow {
		return false, false
	}
	prefix, content := c.target.Prefix, c.target.Body
	if c.matcher == nil {
		c.matcher = match.NewMatcher(symbolic.NewSpace(c.meter, symbolic.NewLayout(c.meter, c.letters, len(prefix), content)), content)
	}
	exists := prefix[0].Exists
	ok = c.meter.Try(sweepBudget, func() { accepts = (c.findTuple(c.matcher, s, exists) != nil) == exists })
	c.tooSlow = !ok
	return accepts, ok
}

// counterexample takes a hypothesis without contradiction, and is nil if that is right.
// It is not ok if the teacher has to be asked.
func (c *shortcut) counterexample(h *hypothesis) (s set, ok bool) {
	if c.closed == nil {
		return nil, false
	}
	d := h.space.Determinize(h.space.Instance(h.graph, formula.FirstTracks(h.tracks)))
	return newSet(c.wordsOf(closure.Distinguish(c.meter, c.closed, d))), true
}
