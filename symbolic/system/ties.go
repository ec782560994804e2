package system

// An implementation and its specification mostly give one name to variables that a refinement
// mapping keeps equal, such as a shared counter or the thread that moves. This method finds
// those by random walks, on which the partners keep all the equalities that they can. It then
// plays the game in which they must keep those. That needs no reachable positions, and ends in
// few rounds. It can show that every run has a partner, but cannot find one that has none.

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/bdd/dynamic"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

const (
	// quietSteps without a broken tie end the walks.
	quietSteps = 256
	// longestWalk is where one starts again, since a run may have come to rest.
	longestWalk = 128
	// mostDeadEnds is how often the partners may be left without a move.
	mostDeadEnds = 8
)

// A tie says that a variable of the partners equals its namesake on an outer track.
type tie struct {
	name  string
	pairs [][2]circuit.Lit
}

// ties returns those that the body does not read. The shared variables come first, as the
// likeliest to be kept.
func (a *Alternation) ties() (ties []tie) {
	type place struct {
		name         string
		outer, inner int
	}
	g, numbers := a.Body.Graph, map[place]int{}
	isRead := g.Support(a.Body.Roots()...)
	namesakes := map[circuit.Var][]circuit.Var{}
	for _, l := range a.Blocks[0].Latches {
		v := g.Vars[g.Index(l.Lit)]
		namesakes[circuit.Var{Name: v.Name, Bit: v.Bit}] = append(namesakes[circuit.Var{Name: v.Name, Bit: v.Bit}], v)
	}
	for _, l := range a.Blocks[1].Latches {
		v := g.Vars[g.Index(l.Lit)]
		for _, outer := range namesakes[circuit.Var{Name: v.Name, Bit: v.Bit}] {
			if v.Name == "" || isRead[g.Index(l.Lit)] {
				continue
			}
			at := place{name: v.Name, outer: outer.Track, inner: v.Track}
			if _, known := numbers[at]; !known {
				numbers[at], ties = len(ties), append(ties, tie{name: v.Name})
			}
			ties[numbers[at]].pairs = append(ties[numbers[at]].pairs, [2]circuit.Lit{outer.Lit, l.Lit})
		}
	}
	isShared := func(t tie) bool { return threadOf(t.name) == "" }
	isOwned := func(t tie) bool { return !isShared(t) }
	return slices.Concat(slices.DeleteFunc(slices.Clone(ties), isOwned), slices.DeleteFunc(ties, isShared))
}

// threadOf returns the first index in a name, or else its instance, or else nothing.
func threadOf(name string) string {
	if _, rest, isElement := strings.Cut(name, "["); isElement {
		index, _, _ := strings.Cut(rest, "]")
		return index
	}
	if instance, _, isMember := strings.Cut(name, "."); isMember {
		return instance
	}
	return ""
}

// byThread orders the narrow variables: the inputs, those that are shared, and then those of
// each thread. Positions that keep the ties are a conjunction over the threads, so this suits
// them, and sifting would lose it to the relations, which are all that it sees at first.
func byThread(c *circuit.Circuit, isInput []bool) (order []circuit.Var) {
	const widestNarrow = 5 // wider words must stay interleaved
	rankOfThread, rank, isWide := map[string]int{"": 1}, map[string][2]int{}, map[string]bool{"": true}
	for _, l := range c.Latches {
		v := c.Vars[c.Index(l.Lit)]
		order, isWide[v.Name] = append(order, v), isWide[v.Name] || v.Bit >= widestNarrow
		thread := threadOf(v.Name)
		rankOfThread[thread] = cmp.Or(rankOfThread[thread], len(rankOfThread)+1)
		if _, known := rank[v.Name]; known {
			continue
		}
		rank[v.Name] = [2]int{rankOfThread[thread], len(rank)}
		if thread == "" && isInput[c.Index(l.Lit)] {
			rank[v.Name] = [2]int{0, len(rank)}
		}
	}
	slices.SortStableFunc(order, func(u, v circuit.Var) int {
		return cmp.Or(rank[u.Name][0]-rank[v.Name][0], rank[u.Name][1]-rank[v.Name][1], v.Bit-u.Bit)
	})
	return slices.DeleteFunc(order, func(v circuit.Var) bool { return isWide[v.Name] })
}

// CanTie reports whether Tied applies: to two blocks that have variables of one name.
func (a *Alternation) CanTie() bool { return len(a.Blocks) == 2 && a.ties() != nil }

