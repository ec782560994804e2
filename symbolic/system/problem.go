package system

import (
	"math"
	"math/big"
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/question"
	"github.com/symnfh/symnfh/internal/text"
)

// Problem is the search for runs of the first block of quantifiers that settle a
// question: a witness if the block is ∃, and a counterexample if it is ∀. Its methods
// share nothing that they change, so they can run side by side.
type Problem struct {
	*question.Question
	// Doubts are notes on the models.
	Doubts []text.Note

	meter    *limit.Meter
	order    order
	machines []*machine
	// systems has the machine of each track, with the inputs that it can do without.
	systems []*system
	blocks  []block
	// own is what the first block must satisfy, and rest what the last must. They are
	// nil if the body is an automaton.
	own, rest  *question.Formula
	mostMacros int
}

// block is the tracks from first to end. It may be empty.
type block struct{ first, end int }

// mostTrees bounds Safra's construction, which can outlast anyone's patience. So
// many trees take about a minute.
const mostTrees = 1 << 18

// NewProblem stops with an error if a model has a fault, or no word.
func NewProblem(m *limit.Meter, q *question.Question) *Problem {
	p := &Problem{Question: q, meter: m, mostMacros: math.MaxInt}
	m.Phase("encoding the models")
	p.prepareMachines()
	p.divide()
	p.chooseInputs()
	return p
}

// Fork returns p for a method that runs on another goroutine.
func (p *Problem) Fork(m *limit.Meter) *Problem {
	fork := *p
	fork.meter = m
	return &fork
}

// divide finds the blocks, and what the first and the last must satisfy.
func (p *Problem) divide() {
	q, end := p.Question, 0
	for _, variables := range q.Prefix.Blocks() {
		p.blocks, end = append(p.blocks, block{first: end, end: end + len(variables)}), end+len(variables)
	}
	if q.Formula == nil {
		// An automaton is negated by a complement, as if an empty block of ∃ followed.
		if !q.Prefix[end-1].Exists {
			p.blocks = append(p.blocks, block{first: end, end: end})
		}
		return
	}
	wanted := q.Formula
	if !q.Prefix[0].Exists {
		wanted = wanted.Not()
	}
	if len(p.blocks) == 1 {
		p.own, p.rest = wanted, wanted
		return
	}
	p.own, p.rest = wanted.Split(p.blocks[0].end)
	if len(p.blocks)%2 == 0 {
		p.rest = p.rest.Not()
	}
	isFair := func(m *model.Model) bool { return len(m.Fairness) > 0 }
	if !q.Finite && (!p.rest.Weak() || slices.ContainsFunc(q.Models, isFair)) {
		p.mostMacros = mostTrees
	}
}

// chooseInputs takes the free variables out of the states, which makes sets of states
// much smaller. Across a change of quantifier, those that the body reads must stay.
func (p *Problem) chooseInputs() {
	var conditions []*model.Expr
	if p.Alternates() && p.rest != nil {
		conditions = p.rest.Conditions()
	} else if p.Alternates() {
		conditions = p.Conditions()
	}
	read := make([][]*model.Expr, len(p.machines))
	model.Walk(conditions, func(e *model.Expr) {
		if e.Op == model.OpOn {
			read[e.Track] = append(read[e.Track], e.Args[0])
		}
	})
	for t, a := range p.machines {
		kept := model.Support(read[t]...)
		inputs := slices.DeleteFunc(slices.Clone(a.free), func(v *model.Var) bool { return slices.Contains(kept, v) })
		p.systems = append(p.systems, a.withInputs(inputs))
	}
}

// prepareMachines makes one for each track. Tracks that read a model alike share one.
func (p *Problem) prepareMachines() {
	var distinct []slice
	var terms [][]*model.Expr
	sliceOf := make([]int, len(p.Models))
	for t, m := range p.Models {
		read := mapped(p.Fields[t], func(d model.Define) *model.Expr { return d.Value })
		cone := m.Cone(read...)
		p.meter.Work(len(cone))
		sliceOf[t] = slices.IndexFunc(distinct, func(s slice) bool { return s.model == m && slices.Equal(s.cone, cone) })
		if sliceOf[t] < 0 {
			sliceOf[t], distinct, terms = len(distinct), append(distinct, slice{model: m, cone: cone}), append(terms, nil)
		}
		terms[sliceOf[t]] = append(terms[sliceOf[t]], read...)
	}
	p.order = newOrder(p.meter, distinct, p.Conditions())
	machines, checked := make([]*machine, len(distinct)), map[*model.Model][]bool{}
	for i, s := range distinct {
		machines[i] = newMachine(p.meter, s, p.order)
		machines[i].prepare(terms[i])
		if checked[s.model] == nil {
			checked[s.model], p.Doubts = make([]bool, len(s.cone)), append(p.Doubts, machines[i].notes...)
		}
		for _, v := range s.variables() {
			checked[s.model][v.Index] = true
		}
	}
	for _, m := range p.Models {
		if checked[m] != nil {
			refuseOtherFaults(p.meter, m, checked[m])
			delete(checked, m)
		}
	}
	p.machines = mapped(sliceOf, func(i int) *machine { return machines[i] })
}

// Alternates reports whether a complement stands between the first block and the body.
func (p *Problem) Alternates() bool { return len(p.blocks) > 1 }

// StandsStill reports whether the first block only chooses constants, as in synthesis.
func (p *Problem) StandsStill() bool {
	return !slices.ContainsFunc(p.systems[:p.blocks[0].end], func(s *system) bool { return len(s.moving) > 0 })
}

// Deep reports whether some model has states that are very many steps away.
func (p *Problem) Deep() bool {
	return slices.ContainsFunc(p.machines, func(a *machine) bool { return a.deep })
}

// Count returns the number of reachable states, inputs aside. It stops with an
// error if the model has a fault.
func Count(meter *limit.Meter, m *model.Model) (*big.Int, []text.Note) {
	whole := slice{model: m, cone: slices.Repeat([]bool{true}, len(m.Vars))}
	a := newMachine(meter, whole, newOrder(meter, []slice{whole}, nil))
	a.exploreIfCheap()
	a.refuseFaults(nil)
	a.explore()
	a.noteDeadlock()
	inputs := a.inputBits()
	return a.Count(a.hider(inputs).Apply(a.states), len(a.bits())-len(inputs)), a.notes
}
