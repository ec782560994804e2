package prove

// Of a thousand constraints, a handful may be why there is no run. Those that it takes to
// rule out the short runs often rule out all, and are far easier to reason about alone
// (McMillan and Amla's proof-based abstraction, 2003).

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

// A Localizer unrolls a circuit whose conditions can each be turned off.
type Localizer struct {
	meter  *limit.Meter
	c      *circuit.Circuit
	search *boundedSearch
	// switches has a frozen latch for each constraint of c, and then for each condition of fairness.
	switches []circuit.Lit
}

// NewLocalizer returns one that has unrolled nothing yet.
func NewLocalizer(m *limit.Meter, c *circuit.Circuit) *Localizer {
	l := &Localizer{meter: m, c: reduced(m, c).Circuit}
	if c.Finite {
		l.c.Fairness = l.c.Conjuncts(l.c.Settled)
	}
	switched := l.c.On(l.c.Fork(m))
	for _, conditions := range [][]circuit.Lit{switched.Constraints, switched.Fairness} {
		for i, condition := range conditions {
			on := switched.NewVar(circuit.Var{Track: circuit.NoTrack})
			switched.Latches, l.switches = append(switched.Latches, circuit.Latch{Lit: on, Next: on}), append(l.switches, on)
			conditions[i] = switched.Implies(on, condition)
		}
	}
	if c.Finite {
		switched.Settled = switched.And(switched.Fairness...)
	}
	l.search = newBoundedSearch(m, switched)
	l.search.closeAll()
	return l
}

// Within returns the circuit with only enough conditions to have no fair run of up to depth
// steps. If that has no fair run at all, neither has the whole. It is nil if there is a run
// so short, or the unrolling is too large. Depth must grow from call to call.
func (l *Localizer) Within(depth int) *circuit.Circuit {
	b, s := l.search, l.search.u.Solver
	for b.depth < depth {
		if b.isFull() {
			return nil
		}
		b.addStep()
	}
	var isRun sat.Lit
	if l.c.Finite {
		isRun = s.Or(b.settledFrom(0)...)
	} else {
		isRun = b.closes()
	}
	assumptions := b.u.At(0).Lits(l.switches)
	if s.Solve(sat.Unlimited, append([]sat.Lit{isRun}, assumptions...)...) != sat.Unsatisfiable {
		return nil
	}
	return reduced(l.meter, withoutIdleObligations(l.keeping(inCore(s, l.switches, assumptions)))).Circuit
}

// keeping returns the circuit with the conditions of some switches, which are in order.
func (l *Localizer) keeping(needed []circuit.Lit) *circuit.Circuit {
	keep := func(conditions, switches []circuit.Lit) (kept []circuit.Lit) {
		for i, condition := range conditions {
			if _, isNeeded := slices.BinarySearch(needed, switches[i]); isNeeded {
				kept = append(kept, condition)
			}
		}
		return kept
	}
	d := l.c.On(l.c.Graph)
	d.Constraints, d.Fairness = keep(d.Constraints, l.switches), keep(d.Fairness, l.switches[len(d.Constraints):])
	// What was known of the runs of the whole may be false of the new ones.
	d.Settled, d.Lemmas = circuit.False, nil
	if d.Finite {
		// The core may rest on dead ends in place of some goals, and a search for Settled sees none.
		isRead := d.Readers(d.Support(d.Constraints...))
		goals := slices.DeleteFunc(slices.Clone(l.c.Fairness), func(goal circuit.Lit) bool { return !isRead[goal.Node()] })
		d.Settled = d.And(append(goals, d.Fairness...)...)
		d.Fairness = []circuit.Lit{d.Settled}
	}
	return d
}

// withoutIdleObligations clears for good the obligations that start clear, and that nothing sets.
func withoutIdleObligations(c *circuit.Circuit) *circuit.Circuit {
	stepping := slices.Concat(c.Constraints, c.Fairness)
	for _, l := range c.Latches {
		if !c.IsRelational(l) {
			stepping = append(stepping, l.Next)
		}
	}
	isRead, initial, isIdle := c.Support(stepping...), slices.Sorted(slices.Values(c.Init)), map[circuit.Lit]bool{}
	c.Latches = slices.DeleteFunc(c.Latches, func(l circuit.Latch) bool {
		_, startsClear := slices.BinarySearch(initial, l.Lit.Not())
		isIdle[l.Lit] = l.Obligation && startsClear && c.IsRelational(l) && !isRead[c.Index(l.Next)]
		return isIdle[l.Lit]
	})
	cleared := c.Substitution(c.Graph, func(v circuit.Var) circuit.Lit {
		if isIdle[v.Lit] {
			return circuit.False
		}
		return v.Lit
	})
	return rebuilt(c, c.Graph, cleared, cleared)
}