// Tied plays the game with namesakes kept equal.
func Tied(m *limit.Meter, a *Alternation) circuit.Answer {
	ordered := *a
	ordered.whole = a.whole.On(a.whole.Graph)
	ordered.whole.Order, ordered.whole.KeepsOrder = byThread(a.whole, a.whole.FreeLatches()), true
	k, d, _ := ordered.encode(m) // with two blocks there is nothing to eliminate
	d.outer = k.pruned(d.outer)
	whole := product(k.Manager, d.property, d.outer, d.partners)
	isInput := whole.mark(whole.inputs)
	var onStates, onInputs []bdd.Node
	for _, t := range a.ties() {
		equal := all(k.Manager, mapped(t.pairs, func(pair [2]circuit.Lit) bdd.Node { return k.Iff(k.diagram(pair[0]), k.diagram(pair[1])) })...)
		if outer, inner := isInput[k.level(t.pairs[0][0])], isInput[k.level(t.pairs[0][1])]; outer && inner {
			onInputs = append(onInputs, equal)
		} else if !outer && !inner {
			onStates = append(onStates, equal)
		}
	}
	alive := d.property.predecessors(bdd.True)
	kept := d.keptOnWalks(whole, alive, slices.Concat(onStates, onInputs))
	if len(kept) == 0 {
		return circuit.Answer{}
	}
	isBroken := func(equal bdd.Node) bool { return !slices.Contains(kept, equal) }
	// The partners now read the outer inputs, so those must stay in the outer steps.
	d.outer, d.partners = d.outer.with(), d.partners.with()
	d.outer.parts, d.partners.parts = d.outer.detailedParts(), slices.Concat(slices.DeleteFunc(onInputs, isBroken), d.partners.detailedParts())
	d.partners = d.partners.withoutInputs()
	within := all(k.Manager, append(slices.DeleteFunc(onStates, isBroken), alive)...)
	g := &game{sides: d, Manager: k.Manager, regions: []bdd.Node{within}}
	g.solve()
	answered := k.Hider(slices.Concat(d.property.bits(), d.partners.bits())).And(g.lastRegion(), k.And(d.property.initial, d.partners.initial))
	if !k.Implies(d.outer.initial, answered) {
		return circuit.Answer{}
	}
	return circuit.Answer{Outcome: circuit.Impossible}
}

// keptOnWalks returns the equalities that the partners never have to break, if they break
// later ones first. It returns none if they are often left without a move.
func (d sides) keptOnWalks(whole *system, alive bdd.Node, equalities []bdd.Node) []bdd.Node {
	w := tiedWalk{sides: d, whole: whole, alive: alive, primer: whole.primer(), random: rand.New(rand.NewPCG(0, 0))}
	kept, broken, scope := equalities, []bdd.Node{}, whole.NewScope()
	for step, quiet, deadEnds := 1, 0, 0; quiet < quietSteps && len(kept) > 0; step, quiet = step+1, quiet+1 {
		scope.Retain()
		answers := w.answers()
		if answers == bdd.False {
			w.at, deadEnds = nil, deadEnds+1
			if deadEnds > mostDeadEnds {
				return nil
			}
			continue
		}
		// What was broken is still the best guess at the right move.
		for _, equal := range slices.Concat(kept, broken) {
			wish := equal
			if w.at != nil {
				wish = w.primer.Apply(equal)
			}
			if whole.Intersects(answers, wish) {
				answers = whole.And(answers, wish)
			} else if i := slices.Index(kept, equal); i >= 0 {
				kept, broken, quiet = slices.Delete(kept, i, i+1), append(broken, equal), 0
			}
		}
		w.take(answers)
		if step%longestWalk == 0 {
			w.at = nil
		}
	}
	return kept
}

// tiedWalk is one position of the game after another.
type tiedWalk struct {
	sides
	whole  *system
	primer *dynamic.Quantifier
	random *rand.Rand
	// alive has the positions from which the property can go on.
	alive bdd.Node
	// at is nil before the start.
	at state
}

// answers draws an outer move, and returns it with the moves that the others then have.
func (w *tiedWalk) answers() bdd.Node {
	m := w.whole.Manager
	given := func(known bdd.Node, parts ...bdd.Node) bdd.Node {
		return m.And(known, all(m, mapped(parts, func(part bdd.Node) bdd.Node { return m.Restrict(part, known) })...))
	}
	drawn := func(moves bdd.Node, levels []bdd.Level) bdd.Node {
		if moves == bdd.False {
			return moves
		}
		move := state(m.Choose(moves, func(bdd.Level) bool { return w.random.IntN(2) == 0 }))
		return m.Cube(slices.Sorted(slices.Values(levels)), move.at)
	}
	if w.at == nil {
		return all(m, drawn(w.outer.initial, w.outer.bits()), w.whole.initial, w.alive)
	}
	move := drawn(given(w.whole.only(w.at), w.outer.detailedParts()...), slices.Concat(w.whole.bits(), w.outer.inputs, mapped(w.outer.moving, next)))
	if move == bdd.False {
		return move
	}
	return given(move, slices.Concat(w.property.parts, w.partners.detailedParts(), []bdd.Node{w.primer.Apply(w.alive)})...)
}

func (w *tiedWalk) take(moves bdd.Node) {
	after := w.whole.pick(moves, nil)
	for i := 0; w.at != nil && i < len(w.whole.moving); i++ {
		after[w.whole.moving[i]] = after[next(w.whole.moving[i])]
	}
	w.at = after
}
