package system

// From a circuit to a transition system.

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/bdd/dynamic"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/order"
	"github.com/symnfh/symnfh/internal/limit"
)

// encoding is a manager with a bit for each variable of some circuits. Each method has its own.
type encoding struct {
	*dynamic.Manager
	graph *circuit.Graph
	// whole has all the circuits side by side.
	whole *circuit.Circuit
	// levels has that of each variable, by its index, or unused.
	levels []bdd.Level
	// rooms are spare bits above all others, each for the states of one graph.
	rooms [][]bdd.Level
	// tracks has for each node the one track that it reads, or circuit.NoTrack.
	tracks []int32
	// care has for each track what its lemmas say.
	care map[int32]bdd.Node
}

const unused bdd.Level = -1

func newEncoding(m *limit.Meter, whole *circuit.Circuit, rooms int) *encoding {
	g := whole.Graph
	m.Work(g.Nodes())
	e := &encoding{
		graph: g, whole: whole, levels: slices.Repeat([]bdd.Level{unused}, len(g.Vars)), tracks: tracksOfNodes(g),
		care: map[int32]bdd.Node{},
	}
	// A bit takes two levels, so that its next value lies just below it.
	var used bdd.Level
	var groups []int
	for range rooms {
		var room []bdd.Level
		for range graphBits {
			room, used = append(room, used), used+2
		}
		e.rooms, groups = append(e.rooms, room), append(groups, 2*graphBits)
	}
	for _, bit := range order.Of(m, whole) {
		groups = append(groups, 2*len(bit))
		for _, v := range bit {
			e.levels[g.Index(v.Lit)], used = used, used+2
		}
	}
	for _, l := range whole.Latches {
		if g.IsRelational(l) {
			e.levels[g.Index(l.Next)] = next(e.level(l.Lit))
		}
	}
	e.Manager = dynamic.New(m, int(used))
	if !whole.KeepsOrder {
		e.Sift(groups)
	}
	for _, lemma := range whole.Lemmas {
		track := e.tracks[lemma.Node()]
		e.care[track] = e.And(e.careOf(track), e.diagram(lemma))
	}
	return e
}

func tracksOfNodes(g *circuit.Graph) []int32 {
	tracks := slices.Repeat([]int32{circuit.NoTrack}, g.Nodes())
	for id := range tracks {
		l := circuit.Lit(2 * id)
		if i, isVar := g.VarIndex(l); isVar {
			tracks[id] = int32(g.Vars[i].Track)
		} else if left, right, _ := g.Operands(l); tracks[left.Node()] == tracks[right.Node()] {
			tracks[id] = tracks[left.Node()]
		}
	}
	return tracks
}

func (e *encoding) careOf(track int32) bdd.Node { return cmp.Or(e.care[track], bdd.True) }

func (e *encoding) level(variable circuit.Lit) bdd.Level { return e.levels[e.graph.Index(variable)] }

// system returns c, which is one of the circuits or all of them. The latches that are
// marked as free become inputs, which makes sets of states much smaller.
func (e *encoding) system(c *circuit.Circuit, free []bool) *system {
	s, scope := product(e.Manager), e.NewScope()
	isInput := e.divideBits(s, c, free)
	primer, parts := s.primer(), map[int32][]bdd.Node{}
	add := func(track int32, part bdd.Node) { parts[track] = append(parts[track], part) }
	var assigned []circuit.Latch
	for _, l := range c.Latches {
		if !l.Frozen() && !c.IsRelational(l) {
			assigned = append(assigned, l)
		}
	}
	steps := e.conditions(append(mapped(assigned, func(l circuit.Latch) circuit.Lit { return l.Next }), c.Constraints...))
	for i, l := range assigned {
		add(e.tracks[l.Lit.Node()], e.Iff(e.Var(next(e.level(l.Lit))), steps[i]))
	}
	for i, l := range c.Constraints {
		add(e.tracks[l.Node()], steps[len(assigned)+i])
	}
	initial, validInputs := e.diagrams(c.Init), map[int32][]bdd.Node{}
	for i, holds := range e.diagrams(c.Invariants) {
		track := e.tracks[c.Invariants[i].Node()]
		if slices.ContainsFunc(e.Support(holds), func(level bdd.Level) bool { return isInput[level] }) {
			validInputs[track] = append(validInputs[track], holds)
			add(track, bdd.True)
		} else {
			initial = append(initial, holds)
			add(track, primer.Apply(holds))
		}
	}
	s.initial, s.settled = all(e.Manager, initial...), e.diagram(c.Settled)
	s.fairness, s.strong = e.diagrams(c.Fairness), !c.Weak && len(c.Fairness) > 0
	for track := int32(circuit.NoTrack); len(parts) > 0; track++ {
		if track == circuit.NoTrack {
			s.parts = clustered(e.Manager, e.withLeastObligations(c, append(validInputs[track], parts[track]...)))
		} else {
			s.parts = append(s.parts, e.modelParts(parts[track], validInputs[track], e.careOf(track))...)
		}
		delete(parts, track)
	}
	scope.Retain(slices.Concat(s.parts, s.fairness, []bdd.Node{s.initial, s.settled})...)
	return s
}

