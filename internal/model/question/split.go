package question

import "github.com/symnfh/symnfh/internal/formula"

// Split takes out of f what only the first tracks decide. Those tracks satisfy f
// under any quantifiers over the rest exactly when they can make promises so that
// they satisfy own, and rest holds under those quantifiers.
//
// An assumption such as GF a, which no subset construction likes, so becomes a
// fairness constraint of the outermost runs, and their partners know it at once.
func (f *Formula) Split(tracks int) (own, rest *Formula) {
	t := f.table
	s := &splitter{table: t, tracks: formula.Track(tracks), done: map[occurrence]*Formula{}}
	var others []*Formula
	for _, conjunct := range f.Parts(And) {
		if conjunct.LastTrack < s.tracks {
			s.duties = append(s.duties, conjunct)
		} else {
			others = append(others, conjunct)
		}
	}
	rest = s.rewrite(occurrence{formula: t.make(And, others...)})
	return t.make(And, s.duties...), rest
}

type splitter struct {
	table  *formulaTable
	tracks formula.Track
	duties []*Formula
	done   map[occurrence]*Formula
}

type occurrence struct {
	formula *Formula
	// later means that it may be read after the first position.
	later bool
}

func (s *splitter) rewrite(o occurrence) *Formula {
	f := o.formula
	switch {
	case s.done[o] != nil:
	case f.Op == Condition:
		s.done[o] = f
	case f.LastTrack < s.tracks:
		s.done[o] = s.promise(o)
	default:
		isJunction := f.Op == And || f.Op == Or
		var args, own []*Formula
		for _, arg := range f.Args {
			if isJunction && arg.LastTrack < s.tracks {
				own = append(own, arg)
			} else {
				args = append(args, s.rewrite(occurrence{formula: arg, later: o.later || !isJunction}))
			}
		}
		if own != nil {
			args = append(args, s.rewrite(occurrence{formula: s.table.make(f.Op, own...), later: o.later}))
		}
		s.done[o] = s.table.make(f.Op, args...)
	}
	return s.done[o]
}

// promise stands in for a formula. As no negation is above it, a promise only
// ever helps, so it need only be kept and need not be made.
func (s *splitter) promise(o occurrence) *Formula {
	t := s.table
	promise := t.intern(Formula{Op: Promise, Args: []*Formula{o.formula}})
	kept := t.make(Or, promise.Not(), o.formula)
	if o.later {
		kept = t.make(Release, t.constant(false), kept)
	}
	s.duties = append(s.duties, kept)
	return promise
}
