// Package compose turns a question about models into circuits: a copy of a model for each
// variable of the prefix (self-composition), and the tableau of the body. It refuses a
// model that has a fault or no run, and turns a run of the circuits back into runs of the
// models.
//
// It is part of the engine and not of the promised API.
package compose

import (
	"slices"
	"strconv"

	"github.com/symnfh/symnfh/internal/alphabet"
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
	// made has the literal of each atom that atomOf has made, by its field.
	made map[string]circuit.Lit
	// copied is the first block against partners that copy it, or nil.
	copied *circuit.Circuit
}

// New stops with an error if a model has a fault, or no word.
func New(m *limit.Meter, q *question.Question) *Problem {
	m.Phase("encoding the models")
	variables := q.Prefix.Blocks()
	p := &Problem{Question: q, meter: m, leading: len(variables[0]), made: map[string]circuit.Lit{}}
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
	blocks := p.inBlocks(models)
	own, rest, prophecies := p.split(wanted)
	blocks[0].Latches = slices.Concat(prophecies, blocks[0].Latches)
	rest = q.Table.Signed(rest, len(blocks)%2 == 0)
	p.Alternation = system.NewAlternation(blocks, p.tableau(own, p.leading), p.tableau(rest, len(q.Prefix)))
	p.Alternation.Padded = q.Finite
	if !q.Finite && len(blocks) == 2 {
		p.copied = p.withCopies(rest)
	}
	hasInputs := func(c *circuit.Circuit) bool { return !system.IsClosed(c) }
	if !q.Finite && !slices.ContainsFunc(models, hasInputs) {
		p.Alternation.Wanted, p.Alternation.Models = p.tableau(wanted, len(models)), p.inBlocks(models)
	}
	return p
}

// inBlocks returns the product of the models of each block of quantifiers.
func (p *Problem) inBlocks(models []*circuit.Circuit) (blocks []*circuit.Circuit) {
	for _, block := range p.Prefix.Blocks() {
		blocks, models = append(blocks, p.tracks.Product(models[:len(block)]...)), models[len(block):]
	}
	return blocks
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
	if l, isMade := p.made[e.Field]; isMade {
		return l
	}
	return p.tracks.Holds(p.Condition(e))
}

// atomOf returns a formula that holds where a literal does.
func (p *Problem) atomOf(l circuit.Lit) *formula.Expr {
	if l <= circuit.True {
		return p.Table.Signed(p.Table.True, l == circuit.False)
	}
	name := "\xff" + strconv.Itoa(len(p.made)) // not UTF-8, so in no file
	p.made[name] = l
	// It is on a track of its own, so that the table does not take it to end with a view.
	return p.Table.Atom(formula.In(formula.Track(len(p.Prefix)), name, alphabet.True))
}

func mapped[A, B any](list []A, f func(A) B) []B {
	results := slices.Grow([]B(nil), len(list))
	for _, item := range list {
		results = append(results, f(item))
	}
	return results
}
