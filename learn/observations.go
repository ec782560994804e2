package learn

// The states come from Angluin's L*, on the zips whose set of words belongs. As in
// Argyros and D'Antoni's MAT*, the table has no row for each letter: it answers the
// questions that each state's diagram asks about single letters.
//
// Illegal zips may go either way, so a state also serves after more tracks have ended
// than in its prefix. That saves the 2^k states that only know which have.

import (
	"cmp"
	"slices"
)

// mostListed is the letters that each state tries unprompted: all tuples if they are no
// more, and else those with one bit set. Each spares an equivalence query if it matters.
// It covers five tracks of two letters, and two tracks of sixteen.
const mostListed = 300

// A cell says whether a prefix followed by a suffix belongs.
type cell byte

const (
	illegal cell = iota
	rejected
	accepted
)

type state struct {
	prefix zip
	// last has padding on the tracks that have ended in prefix.
	last tuple
	row  []cell
	// rows has the row after each letter that was asked about, as far as it is filled.
	rows map[tuple][]cell

	// The rest holds until the table gets a new suffix.
	successors map[tuple]*state
	diagram    *diagram
	// checked counts the listed letters and samples on which diagram is known to be right.
	checked int
	// edges is nil from when diagram changes until it is read again.
	edges []edge
}

func (q *state) accepting() bool { return q.row[0] == accepted }

// looksDead reports whether q accepts no suffix. Such a state takes illegal zips to be
// rejected, so it can serve wherever its row fits, and it has few letters to try.
func (q *state) looksDead() bool { return !slices.Contains(q.row, accepted) }

type observations struct {
	*tupleAlphabet
	oracle *oracle

	// states start with the initial one. Those that have ended fewer tracks serve
	// in more places, so they are preferred.
	states   []*state
	suffixes []zip
	// Each state tries the letters that are listed, and the samples, which have corrected
	// some diagram. What tells one state's successors apart often does so for another's.
	listed, samples []sample
	listsAll        bool
}

type sample struct {
	tuple tuple
	bits  bits
}

func newObservations(o *oracle) *observations {
	t := &observations{oracle: o, suffixes: []zip{{}}}
	t.useTracks(1)
	t.addState(nil)
	return t
}

func (t *observations) useTracks(tracks int) {
	t.tupleAlphabet, t.listed = newTupleAlphabet(t.oracle.lexicon, tracks), nil
	letters := t.list(mostListed)
	t.listsAll = letters != nil
	if !t.listsAll {
		letters = t.units(mostListed)
	}
	for _, a := range letters {
		t.listed = append(t.listed, sample{a, t.encode(a)})
	}
}

func (t *observations) addState(prefix zip) *state {
	t.meter.State(len(t.states) + 1)
	q := &state{prefix: prefix, rows: map[tuple][]cell{}}
	if len(prefix) > 0 {
		q.last = prefix[len(prefix)-1]
	} else {
		q.last = t.tuple(slices.Repeat([]letter{t.nthLetter(0)}, t.tracks))
	}
	t.states = append(t.states, q)
	t.restart(q)
	return q
}

// restart forgets what depended on the suffixes. The samples soon teach it again.
func (t *observations) restart(q *state) {
	q.row = t.filled(q.row, q.last, q.prefix, nil)
	q.successors, q.checked, q.edges = map[tuple]*state{}, 0, nil
	q.diagram = newDiagram(t.meter, len(t.layout.Bits), func(a bits) *state { return t.successor(q, t.decode(a)) })
}

func (t *observations) restartAll() {
	running := func(q *state) (count int) {
		for _, l := range t.at(q.last) {
			if l != padding {
				count++
			}
		}
		return count
	}
	slices.SortStableFunc(t.states, func(p, q *state) int { return cmp.Compare(running(q), running(p)) })
	for _, q := range t.states {
		t.restart(q)
	}
}

// belongs reports whether parts make a legal zip whose set of words belongs.
func (t *observations) belongs(parts ...zip) bool {
	var before zip
	for _, part := range parts {
		if len(part) == 0 {
			continue
		} else if len(before) > 0 && !t.mayFollow(before[len(before)-1], part[0]) {
			return false
		}
		before = part
	}
	return t.oracle.member(newSet(t.unzip(parts...)))
}

// filled completes the row of a prefix and a step, which end in the letter last.
func (t *observations) filled(row []cell, last tuple, prefix, step zip) []cell {
	for _, suffix := range t.suffixes[len(row):] {
		switch {
		case len(suffix) > 0 && !t.mayFollow(last, suffix[0]):
			row = append(row, illegal)
		case t.belongs(prefix, step, suffix):
			row = append(row, accepted)
		default:
			row = append(row, rejected)
		}
	}
	return row
}

