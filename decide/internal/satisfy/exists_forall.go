package satisfy

// The decidable fragment. If a problem in ∃*∀* has a model, then the words of its
// exists variables are one, so it comes down to a single query.

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/schedule"
)

func decisionMethods(isRegular bool) []schedule.Method[*problem, Finding] {
	casesShare := int64(8)
	if isRegular {
		casesShare = 1 // to read a large automaton as a formula can cost more than to search it
	}
	return []schedule.Method[*problem, Finding]{
		{Run: schedule.Forked((*problem).decideExistsForall), Share: 8},
		{Name: fewerVariables, Suits: (*problem).hasManyVariables, Run: schedule.Forked((*problem).byFewerVariables)},
		{Name: cases, Suits: (*problem).hasManyVariables, Run: schedule.Forked((*problem).byCases), Share: casesShare},
	}
}

func (p *problem) decideExistsForall() (Finding, bool) {
	p.meter.Phase("searching")
	var smaller *problem
	f, q := query.Prepare(p.meter, p.Only, p.prospects(), p.byAutomataAlone, func(m *limit.Meter) *query.Query {
		smaller = p.Fork(m).narrowed()
		return smaller.newQuery(smaller.skolemize(1))
	})
	if q == nil {
		return f, true
	}
	f = p.credit(smaller, smaller.byQuery(q))
	return f, f.IsConclusive()
}

// prospects says how the automata are likely to do.
func (p *problem) prospects() query.Prospects {
	hasFormula := slices.ContainsFunc(p.conjuncts, func(c query.Conjunct) bool { return isFormula(c.Body) })
	switch {
	case !hasFormula && !p.hasManyVariables():
		return query.Best
	case p.isRegular():
		return query.Good
	}
	return query.Fair
}

func (p *problem) hasManyVariables() bool {
	return slices.ContainsFunc(p.conjuncts, func(c query.Conjunct) bool { return len(c.Prefix) > narrow.FewVariables })
}

// isRegular reports whether the conjunct with the most variables is an automaton.
func (p *problem) isRegular() bool {
	widest := slices.MaxFunc(p.conjuncts, func(a, b query.Conjunct) int { return len(a.Prefix) - len(b.Prefix) })
	return !isFormula(widest.Body)
}

func isFormula(b body.Body) bool {
	_, is := b.(body.Formula)
	return is
}

func (p *problem) byAutomataAlone(m *limit.Meter) Finding {
	p = p.Fork(m)
	s := p.newSolver(p.skolemize(1))
	words := s.solve(formula.FirstTracks(s.tracks))
	if words != nil && p.Minimal {
		words = p.fewestWords(words, s.solve, nil)
	}
	return Finding{Words: words, Refuted: words == nil, Method: query.Automata}
}

func (p *problem) byQuery(q *query.Query) Finding {
	words, name := q.Answer(p.Only)
	if words != nil && p.Minimal {
		g := p.skolemize(1)
		solve := func(merged grounding) query.Solution {
			led, _ := p.newQuery(merged).Answer("")
			return led
		}
		words = p.fewestWords(words, func(leader []formula.Track) query.Solution { return solveMerged(g, leader, solve) }, q.Apart())
	}
	return Finding{Words: words, Refuted: words == nil && name != "", Method: name}
}

func (p *problem) table() *rewrite.Table {
	if p.formulas == nil {
		p.formulas = rewrite.NewTable(p.meter, p.letters)
		p.formulas.Infinite = p.Infinite
	}
	return p.formulas
}

// nodeOf returns the body of a conjunct, or its negation, over its variables.
func (p *problem) nodeOf(conjunct int) *formula.Expr {
	for len(p.nodes) <= conjunct {
		c := p.conjuncts[len(p.nodes)]
		n := p.table().Of(c.Body, len(c.Prefix))
		if c.Negated {
			n = p.table().Not(n)
		}
		p.nodes = append(p.nodes, n)
	}
	return p.nodes[conjunct]
}

func (p *problem) newQuery(g grounding) *query.Query {
	q := query.New(p.meter, p.table(), g.tracks, p.table().True)
	q.Regular, q.SearchAutomata = p.isRegular(), p.automataFor(g)
	for _, in := range g.instances {
		q.Require(p.conjuncts[in.conjunct], p.nodeOf(in.conjunct), in.bound)
	}
	return q
}

func (p *problem) automataFor(g grounding) func(*limit.Meter) query.Solution {
	return func(m *limit.Meter) query.Solution {
		return p.Fork(m).newSolver(g).solve(formula.FirstTracks(g.tracks))
	}
}

// solveGrounding returns a solution of g, or nil if it has none.
func (p *problem) solveGrounding(g grounding) query.Solution {
	words, q := query.Prepare(p.meter, "", p.prospects(), p.automataFor(g), func(m *limit.Meter) *query.Query { return p.Fork(m).newQuery(g) })
	if q != nil {
		words, _ = q.Answer("")
	}
	return words
}
