package compose

// The subset construction does badly on an assumption such as G F p. If p reads only
// the outermost runs, it can become a fairness constraint of theirs instead. So each
// temporal part that reads only those runs is replaced by a prophecy variable (Abadi and
// Lamport): a free bit with which they announce that the part holds. Their partners then
// know it at once.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/formula"
)

// split takes out of e what only the first block decides. That block satisfies e under
// any quantifiers over the other tracks exactly when it can set the prophecies so that it
// satisfies own, and rest holds under those quantifiers.
func (p *Problem) split(e *formula.Expr) (own, rest *formula.Expr, prophecies []circuit.Latch) {
	s := &splitter{Problem: p, done: map[occurrence]*formula.Expr{}, atoms: map[*formula.Expr]*formula.Expr{}}
	conjuncts := []*formula.Expr{e}
	if e.Op == formula.OpAnd {
		conjuncts = e.Args
	}
	owned, others := s.partition(conjuncts)
	rest = p.Table.And(others...)
	if !p.Finite { // where plain subsets do for every formula
		rest = s.rewrite(occurrence{part: rest})
	}
	return p.Table.And(slices.Concat(owned, s.kept)...), rest, s.latches
}

type splitter struct {
	*Problem
	done map[occurrence]*formula.Expr
	// atoms has the prophecy of each part, and kept says that they come true.
	atoms   map[*formula.Expr]*formula.Expr
	kept    []*formula.Expr
	latches []circuit.Latch
}

type occurrence struct {
	part *formula.Expr
	// later means that it may be read after the first position.
	later bool
}

func (s *splitter) isOwn(e *formula.Expr) bool {
	return len(e.Tracks) == 0 || int(e.Tracks[len(e.Tracks)-1]) < s.leading
}

func (s *splitter) partition(parts []*formula.Expr) (own, others []*formula.Expr) {
	for _, part := range parts {
		if s.isOwn(part) {
			own = append(own, part)
		} else {
			others = append(others, part)
		}
	}
	return own, others
}

func (s *splitter) rewrite(o occurrence) *formula.Expr {
	e := o.part
	switch {
	case s.done[o] != nil:
	case !e.Temporal:
		s.done[o] = e
	case s.isOwn(e):
		s.done[o] = s.prophecy(o)
	default:
		args, isJunction := e.Args, e.Op == formula.OpAnd || e.Op == formula.OpOr
		if own, others := s.partition(args); isJunction && own != nil {
			args = append(others, s.Table.Apply(e.Op, own...))
		}
		s.done[o] = s.Table.Apply(e.Op, formula.Map(args, func(arg *formula.Expr) *formula.Expr {
			return s.rewrite(occurrence{part: arg, later: o.later || !isJunction})
		})...)
	}
	return s.done[o]
}

// prophecy stands in for a part. As no negation is above it, setting it only ever helps,
// so it must come true but need not be made. A part and its negation share one bit, or the
// first block could keep silent on both, and leave its partners in a game to guess.
func (s *splitter) prophecy(o occurrence) *formula.Expr {
	t := s.Table
	opposite := s.atoms[t.Not(o.part)]
	if opposite != nil {
		s.atoms[o.part] = t.Not(opposite)
	}
	if s.atoms[o.part] == nil {
		latch := s.tracks.FreeLatch(circuit.Var{Track: circuit.NoTrack})
		s.latches, s.atoms[o.part] = append(s.latches, latch), s.atomOf(latch.Lit)
	}
	kept := t.Or(t.Not(s.atoms[o.part]), o.part)
	if o.later {
		kept = t.Release(t.False, kept)
	}
	s.kept = append(s.kept, kept)
	return s.atoms[o.part]
}