// mayLead reports whether the table allows a transition.
func (t *observations) mayLead(from *state, a tuple, to *state) bool {
	t.meter.Work(2)
	row := from.rows[a]
	if len(row) < len(t.suffixes) {
		row = t.filled(row, a, from.prefix, zip{a})
		from.rows[a] = row
	}
	for i, c := range row {
		if c != illegal && (c == accepted) != (to.row[i] == accepted) {
			return false
		}
	}
	return t.mayFollow(to.last, a) || to.looksDead()
}

// successor returns the first state to which a may lead, which is new if need be.
func (t *observations) successor(q *state, a tuple) *state {
	if !q.looksDead() {
		a = t.following(q.last, a)
	}
	if t.allPadding(a) {
		return q
	}
	if q.successors[a] == nil {
		if i := slices.IndexFunc(t.states, func(to *state) bool { return t.mayLead(q, a, to) }); i >= 0 {
			q.successors[a] = t.states[i]
		} else {
			q.successors[a] = t.addState(slices.Concat(q.prefix, zip{a}))
		}
	}
	return q.successors[a]
}

// misleads reports whether the diagram of q contradicts the table on a sample.
func (t *observations) misleads(q *state, s sample) bool {
	return (q.looksDead() || t.mayFollow(q.last, s.tuple)) && !t.mayLead(q, s.tuple, q.diagram.guess(s.bits))
}

// teach refines the diagram of q until it is right on a sample.
func (t *observations) teach(q *state, s sample) {
	for t.misleads(q, s) {
		q.diagram.refine(s.bits)
	}
	q.checked, q.edges = 0, nil
	if !slices.ContainsFunc(t.samples, func(known sample) bool { return known.tuple == s.tuple }) {
		t.samples = append(t.samples, s)
	}
}

// settle makes the diagram of q right on the listed letters and on the samples. A new
// node can change what was checked before it, so a pass must find nothing.
func (t *observations) settle(q *state) {
	for q.checked < len(t.listed)+len(t.samples) {
		from := q.checked
		q.checked = len(t.listed) + len(t.samples)
		for _, s := range slices.Concat(t.listed, t.samples)[from:] {
			if t.misleads(q, s) {
				t.teach(q, s)
			}
		}
	}
}

// lift repeats the last track until there are so many. Every zip keeps its set
// of words, so the states stay distinct and no answer is lost.
func (t *observations) lift(tracks int) {
	narrow := t.tupleAlphabet
	t.useTracks(tracks)
	lifted := func(a tuple) tuple { return t.tuple(repeatLast(narrow.at(a), tracks)) }
	liftAll := func(z zip) {
		for i, a := range z {
			z[i] = lifted(a)
		}
	}
	for _, suffix := range t.suffixes {
		liftAll(suffix)
	}
	for i, s := range t.samples {
		a := lifted(s.tuple)
		t.samples[i] = sample{a, t.encode(a)}
	}
	for _, q := range t.states {
		liftAll(q.prefix)
		q.last, q.rows = lifted(q.last), map[tuple][]cell{}
	}
	t.restartAll()
}

// repeatLast returns n items.
func repeatLast[T any](items []T, n int) []T {
	return slices.Concat(items, slices.Repeat(items[len(items)-1:], n-len(items)))
}

// correct refines the table until its automaton is right about the zip of words.
func (t *observations) correct(words []word) {
	z := t.zip(words)
	for truth := t.belongs(z); ; {
		run := t.run(z)
		if run[len(z)].accepting() == truth {
			return
		}
		// As Rivest and Schapire showed, binary search finds a step at which replacing
		// the prefix by that of its state changes the answer.
		i := lastBeforeChange(len(z), func(i int) bool { return t.belongs(run[i].prefix, z[i:]) == truth })
		t.suffixes = append(t.suffixes, slices.Clone(z[i+1:]))
		t.restartAll()
	}
}

// run returns the states that z visits, having corrected each step that the table
// does not allow.
func (t *observations) run(z zip) []*state {
	run := []*state{t.states[0]}
	for _, a := range z {
		q, s := run[len(run)-1], sample{a, t.encode(a)}
		t.settle(q)
		if t.misleads(q, s) {
			t.teach(q, s)
		}
		run = append(run, q.diagram.guess(s.bits))
	}
	return run
}
