package decide

// The decidable fragment. If a problem in ∃*∀* has a model, then the words of its
// exists variables are one, so it comes down to a single query.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
)

// fewVariables have no structure for another method to use: the rule is already
// about one pair.
const fewVariables = 2

func (p *problem) decideExistsForall() (f finding) {
	p.meter.Phase("searching")
	if p.suitsAutomata() {
		return p.byAutomataAlone()
	}
	var narrow *problem
	var q *query
	prepare := func() {
		narrow = p.narrowed()
		q = narrow.newQuery(narrow.skolemize(1))
	}
	if !prepareQuery(p.meter, p.isRegular(), func() { f = p.byAutomataAlone() }, prepare) {
		return f
	}
	f = narrow.byQuery(q)
	if narrow != p {
		f.method = inwardsMethod + ", then " + f.method
	}
	return f
}

// suitsAutomata reports whether all bodies are automata over few variables.
func (p *problem) suitsAutomata() bool {
	hasFormula := slices.ContainsFunc(p.conjuncts, func(c conjunct) bool { return isFormula(c.Body) })
	return !hasFormula && !p.hasManyVariables()
}

func (p *problem) hasManyVariables() bool {
	return slices.ContainsFunc(p.conjuncts, func(c conjunct) bool { return len(c.Prefix) > fewVariables })
}

// isRegular reports whether the conjunct with the most variables is an automaton.
func (p *problem) isRegular() bool {
	widest := slices.MaxFunc(p.conjuncts, func(a, b conjunct) int { return len(a.Prefix) - len(b.Prefix) })
	return !isFormula(widest.Body)
}

func isFormula(b body.Body) bool {
	_, is := b.(body.Formula)
	return is
}

func (p *problem) byAutomataAlone() finding {
	s := p.newSolver(p.skolemize(1))
	words := s.solve(symbolic.Tracks(s.tracks))
	if words != nil && p.minimal {
		words = p.fewestWords(words, s.solve, nil)
	}
	return finding{words: words, refuted: words == nil, method: automataMethod}
}

func (p *problem) byQuery(q *query) finding {
	words, name := q.answer()
	if words != nil && p.minimal {
		g := p.skolemize(1)
		solveMerged := func(leader []formula.Track) solution { return p.solveMerged(g, leader) }
		words = p.fewestWords(words, solveMerged, q.apart())
	}
	return finding{words: words, refuted: words == nil, method: name}
}

// narrowed returns p with its quantifiers pushed inwards, or p itself if that
// leaves no conjunct with fewer variables.
func (p *problem) narrowed() *problem {
	conjuncts, changed := slices.Clone(p.conjuncts), false
	for i, c := range conjuncts {
		conjuncts[i].Rule = p.table().Narrow(c.Rule)
		changed = changed || conjuncts[i].Rule != c.Rule
	}
	if !changed {
		return p
	}
	return p.with(conjuncts...)
}

func (p *problem) table() *rewrite.Table {
	if p.shapes == nil {
		p.shapes = rewrite.NewTable(p.meter, p.letters)
	}
	return p.shapes
}

// nodeOf returns the body of a conjunct, or its negation, over its variables.
func (p *problem) nodeOf(conjunct int) *formula.Expr {
	for len(p.nodes) <= conjunct {
		c := p.conjuncts[len(p.nodes)]
		n := p.table().Of(c.Body, len(c.Prefix))
		if c.negated {
			n = p.table().Not(n)
		}
		p.nodes = append(p.nodes, n)
	}
	return p.nodes[conjunct]
}

func (p *problem) newQuery(g grounding) *query {
	q := &query{meter: p.meter, shapes: p.table(), tracks: g.tracks, given: p.table().True, regular: p.isRegular()}
	q.searchAutomata = func() solution { return p.solveByAutomata(g) }
	for _, in := range g.instances {
		q.require(universal{conjunct: p.conjuncts[in.conjunct], node: p.nodeOf(in.conjunct), bound: in.bound})
	}
	return q
}

func (p *problem) solveByAutomata(g grounding) solution {
	return p.newSolver(g).solve(symbolic.Tracks(g.tracks))
}

// solveGrounding returns a solution of g, and the method that settled it.
func (p *problem) solveGrounding(g grounding) (words solution, name string) {
	if p.suitsAutomata() {
		return p.solveByAutomata(g), automataMethod
	}
	var q *query
	if !prepareQuery(p.meter, p.isRegular(), func() { words = p.solveByAutomata(g) }, func() { q = p.newQuery(g) }) {
		return words, automataMethod
	}
	return q.answer()
}
