package query

// One word at a time: a greedy search that gives each track in turn the least word
// that fits those before it. It applies to a query on many tracks that need not have
// the shortest solution. It costs the size of the conditions times the length, in
// small circuits that are soon dropped, so it gets to hundreds of words and letters.
// It gives up at a dead end, and proves nothing then.

import (
	"maps"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/symbolic/bounded"
)

// extraLetters are the lengths that are tried for a word, past the longest so far.
// A condition on two words seldom needs more than a few letters of its own.
var extraLetters = []int{1, 4, 16}

func takesAnyWords(q *Query) bool { return !q.Shortest }

func hasSeveralTracks(q *Query) bool { return q.tracks > 2 }

// A greedy search is one order of the tracks.
type greedy struct {
	*instances
	order []formula.Track
	// window is the number of tracks that are searched together. Only the first is
	// kept, so the others make sure that it leaves them room.
	window int
}

func byOneWordAtATime(q *Query) (Solution, bool) {
	forwards, backwards := formula.FirstTracks(q.tracks), formula.FirstTracks(q.tracks)
	slices.Reverse(backwards)
	own := q.newInstances()
	for _, window := range []int{1, 2} {
		for _, order := range [][]formula.Track{forwards, backwards} {
			g := greedy{instances: own, order: order, window: window}
			// A later word can lengthen the zip, and so break an earlier condition.
			for words := g.search(); words != nil && g.holdAll(words); words = g.search() {
				if !own.addViolated(words) {
					return words, true
				}
			}
		}
	}
	return nil, false
}

func (g greedy) holdAll(words Solution) bool {
	return !slices.ContainsFunc(g.nodes, func(n *formula.Expr) bool { return !g.formulas.Holds(n, words) })
}

// conditionsByStep puts each condition with the last track that it names.
func (g greedy) conditionsByStep() [][]*formula.Expr {
	stepOf, conditions := make([]int, g.tracks), make([][]*formula.Expr, g.tracks)
	for step, t := range g.order {
		stepOf[t] = step
	}
	for _, n := range g.nodes {
		g.meter.Work(len(n.Named))
		last := 0
		for _, t := range n.Named {
			last = max(last, stepOf[t])
		}
		conditions[last] = append(conditions[last], n)
	}
	return conditions
}

func (g greedy) search() Solution {
	words, conditions := make(Solution, g.tracks), g.conditionsByStep()
	for step, t := range g.order {
		end := min(step+g.window, g.tracks)
		word, found := g.nextWord(words, g.order[step:end], slices.Concat(conditions[step:end]...))
		if !found {
			return nil
		}
		words[t] = word
	}
	return words
}

// nextWord returns a word for the first of searched. The other tracks keep words,
// in which those that are still to come are empty.
func (g greedy) nextWord(words Solution, searched []formula.Track, conditions []*formula.Expr) ([]alphabet.Code, bool) {
	g.meter.Work(4 * g.tracks)
	fixed := map[formula.Track][]alphabet.Code{}
	for t, word := range words {
		fixed[formula.Track(t)] = word
	}
	maps.DeleteFunc(fixed, func(t formula.Track, _ []alphabet.Code) bool { return slices.Contains(searched, t) })
	for _, extra := range extraLetters {
		started := g.meter.Spent()
		u := bounded.New(g.meter, g.formulas, g.tracks, words.Longest()+extra)
		u.Fix(fixed)
		for _, n := range conditions {
			u.Require(n)
		}
		budget := max(leastSolving, solvingPerBuilding*(g.meter.Spent()-started))
		if u.SolveShortest(budget) == sat.Satisfiable {
			return u.Words()[searched[0]], true
		}
	}
	return nil, false
}
