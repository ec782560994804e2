package symbolic

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// Formulas with parts. Their automata are unions, products and complements of those of
// the parts, which is far cheaper than a tableau over the states of all.

// A scope says where a body is read: its track i on tracks[i], up to the end of zip.
type scope struct{ tracks, zip []formula.Track }

// within returns the scope of a part.
func (at scope) within(part *formula.Expr) scope {
	zip := part.Zip()
	for i, t := range zip {
		zip[i] = at.tracks[t]
	}
	return scope{tracks: at.tracks, zip: zip}
}

// combination returns the automaton of a formula, or of its negation.
func (s *Space) combination(e *formula.Expr, negated bool, at scope) *NFA {
	switch {
	case !e.HasPart:
		return s.plain(body.Formula{Expr: formula.Signed(e, negated)}, at, true)
	case e.Op == formula.OpNot:
		return s.combination(e.Args[0], !negated, at)
	case e.Op == formula.OpPart && e.Part.Frame == nil:
		return s.combination(e.Args[1], negated, at.within(e))
	case e.Op == formula.OpPart && negated:
		return s.Complement(s.combination(e, false, at))
	case e.Op == formula.OpPart:
		return s.plain(body.OfPart(e), at.within(e), true)
	case e.Op == formula.OpIff:
		return s.combination(formula.Ite(e.Args[0], e.Args[1], formula.Not(e.Args[1])), negated, at)
	case e.Op == formula.OpIte:
		// Each side is built once and complemented, so that nesting does not double the work.
		condition := s.combination(e.Args[0], false, at)
		then := s.combination(e.Args[1], negated, at)
		otherwise := s.otherBranch(e, then, negated, at)
		return Union(s.Intersect(condition, then), s.Intersect(s.Complement(condition), otherwise))
	case e.Op != formula.OpAnd && e.Op != formula.OpOr:
		panic(formula.Unexpected(e.Op))
	}
	operands := make([]*NFA, len(e.Args))
	for i, arg := range e.Args {
		operands[i] = s.combination(arg, negated, at)
	}
	if (e.Op == formula.OpOr) != negated {
		return Union(operands...)
	}
	return s.Product(operands)
}

func (s *Space) otherBranch(choice *formula.Expr, then *NFA, negated bool, at scope) *NFA {
	if other, isNegation := choice.Args[2].Unsigned(); isNegation && other == choice.Args[1] {
		return s.Complement(then)
	}
	return s.combination(choice.Args[2], negated, at)
}

// Product intersects at least one automaton.
func (s *Space) Product(automata []*NFA) *NFA {
	result := automata[0]
	for _, a := range automata[1:] {
		result = s.Intersect(result, a)
	}
	return result
}
