package body

// From a regular expression to an automaton. Thompson's construction gives places
// that read a letter or fork. Only the places that follow a letter become states,
// so [g]* has one. States are linear in the expanded expression, and transitions
// at worst quadratic.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
)

// Graph returns an automaton for the language of r.
func (r *Regex) Graph(m *limit.Meter) *Graph {
	p := program{meter: m, places: []place{finish: {}}}
	return p.withoutForks(p.compile(r, finish))
}

// A place reads a letter and goes to next or, with no step, forks freely.
type place struct {
	step        *formula.Expr
	next, other int32
}

// finish is the place that accepts.
const finish = 0

type program struct {
	meter  *limit.Meter
	places []place
}

func (p *program) add(at place) int32 {
	p.meter.Work(1)
	p.places = append(p.places, at)
	return int32(len(p.places) - 1)
}

// compile returns the place that reads r and goes on to next.
func (p *program) compile(r *Regex, next int32) int32 {
	p.meter.Work(1)
	switch r.Op {
	case Step:
		return p.add(place{step: r.Guard, next: next})
	case Concat:
		for _, arg := range slices.Backward(r.Args) {
			next = p.compile(arg, next)
		}
		return next
	case Choice:
		return p.choice(r.Args, next)
	}
	return p.repetition(r, next)
}

func (p *program) choice(options []*Regex, next int32) int32 {
	if len(options) == 0 {
		deadEnd := int32(len(p.places))
		return p.add(place{next: deadEnd, other: deadEnd})
	}
	last := len(options) - 1
	start := p.compile(options[last], next)
	for _, option := range slices.Backward(options[:last]) {
		start = p.add(place{next: p.compile(option, next), other: start})
	}
	return start
}

// repetition builds from the end: the loop or the optional copies, and before them
// the required ones.
func (p *program) repetition(r *Regex, next int32) int32 {
	start, required := next, r.Min
	if r.Max == Unbounded {
		start = p.add(place{other: next})
		loop := p.compile(r.Args[0], start)
		p.places[start].next = loop
		if required > 0 { // entering the loop at its body makes it one of them
			start = loop
			required--
		}
	} else {
		for range r.Max - r.Min {
			start = p.add(place{next: p.compile(r.Args[0], start), other: next})
		}
	}
	for range required {
		start = p.compile(r.Args[0], start)
	}
	return start
}

// withoutForks gives each state the steps that forks alone lead to from its place.
func (p *program) withoutForks(start int32) *Graph {
	g := &Graph{}
	stateAt := make([]State, len(p.places)) // one more than the state
	var origins []int32                     // by state
	state := func(at int32) State {
		if stateAt[at] == 0 {
			p.meter.Work(1)
			stateAt[at] = g.AddState(false) + 1
			origins = append(origins, at)
		}
		return stateAt[at] - 1
	}
	g.Initial = []State{state(start)}
	visitedFor := make([]State, len(p.places)) // one more than the state
	var pending []int32
	for q := State(0); int(q) < len(origins); q++ {
		pending = append(pending, origins[q])
		for len(pending) > 0 {
			at := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if visitedFor[at] == q+1 {
				continue
			}
			visitedFor[at] = q + 1
			p.meter.Work(1)
			switch here := p.places[at]; {
			case at == finish:
				g.Accepting[q] = true
			case here.step != nil:
				to := state(here.next)
				g.AddEdge(q, to, here.step)
			default:
				pending = append(pending, here.other, here.next)
			}
		}
	}
	return g
}
