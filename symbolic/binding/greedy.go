package binding

import "slices"

// greedy gives each slot in turn the first word that suits it, so it reads only as
// many words as it needs. It prefers those that earlier slots have not taken, since
// most rules over many words ask for different ones.
type greedy struct {
	*Finder
	problem  *problem
	words    []int32
	taken    []int32
	retreats int
}

// mostRetreats gets past an unlucky first choice, and adds little to a failure.
const mostRetreats = 8

// extend reports whether it found words for the remaining slots. If it did not, and
// has not retreated too often, there are none.
func (g *greedy) extend() bool {
	if len(g.taken) == len(g.problem.free) {
		return true
	}
	s := g.problem.free[len(g.taken)]
	var deferred []int32
	for word := range g.candidates(g.problem.domains[s], s, g.problem.ready[s], g.words) {
		g.meter.Work(len(g.taken) / 16)
		if slices.Contains(g.taken, word) {
			deferred = append(deferred, word)
			continue
		}
		if g.try(s, word) {
			return true
		}
		if g.retreats > mostRetreats {
			return false
		}
	}
	return slices.ContainsFunc(deferred, func(word int32) bool { return g.retreats <= mostRetreats && g.try(s, word) })
}

func (g *greedy) try(s slot, word int32) bool {
	if !g.admits(s, word, g.problem.ready[s], g.words) {
		return false
	}
	g.words[s], g.taken = word, append(g.taken, word)
	if g.extend() {
		return true
	}
	g.words[s], g.taken = unbound, g.taken[:len(g.taken)-1]
	g.retreats++
	return false
}
