package learn

// Target answers each query with decide.Member, which compiles the rule and explains
// its verdict every time. That is most of the cost of learning, so the learner asks
// its own teacher by a shortcut that compiles the rule once.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/match"
)

// sweepBudget is about ten milliseconds. A sweep can be exponential in the variables,
// and then decide.Member has better methods.
const sweepBudget = 1 << 20

type shortcut struct {
	*lexicon
	target  *rule.Rule // nil if the shortcut cannot be taken
	matcher *match.Matcher
}

func newShortcut(x *lexicon, teacher Teacher) *shortcut {
	c := &shortcut{lexicon: x}
	if t, isTarget := teacher.(target); isTarget {
		if s, err := rule.Open(t.a); err == nil && s.Prefix.AlternationFree() && sameLetters(s.Alphabet, x.letters) {
			c.target = s.Resolved(x.meter)
		}
	}
	return c
}

func sameLetters(a, b *alphabet.Alphabet) bool {
	return a.RequireListed() == nil && slices.EqualFunc(a.Sorted().Fields, b.Sorted().Fields, func(f, g alphabet.Field) bool {
		return f.Name == g.Name && slices.Equal(f.Values, g.Values)
	})
}

// accepts is not ok if the teacher has to be asked.
func (c *shortcut) accepts(s set) (accepts, ok bool) {
	if c.target == nil {
		return false, false
	}
	prefix, content := c.target.Prefix, c.target.Body
	if c.matcher == nil {
		c.matcher = match.NewMatcher(symbolic.NewSpace(c.meter, symbolic.NewLayout(c.meter, c.letters, len(prefix), content)), content)
	}
	exists := prefix[0].Exists
	ok = c.meter.Try(sweepBudget, func() { accepts = (c.findTuple(c.matcher, s, exists) != nil) == exists })
	if !ok {
		c.target, c.matcher = nil, nil
	}
	return accepts, ok
}
