package body

import (
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec/guard"
)

// RegexOp is the kind of a regular expression.
type RegexOp uint8

// The kinds of regular expression.
const (
	Step   RegexOp = iota // one tuple letter that satisfies Guard
	Concat                // with no Args, the empty word
	Choice                // with no Args, no word
	Repeat                // Args[0], from Min to Max times
)

// Unbounded is the Max of a Repeat that has none.
const Unbounded = -1

// Regex is a regular expression over tuple letters.
type Regex struct {
	Op       RegexOp
	Guard    *guard.Expr
	Args     []*Regex
	Min, Max int
}

// Guards returns the guards of the steps, once for each place.
func (r *Regex) Guards(m *limit.Meter) []*guard.Expr {
	var guards []*guard.Expr
	var collect func(*Regex)
	collect = func(r *Regex) {
		m.Work(1)
		if r.Op == Step {
			guards = append(guards, r.Guard)
		}
		for _, arg := range r.Args {
			collect(arg)
		}
	}
	collect(r)
	return guards
}

// Graph builds Thompson's automaton and keeps, as states, only the places that
// follow a step. So [g]* has one state. States are linear in the expanded
// expression, and transitions at worst quadratic.
func (r *Regex) Graph(m *limit.Meter) *Graph {
	p := program{meter: m, places: []place{{}}}
	start := p.compile(r, finish)

	g := &Graph{}
	stateAt := make([]State, len(p.places)) // one more than the state
	var origins []int32
	state := func(at int32) State {
		if stateAt[at] == 0 {
			stateAt[at], origins = g.AddState(false)+1, append(origins, at)
			m.Work(1)
		}
		return stateAt[at] - 1
	}
	g.Initial = []State{state(start)}
	visitedFor := make([]State, len(p.places)) // one more than the state
	var pending []int32
	for q := State(0); int(q) < len(origins); q++ {
		for pending = append(pending, origins[q]); len(pending) > 0; {
			at := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if visitedFor[at] == q+1 {
				continue
			}
			visitedFor[at] = q + 1
			m.Work(1)
			if here := p.places[at]; at == finish {
				g.Accepting[q] = true
			} else if here.step != nil {
				to := state(here.next)
				g.AddEdge(q, to, here.step)
			} else {
				pending = append(pending, here.other, here.next)
			}
		}
	}
	return g
}

// A place reads a letter and goes to next or, with no step, forks freely.
type place struct {
	step        *guard.Expr
	next, other int32
}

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
		if len(r.Args) == 0 {
			self := int32(len(p.places))
			return p.add(place{next: self, other: self})
		}
		start := p.compile(r.Args[len(r.Args)-1], next)
		for _, arg := range slices.Backward(r.Args[:len(r.Args)-1]) {
			start = p.add(place{next: p.compile(arg, next), other: start})
		}
		return start
	}
	start, copies := next, r.Min
	if r.Max == Unbounded {
		start = p.add(place{other: next})
		loop := p.compile(r.Args[0], start)
		p.places[start].next = loop
		if copies > 0 {
			start, copies = loop, copies-1
		}
	}
	for range r.Max - r.Min {
		start = p.add(place{next: p.compile(r.Args[0], start), other: next})
	}
	for range copies {
		start = p.compile(r.Args[0], start)
	}
	return start
}
