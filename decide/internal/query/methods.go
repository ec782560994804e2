package query

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/symbolic/fair"
)

// The names of the methods that other code refers to.
const (
	Automata   = "automata"
	shortWords = "short words"
	oneWord    = "one word at a time"
	fewerWords = "fewer words"
)

// provers is the share of a method for circuits that has no BDDs: that of the short words,
// since it too is a SAT search.
const provers = 12

// methods has the automata first, as they settle most small questions in one turn and
// find the shortest words. They and the states as bits always get an answer in the end; the
// others are quick where those are not.
func methods(bdds bddShares) []schedule.Method[*Query, Solution] {
	list := []schedule.Method[*Query, Solution]{
		{Name: Automata, Run: byAutomata, Share: bdds.automata},
		{Name: "Boolean skeleton", Run: schedule.Forked(bySkeleton), Share: 8},
		// It gives up early where it does not suit, so its large share costs little.
		{Name: oneWord, Applies: takesAnyWords, Suits: hasSeveralTracks, Run: schedule.Forked(byOneWordAtATime), Share: 96},
		{Name: shortWords, Run: schedule.Forked(byShortWords), Share: 12},
		{Name: fewerWords, Applies: hasSpareTracks, Suits: hasWideRule, Run: schedule.Forked(byFewerWords), Share: 12},
	}
	for _, method := range fair.Reaching() {
		lifted := schedule.Method[*Query, Solution]{Name: method.Name, Applies: takesAnyWords, Run: onCircuit(method), Share: provers}
		if method.Name == fair.StatesAsBits {
			lifted.Applies, lifted.Share = nil, bdds.bits
		}
		list = append(list, lifted)
	}
	return list
}

// Methods returns the names that Answer takes.
func Methods() []string { return schedule.Flags(methods(bddShares{})) }

func byAutomata(q *Query, m *limit.Meter) (Solution, bool) { return q.SearchAutomata(m), true }

// Answer returns a solution, and the name of the method that settled q. If only is set,
// just that method runs, and the name is empty if it has no answer.
func (q *Query) Answer(only string) (words Solution, name string) {
	words, name, _ = schedule.Race(q.meter, q, schedule.Only(only, methods(q.bddShares())))
	if words != nil && name != Automata && name != oneWord && name != fewerWords {
		words = q.trimmed(words)
	}
	return words, name
}

// Prospects say how a search by automata is likely to do on a question.
type Prospects uint8

const (
	// Fair is for formulas, which are quick to take apart.
	Fair Prospects = iota
	// Good is for automata, which can be far quicker to search than to take apart.
	Good
	// Best is for automata on a pair of variables, where no other method has anything to use.
	Best
)

// Prepare runs build, which reads the structure of a question, beside a search by
// automata, which settles most small questions before that has even started. It
// returns the result of the one that ends first.
func Prepare[A any](m *limit.Meter, only string, automata Prospects, search func(*limit.Meter) A, build func(*limit.Meter) *Query) (found A, q *Query) {
	type outcome struct {
		found A
		query *Query
	}
	share, delay := int64(1), int64(0)
	if automata == Good {
		// The automata go alone for some 20 ms, which the families agree and tiling need.
		share, delay = 16, 1<<21/16
	}
	first, _, _ := schedule.Race(m, struct{}{}, schedule.Only(only, []schedule.Method[struct{}, outcome]{
		{Name: Automata, Share: share, Run: func(_ struct{}, m *limit.Meter) (outcome, bool) { return outcome{found: search(m)}, true }},
		{
			Delay: delay,
			Suits: func(struct{}) bool { return automata != Best },
			Run:   func(_ struct{}, m *limit.Meter) (outcome, bool) { return outcome{query: build(m)}, true },
		},
	}))
	return first.found, first.query
}

// bddShares are those of the two methods whose cost can explode.
type bddShares struct{ bits, automata int64 }

const (
	// ManyTracks is where a condition on all pairs gets too much for BDDs.
	ManyTracks = 8
	// manyTemporalParts is a formula of several lines. With a bit for each, BDDs do
	// well below that, on however many tracks.
	manyTemporalParts = 100
)

// bddShares are small for a large formula on many tracks. BDDs settle that at once or
// far too late, while the circuits of the SAT solver grow only with the conditions.
func (q *Query) bddShares() bddShares {
	switch {
	case q.tracks < ManyTracks && q.Regular:
		return bddShares{bits: 8, automata: 96}
	case q.tracks < ManyTracks:
		return bddShares{bits: 48, automata: 24}
	case q.Regular:
		return bddShares{bits: 2, automata: 12}
	case q.temporalParts() < manyTemporalParts:
		return bddShares{bits: 48, automata: 4}
	}
	return bddShares{bits: 3, automata: 2}
}

func (q *Query) temporalParts() (count int) {
	roots := []*formula.Expr{q.given}
	for _, r := range q.rules {
		roots = append(roots, r.node)
	}
	formula.Walk(roots, func(n *formula.Expr) {
		q.meter.Work(4)
		// A comparison of tracks is as hard on the variable order as a temporal part.
		if n.Op.IsTemporal() || n.ReadsOther() {
			count++
		}
	})
	return count
}
