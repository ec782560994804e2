package prove

import (
	"math/rand/v2"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

// classes is a guess at which signals of a circuit are equal, or opposite, at every
// step of every run. Simulation splits the classes.
type classes struct {
	meter *limit.Meter
	c     *circuit.Circuit
	// leader has for each node the first literal of its class, which may be its own.
	leader []circuit.Lit
	// followers are the nodes that have another leader: latches, then inputs, then
	// gates. So a latch never follows an input, nor a variable a gate.
	followers []circuit.Lit
	// onlyConstants means that a node that leaves its class is in none.
	onlyConstants bool
	inputs        []circuit.Var
	// lanes has for each node its values in 64 simulations.
	lanes  []uint64
	random *rand.Rand
}

// newClasses gives each node a class of its own.
func newClasses(m *limit.Meter, c *circuit.Circuit) *classes {
	k := &classes{meter: m, c: c, inputs: inputsOf(c), lanes: make([]uint64, c.Nodes()), random: rand.New(rand.NewPCG(1, 2))}
	for id := range c.Nodes() {
		k.leader = append(k.leader, circuit.Lit(2*id))
	}
	return k
}

func (k *classes) lanesOf(l circuit.Lit) uint64 { return k.lanes[l.Node()] ^ -uint64(l&1) }

// evaluate gives the gates their values, and returns the lanes that meet the constraints.
func (k *classes) evaluate() (valid uint64) {
	k.meter.Work(len(k.lanes) / 4)
	for id := range k.lanes {
		if left, right, isGate := k.c.Operands(circuit.Lit(2 * id)); isGate {
			k.lanes[id] = k.lanesOf(left) & k.lanesOf(right)
		}
	}
	valid = ^uint64(0)
	for _, l := range slices.Concat(k.c.Invariants, k.c.Constraints) {
		valid &= k.lanesOf(l)
	}
	return valid
}

// split parts the nodes that differ in a valid lane, and reports whether any did.
func (k *classes) split(valid uint64) bool {
	type departure struct {
		from  int
		lanes uint64
	}
	k.meter.Work(len(k.followers) / 4)
	leaders := map[departure]circuit.Lit{}
	k.followers = slices.DeleteFunc(k.followers, func(node circuit.Lit) bool {
		old := k.leader[node.Node()]
		d := departure{from: old.Node(), lanes: (k.lanesOf(node) ^ k.lanesOf(old)) & valid}
		if d.lanes == 0 {
			return false
		}
		k.meter.Work(4)
		leader, known := leaders[d]
		known = known && !k.onlyConstants
		if !known {
			leader = node.Is(!old.Negated())
			leaders[d] = leader
		}
		k.leader[node.Node()] = leader.Is(!old.Negated())
		return !known
	})
	return len(leaders) > 0
}

// isolate gives node a class of its own.
func (k *classes) isolate(node circuit.Lit) {
	k.leader[node.Node()] = node
	k.followers = slices.DeleteFunc(k.followers, func(l circuit.Lit) bool { return l == node })
}

// refine splits the classes by a step that meets the constraints, and by random walks
// from it, for as long as those keep splitting. It reports whether anything was split.
func (k *classes) refine(step circuit.Values, patience int) (changed bool) {
	k.startAt(step)
	flips := make([]uint64, len(k.inputs))
	for idle := 0; idle < patience; idle++ {
		valid := k.evaluate()
		if k.split(valid) {
			changed, idle = true, 0
		}
		k.advance(flips, valid)
	}
	return changed
}

// startAt gives the variables in all lanes their values at a step.
func (k *classes) startAt(step circuit.Values) {
	for i, v := range k.c.Vars {
		k.lanes[v.Lit.Node()] = -uint64(asByte(step[i]))
	}
}

// advance takes a step. A lane that broke a constraint stays where it is, and takes back its last flips.
func (k *classes) advance(flips []uint64, valid uint64) {
	next := mapped(k.c.Latches, func(l circuit.Latch) uint64 { return k.lanesOf(l.Next)&valid | k.lanesOf(l.Lit)&^valid })
	for i, l := range k.c.Latches {
		k.lanes[l.Lit.Node()] = next[i]
	}
	k.flipInputs(flips, valid)
}

// flipInputs changes some inputs at random. Those of one class change together, as a
// constraint is the likely reason that they are in it.
func (k *classes) flipInputs(flips []uint64, valid uint64) {
	// A quarter of the lanes each flips one input in 2, 4, 8 and 16, since tight constraints pass only few flips.
	const quarter, half, threeQuarters = 1<<16 - 1, 1<<32 - 1, 1<<48 - 1
	k.meter.Work(len(k.inputs) + len(k.c.Latches)/2)
	for i, v := range k.inputs {
		lanes, leader := &k.lanes[v.Lit.Node()], k.leader[v.Lit.Node()]
		if leader != v.Lit {
			*lanes = k.lanesOf(leader)
			continue
		}
		*lanes ^= flips[i] &^ valid
		r := k.random
		flips[i] = r.Uint64() & (r.Uint64() | quarter) & (r.Uint64() | half) & (r.Uint64() | threeQuarters)
		*lanes ^= flips[i]
	}
}

func inputsOf(c *circuit.Circuit) []circuit.Var {
	isLatch := latchMarks(c)
	return slices.DeleteFunc(slices.Clone(c.Vars), func(v circuit.Var) bool { return isLatch[c.Index(v.Lit)] })
}

// latchMarks marks the latches by their index in Vars.
func latchMarks(c *circuit.Circuit) []bool {
	isLatch := make([]bool, len(c.Vars))
	for _, l := range c.Latches {
		isLatch[c.Index(l.Lit)] = true
	}
	return isLatch
}
