package prove

// IC3 (Bradley, 2011), in the form of Eén, Mishchenko and Brayton's PDR, decides whether
// a bad step can be reached. Frame i is a set of lemmas that hold in all states within i
// steps of an initial one. A state that leads to a bad step is either traced back to the
// start or excluded by a new lemma. When two frames agree, they are an inductive
// invariant. It asks many small SAT queries, and suits circuits whose safety has a short
// reason, however many states they have.

import (
	"container/heap"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

// A goal is a set of states that lead to a bad step. It is to be shown unreachable
// within level steps. The literature calls it a proof obligation.
type goal struct {
	states cube
	level  int
	// inputs are those that hold on the step to successor, or on the bad step.
	inputs    []circuit.Lit
	successor *goal
	// attempts counts the predecessors that it has been found to have.
	attempts int
	serial   int
}

// goals is a heap with the lowest level first, and then the newest.
type goals []*goal

func (q goals) Len() int      { return len(q) }
func (q goals) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *goals) Push(g any)   { *q = append(*q, g.(*goal)) }

func (q goals) Less(i, j int) bool {
	return q[i].level < q[j].level || q[i].level == q[j].level && q[i].serial > q[j].serial
}

func (q *goals) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

type ic3 struct {
	meter *limit.Meter
	c     *circuit.Circuit
	bad   circuit.Lit
	*frames
	predicates *predicates
	lifter     *lifter
	// activity says for each node how often lemmas have needed it.
	activity []float64
	queue    goals
	serial   int
}

// aim sets the circuit and the bad step. A later call may only add latches that the
// earlier ones do not read, so that the lemmas stay true.
func (p *ic3) aim(c *circuit.Circuit, bad circuit.Lit) {
	p.c, p.bad, p.queue, p.lifter = c, bad, nil, newLifter(p.meter, c)
	if p.frames == nil {
		p.frames, p.predicates = &frames{meter: p.meter, lemmas: make([][]lemma, 2)}, findPredicates(p.meter, c)
	}
	p.activity = append(p.activity, make([]float64, c.Nodes()-len(p.activity))...)
	p.load(c)
}

// run returns a path that ends with a bad step, or proves that there is none. It stops
// undecided once the meter passes deadline, and can then be run again.
func (p *ic3) run(deadline int64) (path []circuit.Values, outcome circuit.Outcome) {
	for p.meter.Spent() < deadline {
		if len(p.queue) > 0 && p.queue[0].level <= p.top() {
			if start := p.pursue(heap.Pop(&p.queue).(*goal)); start != nil {
				return p.trace(start), circuit.Found
			}
			continue
		}
		if p.reaches(p.bad) {
			p.enqueue(p.lift([]circuit.Lit{p.bad}, nil), p.top())
			continue
		}
		p.meter.Round()
		if invariant, found := p.advance(); found {
			p.meter.Fail(certify(p.meter, p.c, p.bad, invariant))
			return nil, circuit.Impossible
		}
	}
	return nil, circuit.Undecided
}

func (p *ic3) enqueue(g *goal, level int) {
	p.serial++
	g.level, g.serial = level, p.serial
	heap.Push(&p.queue, g)
}

// pursue blocks g or finds it a predecessor. It returns g if that has an initial state.
func (p *ic3) pursue(g *goal) (start *goal) {
	if g.attempts == 0 && p.hasInitial(g.states) {
		return g
	}
	described := p.predicates.describe(g.states)
	if level, isBlocked := p.blockedAt(described, g.level); isBlocked {
		p.enqueue(g, level+1)
		return nil
	}
	p.tidy()
	p.solver.Refocus()
	core, isBlocked := p.blocks(p.byActivity(g.states), g.level)
	if !isBlocked {
		g.attempts++
		predecessor := p.lift(nil, g.states)
		predecessor.successor = g
		p.enqueue(g, g.level)
		p.enqueue(predecessor, g.level-1)
		return nil
	}
	// A goal stays in the queue, since it must be blocked at every level in the end.
	p.enqueue(g, p.learn(p.abstract(core, described, g.level, mostObstacles), g.level, effortFor(g))+1)
	return nil
}

// lift widens the step in the solver's model to a goal. All its states meet now on the
// same inputs, and lead to a state in next.
func (p *ic3) lift(now []circuit.Lit, next cube) *goal {
	states, inputs := p.lifter.lift(p.holds, now, next, p.byActivity)
	return &goal{states: states, inputs: inputs}
}

// byActivity returns lits with the most active first, as a core favours those.
func (p *ic3) byActivity(lits []circuit.Lit) []circuit.Lit {
	p.meter.Work(2 * len(lits))
	sorted := slices.Clone(lits)
	slices.SortFunc(sorted, func(a, b circuit.Lit) int {
		switch x, y := p.activity[a.Node()], p.activity[b.Node()]; {
		case x > y:
			return -1
		case x < y:
			return 1
		}
		return int(b - a)
	})
	return sorted
}

// trace simulates the chain of goals from the initial state that hasInitial has found.
func (p *ic3) trace(start *goal) (path []circuit.Values) {
	values := p.initial.At(0).Values()
	for g := start; g != nil; g = g.successor {
		for _, l := range g.inputs {
			values[p.c.Index(l)] = true
		}
		path = append(path, values)
		values = successor(p.meter, p.c, values)
	}
	return path
}

// successor returns the state after a step, with all inputs false.
func successor(m *limit.Meter, c *circuit.Circuit, step circuit.Values) circuit.Values {
	m.Work(c.Nodes() / 4)
	holds, next := c.Simulate(step), make(circuit.Values, len(c.Vars))
	for _, l := range c.Latches {
		next[c.Index(l.Lit)] = holds(l.Next)
	}
	return next
}

// holds returns the value of a literal of the present step in the solver's model.
func (p *ic3) holds(l circuit.Lit) bool {
	lit, isEncoded := p.step.At(0).Encoded(l &^ 1)
	return (isEncoded && p.solver.Value(lit)) != l.Negated()
}
