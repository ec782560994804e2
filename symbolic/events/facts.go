package events

// The track of an event holds a word that ends at the position of the event, and is empty
// if there is no such event. Its first letter has the values of the event, so that all
// events can be compared at the first position, wherever they are.

import (
	"maps"
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
)

// onTracks returns a condition as a formula with parts, over words and the tracks of the
// events that are bound outside it.
func (l *lowering) onTracks(e *formula.Expr, recur func(*formula.Expr) *formula.Expr) *formula.Expr {
	switch {
	case e.Op == formula.OpAnyEvent:
		return l.project(e.Track, formula.And(l.link(e.Track, e), recur(e.Args[0])))
	case e.Op == formula.OpAllEvents:
		return formula.Not(l.project(e.Track, formula.And(l.link(e.Track, e), formula.Not(recur(e.Args[0])))))
	case e.Op == formula.OpSum:
		return recur(l.sum(e, l.atLeast))
	case e.Op == formula.OpPart:
		return e // which atLeast has made
	case !e.IsAtom():
		return e.WithArgs(formula.Map(e.Args, recur))
	}
	said := e
	if e.Op == formula.OpEarlier {
		said = formula.And(formula.Not(formula.Ended(e.Track)), endsBefore(e.Track, e.Other))
	}
	for _, t := range slices.Compact(e.TracksRead()) {
		if l.Source(t).Kind != rule.Bound && !l.isDefining[t] {
			s := l.selection(t)
			isChosen := formula.Ite(formula.Ended(t), s.isMissing, formula.And(l.link(t, e), s.isChosen))
			said = l.project(t, formula.And(isChosen, said))
		}
	}
	return said
}

func endsBefore(t, other formula.Track) *formula.Expr {
	return formula.Eventually(formula.And(formula.Ended(t), formula.Not(formula.Ended(other))))
}

// A selection is what first or last asks of its track.
type selection struct{ isChosen, isMissing *formula.Expr }

func (l *lowering) selection(t formula.Track) selection {
	if _, known := l.selections[t]; !known {
		source := l.Source(t)
		l.isDefining[t] = true
		fits := formula.And(l.link(t, source.Condition), l.fact(source.Condition))
		l.isDefining[t] = false
		beats := endsBefore(l.scratch, t)
		if source.Kind == rule.Last {
			beats = endsBefore(t, l.scratch)
		}
		isBeaten := l.project(l.scratch, formula.And(l.onScratch(fits, t), beats))
		l.selections[t] = selection{isChosen: formula.And(fits, formula.Not(isBeaten)), isMissing: formula.Not(l.project(t, fits))}
	}
	return l.selections[t]
}

// A counter has what is known of one count. Its i-th rank holds if the event fits, and so
// do i before it.
type counter struct {
	ranks   []*formula.Expr
	atLeast map[int]*formula.Expr
}

// mostCounted bounds a count, whose automaton takes time in its square to build.
const mostCounted = 10_000

// atLeast holds if a count is at least n, which is positive.
func (l *lowering) atLeast(count *formula.Expr, n int) *formula.Expr {
	l.meter.Require("counted events", int64(n), mostCounted)
	t := count.Track
	if l.counters[count] == nil {
		fits := formula.And(l.link(t, count), l.fact(count.Args[0]))
		l.counters[count] = &counter{ranks: []*formula.Expr{fits}, atLeast: map[int]*formula.Expr{}}
	}
	c := l.counters[count]
	for len(c.ranks) < n {
		before := formula.And(l.onScratch(c.ranks[len(c.ranks)-1], t), endsBefore(l.scratch, t))
		c.ranks = append(c.ranks, formula.And(c.ranks[0], l.project(l.scratch, before)))
	}
	if c.atLeast[n] == nil {
		c.atLeast[n] = l.project(t, c.ranks[n-1])
	}
	return c.atLeast[n]
}

func (l *lowering) onScratch(e *formula.Expr, t formula.Track) *formula.Expr {
	tracks := formula.FirstTracks(int(l.scratch) + 1)
	tracks[t] = l.scratch
	return formula.OnTracks(e, tracks)
}

// link holds if a track has an event of its word, as far as a condition can tell.
func (l *lowering) link(t formula.Track, condition *formula.Expr) *formula.Expr {
	word := l.Source(t).Of
	atEvent := func(guard *formula.Expr) *formula.Expr {
		running := formula.Not(formula.Ended(t))
		return formula.Until(running, formula.And(running, guard, formula.WeakNext(formula.Ended(t))))
	}
	// Each is a part, so that their automata are built apart and then multiplied.
	alone := func(e *formula.Expr) *formula.Expr {
		return formula.NewPart(&formula.Part{}, []formula.Track{t, word}, e)
	}
	links := []*formula.Expr{alone(atEvent(formula.Not(formula.Ended(word))))}
	tests := l.testsOf(t, condition)
	for _, field := range slices.Sorted(maps.Keys(tests)) {
		var cases []*formula.Expr
		for _, values := range l.classes(field, tests[field]) {
			cases = append(cases, formula.And(formula.In(t, field, values...), atEvent(formula.In(word, field, values...))))
		}
		links = append(links, alone(formula.Or(cases...)))
	}
	return formula.And(links...)
}

// testsOf returns the atoms that read each field of an event, in a condition and in those
// of the first and last within it.
func (l *lowering) testsOf(t formula.Track, condition *formula.Expr) map[string][]*formula.Expr {
	conditions := []*formula.Expr{condition}
	for _, read := range l.TracksRead(conditions) {
		if l.isEvent(read) && l.Source(read).Condition != nil {
			conditions = append(conditions, l.Source(read).Condition)
		}
	}
	tests := map[string][]*formula.Expr{}
	for _, atom := range formula.Atoms(conditions...) {
		for side, read := range atom.TracksRead() {
			fields := atom.Fields()
			switch {
			case read != t:
				continue
			case atom.Op == formula.OpSameLetter:
				fields = l.Alphabet.Names()
			case fields != nil:
				fields = fields[side : side+1]
			}
			for _, field := range fields {
				tests[field] = append(tests[field], atom)
			}
		}
	}
	return tests
}

// classes groups the values of a field that none of some atoms tells apart.
func (l *lowering) classes(field string, atoms []*formula.Expr) (classes [][]string) {
	if slices.ContainsFunc(atoms, func(atom *formula.Expr) bool { return atom.Op != formula.OpIn }) {
		l.listed(field)
	}
	numbers := map[string]int{}
	for _, value := range l.letters.Field(field).Values {
		l.meter.Work(len(atoms))
		var outcomes []byte
		for _, atom := range atoms {
			switch {
			case atom.Op != formula.OpIn && atom.Op != formula.OpBound:
				outcomes = append(outcomes, value...)
			case atom.HoldsOfValue(value):
				outcomes = append(outcomes, 'y')
			default:
				outcomes = append(outcomes, 'n')
			}
		}
		if _, known := numbers[string(outcomes)]; !known {
			numbers[string(outcomes)], classes = len(classes), append(classes, nil)
		}
		class := &classes[numbers[string(outcomes)]]
		*class = append(*class, value)
	}
	return classes
}