// divideBits sorts the variables of c into those of s that move, those that are fixed
// and its inputs, which it also marks by level. An input that fairness reads must be part
// of the state.
func (e *encoding) divideBits(s *system, c *circuit.Circuit, free []bool) (isInput []bool) {
	for _, l := range c.Latches {
		switch level := e.level(l.Lit); {
		case free != nil && free[c.Index(l.Lit)]:
			s.inputs = append(s.inputs, level)
		case l.Frozen():
			s.fixed = append(s.fixed, level)
		default:
			s.moving = append(s.moving, level)
		}
	}
	isLatch, inFairness := s.mark(mapped(e.whole.Latches, func(l circuit.Latch) bdd.Level { return e.level(l.Lit) })), c.Support(c.Fairness...)
	for i, isRead := range c.Support(c.Roots()...) {
		switch level := e.levels[i]; {
		case !isRead || isLatch[level&^1]:
		case inFairness[i]:
			s.moving = append(s.moving, level)
		default:
			s.inputs = append(s.inputs, level)
		}
	}
	return s.mark(s.inputs)
}

// modelParts joins the parts of one track, which may be wrong outside care.
func (e *encoding) modelParts(parts, validInputs []bdd.Node, care bdd.Node) []bdd.Node {
	slices.SortStableFunc(parts, byFirstNextBit(e.Manager, parts))
	parts = mapped(clustered(e.Manager, parts), func(part bdd.Node) bdd.Node { return smaller(e.Manager, part, care) })
	return clustered(e.Manager, append(validInputs, parts...))
}

// byFirstNextBit orders parts by the first bit that they give its next value.
func byFirstNextBit(m *dynamic.Manager, parts []bdd.Node) func(f, g bdd.Node) int {
	first := map[bdd.Node]int{}
	for _, part := range parts {
		for _, level := range m.Support(part) {
			if level&1 == 1 && (first[part] == 0 || m.Position(level) < first[part]) {
				first[part] = m.Position(level)
			}
		}
	}
	return func(f, g bdd.Node) int { return cmp.Compare(first[f], first[g]) }
}

// values returns those of the variables at a step from x to after, which may be nil.
func (e *encoding) values(x, after state) circuit.Values {
	values := make(circuit.Values, len(e.levels))
	for i, level := range e.levels {
		if level != unused && level&1 == 0 {
			values[i] = x[level]
		} else if level != unused {
			values[i] = after.at(level - 1)
		}
	}
	return values
}

// state is the inverse of values.
func (e *encoding) state(values circuit.Values) state {
	x := make(state, e.Levels())
	for i, level := range e.levels {
		if level != unused && level&1 == 0 {
			x[level] = values[i]
		}
	}
	return x
}

// answer says that s has the path that is still to be built, or none if that is nil.
func (e *encoding) answer(s *system, build finding) circuit.Answer {
	if build == nil {
		return circuit.Answer{Outcome: circuit.Impossible}
	}
	return circuit.Answer{Outcome: circuit.Found, Run: func() circuit.Run {
		path := build()
		states, run := path.states, circuit.Run{Loop: path.loop}
		if path.loop != circuit.NoLoop {
			states = append(states, states[path.loop])
		} else if last := len(states) - 1; last >= 0 {
			run.Cut = !s.Eval(s.settled, states[last].at)
			after := s.pick(s.successors(s.only(states[last])), nil)
			states = append(states[:last], s.before(after, s.only(states[last])), after)
		}
		for i := 1; i < len(states); i++ {
			e.Meter().Work(len(e.levels) / 4)
			run.Steps = append(run.Steps, e.values(states[i-1], states[i]))
		}
		return run
	}}
}
