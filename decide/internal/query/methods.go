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
	Skeleton   = "Boolean skeleton"
	shortWords = "short words"
	oneWord    = "one word at a time"
	fewerWords = "fewer words"
)

// methods has the automata first, as they settle most small questions in one turn and
// find the shortest words. They and the states as bits always get an answer in the end; the
// others are quick where those are not.
func methods(share shares) []schedule.Method[*Query, Solution] {
	return []schedule.Method[*Query, Solution]{
		{Name: Automata, Run: byAutomata, Share: share.automata},
		{Name: Skeleton, Run: schedule.Forked(bySkeleton), Share: 8},
		// It gives up early where it does not suit, so its large share costs little.
		{Name: oneWord, Applies: takesAnyWords, Suits: hasSeveralTracks, Run: schedule.Forked(byOneWordAtATime), Share: 96},
		{Name: shortWords, Run: schedule.Forked(byShortWords), Share: 12},
		{Name: fewerWords, Applies: hasSpareTracks, Suits: hasWideRule, Run: schedule.Forked(byFewerWords), Share: 12},
	}
}

// Methods returns the names that Answer takes.
func Methods() []string {
	return append(schedule.Flags(methods(shares{})), schedule.Flags(fair.Reaching())...)
}

func byAutomata(q *Query, m *limit.Meter) (Solution, bool) { return q.SearchAutomata(m), true }

// Answer returns a solution, and the name of the method that settled q. If only is set,
// just that method runs, and the name is empty if it has no answer.
func (q *Query) Answer(only string) (words Solution, name string) {
	var circuitMethod string
	share := q.shares()
	list := append(schedule.Only(only, methods(share)), q.onCircuit(only, share, &circuitMethod))
	words, name, answered := schedule.Race(q.meter, q, list)
	if answered && name == "" {
		name = circuitMethod
	}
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
	// After the first turn of the automata, a formula is most likely one that they cannot do.
	share, buildShare, delay := int64(1), int64(8), int64(0)
	if automata == Good {
		// The automata go alone for some 15 ms, which the families agree and tiling need.
		share, buildShare, delay = 16, 1, 3<<19/16
	}
	first, _, _ := schedule.Race(m, struct{}{}, schedule.Only(only, []schedule.Method[struct{}, outcome]{
		{Name: Automata, Share: share, Run: func(_ struct{}, m *limit.Meter) (outcome, bool) { return outcome{found: search(m)}, true }},
		{
			Share: buildShare, Delay: delay,
			Suits: func(struct{}) bool { return automata != Best },
			Run:   func(_ struct{}, m *limit.Meter) (outcome, bool) { return outcome{query: build(m)}, true },
		},
	}))
	return first.found, first.query
}

// shares are those of the methods whose cost can explode, against 12 for the short words.
type shares struct{ bits, automata, provers int64 }

const (
	// ManyTracks is where a condition on all pairs gets too much for BDDs.
	ManyTracks = 8
	// manyTemporalParts is a formula of several lines. With a bit for each, BDDs do
	// well below that, on however many tracks.
	manyTemporalParts = 100
)

// shares give BDDs little of a large formula, which they settle at once or far too late. The
// provers get little on many tracks, where a proof needs the symmetry that they do not know.
func (q *Query) shares() shares {
	switch few := q.tracks < ManyTracks; {
	case few && q.Regular:
		return shares{bits: 8, automata: 96, provers: 6}
	case q.Regular:
		return shares{bits: 2, automata: 12, provers: 1}
	case few && q.temporalParts() < manyTemporalParts:
		return shares{bits: 48, automata: 24, provers: 12}
	case few:
		return shares{bits: 8, automata: 4, provers: 16}
	case q.temporalParts() < manyTemporalParts:
		return shares{bits: 24, automata: 48, provers: 1}
	}
	return shares{bits: 3, automata: 2, provers: 1}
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
