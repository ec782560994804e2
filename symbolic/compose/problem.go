// Package compose turns a question about models into circuits: a copy of a model for each
// variable of the prefix (self-composition), and the tableau of the body. It refuses a
// model that has a fault or no run, and turns a run of the circuits back into runs of the
// models.
//
// It is part of the engine and not of the promised API.
package compose

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/tableau"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model/lower"
	"github.com/symnfh/symnfh/internal/model/question"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/symbolic/system"
)

// Problem is the search for runs of the first block of quantifiers that settle a
// question: a witness if the block is ∃, and a counterexample if it is ∀.
type Problem struct {
	*question.Question
	// Circuit is set if there is one block, and Alternation if there are more.
	Circuit     *circuit.Circuit
	Alternation *system.Alternation
	// Doubts are notes on the models.
	Doubts []text.Note

	meter  *limit.Meter
	tracks *lower.Tracks
	// examined has what was found about each model.
	examined []*examination
	// observed has one for each variable.
	observed []*observed
	// leading is the number of tracks in the first block.
	leading int
	// prophecies has the latch for each atom that split has made, by its field.
	prophecies map[string]circuit.Lit
}

// New stops with an error if a model has a fault, or no word.
func New(m *limit.Meter, q *question.Question) *Problem {
	m.Phase("encoding the models")
	variables := q.Prefix.Blocks()
	p := &Problem{Question: q, meter: m, leading: len(variables[0]), prophecies: map[string]circuit.Lit{}}
	models, g := p.lowerModels(len(variables) > 1), p.tracks.Graph
	wanted := q.Table.Signed(q.Formula, !q.Prefix[0].Exists)
	for t, view := range q.Views {
		o := p.observe(t, models[t], view)
		p.selecting(o, len(variables) > 1)
		p.observed, models[t] = append(p.observed, o), o.Circuit
	}
	if len(variables) == 1 {
		together := circuit.True
		if q.HasViews() {
			models, together = p.inStep()
		}
		automaton := p.tableau(wanted, len(models))
		if q.HasViews() {
			automaton = automaton.Paused(together.Not())
		}
		p.Circuit = g.Product(append([]*circuit.Circuit{automaton}, models...)...)
		if q.Finite {
			// All words have ended, and the automaton accepts.
			p.Circuit.Settled, p.Circuit.Finite = g.And(p.Circuit.Fairness...), true
		}
		return p
	}
	for t, view := range q.Views {
		if view != nil {
			models[t] = p.jumping(p.observed[t])
		}
	}
	var blocks []*circuit.Circuit
	for _, block := range variables {
		blocks, models = append(blocks, g.Product(models[:len(block)]...)), models[len(block):]
	}
	own, rest, prophecies := p.split(wanted)
	blocks[0].Latches = slices.Concat(prophecies, blocks[0].Latches)
	rest = q.Table.Signed(rest, len(blocks)%2 == 0)
	p.Alternation = system.NewAlternation(blocks, p.tableau(own, p.leading), p.tableau(rest, len(q.Prefix)))
	p.Alternation.Padded = q.Finite
	return p
}

// tableau returns the automaton for a formula on the first so many tracks.
func (p *Problem) tableau(e *formula.Expr, tracks int) *circuit.Circuit {
	g := p.tracks.Graph
	switch {
	case e == p.Table.True:
		return g.Product()
	case p.Finite:
		return tableau.New(g, p.Table, p.atom).Finite(e, formula.FirstTracks(tracks))
	}
	return tableau.Infinite(g, p.Table, p.atom, e)
}

func (p *Problem) atom(e *formula.Expr) circuit.Lit {
	if latch, isProphecy := p.prophecies[e.Field]; isProphecy {
		return latch
	}
	return p.tracks.Holds(p.Condition(e))
}

func mapped[A, B any](list []A, f func(A) B) []B {
	results := slices.Grow([]B(nil), len(list))
	for _, item := range list {
		results = append(results, f(item))
	}
	return results
}
