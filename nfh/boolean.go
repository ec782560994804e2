package nfh

import (
	"context"
	"strconv"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/closure"
	"github.com/symnfh/symnfh/symbolic/events"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// Complement returns an NFH for the hyperwords over the same alphabet that a
// rejects. It swaps the quantifiers. Its body is the complement of the underlying
// automaton if that is small, and otherwise the negation of the body of a.
func Complement(ctx context.Context, a *NFH) (*NFH, error) { return negate(ctx, a, buildIfSmall) }

func negate(ctx context.Context, a *NFH, build builder) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		s := events.Open(m, a)
		result := &rule.Rule{Alphabet: rule.SharedAlphabet(m, s), Prefix: s.Prefix.Dual(), Notes: rule.Doubts(s)}
		isSmall := build(m, []*rule.Rule{s}, func() int {
			rejected := complement(m, s, result.Alphabet)
			result.Body = rejected
			return rejected.Graph(m).CountEdges()
		})
		if !isSmall {
			negated := formula.Not(asOperand(m, s, "rule", formula.FirstTracks(len(s.Prefix)), len(s.Prefix)))
			result.Body, result.KeepsFormula = body.Formula{Expr: negated}, true
		}
		return rule.Seal[NFH](result)
	})
}

func complement(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet) phrase.Body {
	return phrase.Body{DFA: closure.Determinize(m, s, letters).Complement()}
}

// Union returns an NFH for the hyperwords that some operand accepts. It has the
// variables of all of them, interleaved so that quantifiers alternate least. Its body
// is one automaton if that is small, and otherwise the disjunction of theirs.
func Union(ctx context.Context, operands ...*NFH) (*NFH, error) {
	return combine(ctx, operands, union, buildIfSmall)
}

// Intersect returns an NFH for the hyperwords that every operand accepts. Its prefix is
// that of [Union]. Its body is the product if that is small, and otherwise a conjunction.
func Intersect(ctx context.Context, operands ...*NFH) (*NFH, error) {
	return combine(ctx, operands, intersection, buildIfSmall)
}

// A connective joins automata, or formulas.
type connective struct {
	automata func(*symbolic.Space, []*symbolic.NFA) *symbolic.NFA
	formulas func(...*formula.Expr) *formula.Expr
}

var (
	union = connective{
		automata: func(_ *symbolic.Space, operands []*symbolic.NFA) *symbolic.NFA { return symbolic.Union(operands...) },
		formulas: formula.Or,
	}
	intersection = connective{automata: (*symbolic.Space).Product, formulas: formula.And}
)

func combine(ctx context.Context, operands []*NFH, join connective, build builder) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		rules := events.OpenAll(m, operands...)
		placed := rule.AsHyperlanguages(m, rules)
		result := placed.Header(m, rules)
		isSmall := build(m, rules, func() int {
			graph := join.automaton(m, rules, placed, result.Alphabet)
			result.Body = graph
			return graph.CountEdges()
		})
		if !isSmall {
			parts := make([]*formula.Expr, len(rules))
			for i, s := range rules {
				parts[i] = asOperand(m, s, "rule"+strconv.Itoa(i+1), placed.Tracks[i], len(placed.Prefix))
			}
			result.Body, result.KeepsFormula = body.Formula{Expr: join.formulas(parts...)}, true
		}
		return rule.Seal[NFH](result)
	})
}

func (join connective) automaton(m *limit.Meter, rules []*rule.Rule, placed rule.Arrangement, letters *alphabet.Alphabet) *body.Graph {
	m.Phase("combining")
	space := symbolic.NewSpace(m, symbolic.NewLayout(m, letters, len(placed.Prefix), rule.Bodies(rules)...))
	operands := make([]*symbolic.NFA, len(rules))
	for i, s := range rules {
		operands[i] = space.Factor(space.Instance(s.Body, placed.Tracks[i]), placed.Tracks[i])
	}
	return phrase.Graph(space, join.automata(space, operands))
}

// An automaton is small if it is built in a few hundredths of a second and can be read
// through, or else if both figures are in proportion to the operands.
const (
	smallWork, workPerTransition = 1 << 22, 1 << 9
	smallTransitions, mostGrowth = 1000, 4
)

// A builder runs build, which returns a number of transitions, and reports whether its
// automaton is small. If not, build may have been cut short.
type builder func(m *limit.Meter, operands []*rule.Rule, build func() int) (isSmall bool)

func buildIfSmall(m *limit.Meter, operands []*rule.Rule, build func() int) bool {
	given, built := 0, 0
	for _, s := range operands {
		if regular, ok := s.Body.(body.Regular); ok {
			given += regular.Graph(m).CountEdges()
		}
	}
	finished := m.Try(smallWork+workPerTransition*int64(given), func() { built = build() })
	return finished && built <= max(smallTransitions, mostGrowth*given)
}

// asOperand returns the body of s as a formula on some of k tracks. It is a part, unless
// it is a formula already and has the same zip.
func asOperand(m *limit.Meter, s *rule.Rule, name string, tracks []formula.Track, k int) *formula.Expr {
	if f, isFormula := s.Body.(body.Formula); isFormula && len(tracks) == k {
		return formula.OnTracks(f.Expr, tracks)
	}
	return formula.OnTracks(body.AsPart(m, s.Body, name, formula.FirstTracks(len(tracks))), tracks)
}
