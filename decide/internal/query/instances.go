package query

// With m tracks, a rule with r universal variables has m^r instances, and few are
// ever needed. So a method finds words for the instances that it has, tests them
// by finite membership, and adds only what they violate.

import (
	"math"
	"slices"

	"github.com/symnfh/symnfh/decide/internal/member"
	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/symbolic/match"
)

const (
	// A part of a rule that is violated so often is likely to matter on all tracks.
	violationsBeforeAll = 3
	// mostAtOnce allows all pairs of 200 tracks, or all triples of 34.
	mostAtOnce = 40_000
	// largestAtOnce is the size of so many small instances, in operators and operands.
	largestAtOnce = 1 << 20
)

// instances are conditions on the tracks that every solution of a query meets.
type instances struct {
	*Query
	// nodes only grows, so a reader can keep its place.
	nodes      []*formula.Expr
	has        map[*formula.Expr]bool
	violations map[*formula.Expr]int // by part of a rule
}

// newInstances starts with what is given, and the first binding of each rule.
func (q *Query) newInstances() *instances {
	in := &instances{Query: q, has: map[*formula.Expr]bool{}, violations: map[*formula.Expr]int{}}
	in.add(q.given)
	for _, r := range q.rules {
		in.add(q.formulas.Rename(r.node, FirstBinding(r.bound, len(r.Prefix), q.tracks)))
	}
	return in
}

// shared returns the instances that all the unrollings of one method have in common.
func (q *Query) shared() *instances {
	if q.met == nil {
		q.met = q.newInstances()
	}
	return q.met
}

// FirstBinding gives the variables after the bound ones the following tracks, in
// order. If two operands state the same rule, this one instance of the first
// already contradicts the negation of the second.
func FirstBinding(bound []formula.Track, variables, tracks int) []formula.Track {
	binding, next := slices.Clone(bound), 0
	if len(bound) > 0 {
		next = int(slices.Max(bound)) + 1
	}
	for ; len(binding) < variables; next++ {
		binding = append(binding, formula.Track(next%tracks))
	}
	return binding
}

func (in *instances) add(n *formula.Expr) {
	for _, part := range in.formulas.Conjuncts(n) {
		if !in.has[part] {
			in.has[part], in.nodes = true, append(in.nodes, part)
		}
	}
}

// addViolated adds instances that words violate, and reports whether there are any.
func (in *instances) addViolated(words Solution) (violated bool) {
	candidate := alphabet.Collect(in.formulas.Letters(), words)
	for _, r := range in.rules {
		binding := in.violation(r, candidate)
		if binding == nil {
			continue
		}
		violated = true
		tuple := narrow.Pick(words, binding)
		for _, part := range in.formulas.Conjuncts(r.node) {
			if in.formulas.Holds(part, tuple) {
				continue
			}
			in.add(in.formulas.Rename(part, binding))
			in.add(in.formulas.Rename(part, onLatestTracks(binding, len(r.bound), candidate)))
			in.violations[part]++
			if in.violations[part] == violationsBeforeAll {
				in.addAll(part, binding, len(r.bound))
			}
		}
	}
	return violated
}

// onLatestTracks moves the universal variables to the last track with the same word.
// Where a word is on two tracks, nothing tells which of them the proof will need.
func onLatestTracks(binding []formula.Track, firstUniversal int, candidate *alphabet.Words) []formula.Track {
	latest := make([]formula.Track, len(candidate.Words))
	for t, word := range candidate.Of {
		latest[word] = formula.Track(t)
	}
	moved := slices.Clone(binding)
	for v := firstUniversal; v < len(moved); v++ {
		moved[v] = latest[candidate.Of[moved[v]]]
	}
	return moved
}

// addAll binds the universal variables of part in every way, and reports whether those
// were few enough. Otherwise it gives them different tracks in every way that matters, if
// those are few: the order of interchangeable variables does not, so a rule about any k of
// k+1 words has k+1 such instances.
func (in *instances) addAll(part *formula.Expr, binding []formula.Track, firstUniversal int) (all bool) {
	first, _ := slices.BinarySearch(part.Tracks, formula.Track(firstUniversal))
	variables, binding := part.Tracks[first:], slices.Clone(binding)
	add := func() { in.add(in.formulas.Rename(part, binding)) }
	if in.canListBindings(len(variables)) {
		everyBinding(binding, variables, in.tracks, add)
		return true
	}
	classes, size := in.formulas.Interchangeable(part, variables), 0
	formula.Walk([]*formula.Expr{part}, func(n *formula.Expr) { size += 1 + len(n.Args) })
	if countSorted(classes, in.tracks)*float64(size) <= largestAtOnce {
		sortedBindings(binding, classes, formula.FirstTracks(in.tracks), add)
	}
	return false
}

func (q *Query) canListBindings(variables int) bool {
	return math.Pow(float64(q.tracks), float64(variables)) <= mostAtOnce
}

// addEvery is addAll for each part of each rule.
func (in *instances) addEvery() (all bool) {
	all = true
	for _, r := range in.rules {
		for _, part := range in.formulas.Conjuncts(r.node) {
			all = in.addAll(part, FirstBinding(r.bound, len(r.Prefix), in.tracks), len(r.bound)) && all
		}
	}
	return all
}

// everyBinding visits binding with the given variables on each choice of tracks.
func everyBinding(binding, variables []formula.Track, tracks int, visit func()) {
	if len(variables) == 0 {
		visit()
		return
	}
	last := len(variables) - 1
	for t := range formula.Track(tracks) {
		binding[variables[last]] = t
		everyBinding(binding, variables[:last], tracks, visit)
	}
}

// sortedBindings visits binding with the variables of classes on different ones of the free
// tracks, which ascend within each class.
func sortedBindings(binding []formula.Track, classes [][]formula.Track, free []formula.Track, visit func()) {
	if len(classes) == 0 {
		visit()
		return
	}
	var place func(variables, candidates, passed []formula.Track)
	place = func(variables, candidates, passed []formula.Track) {
		if len(variables) == 0 {
			sortedBindings(binding, classes[1:], slices.Concat(passed, candidates), visit)
			return
		}
		for i := 0; i+len(variables) <= len(candidates); i++ {
			binding[variables[0]] = candidates[i]
			place(variables[1:], candidates[i+1:], slices.Concat(passed, candidates[:i]))
		}
	}
	place(classes[0], free, nil)
}

// countSorted counts the sortedBindings. It is infinite if the tracks are too few.
func countSorted(classes [][]formula.Track, tracks int) float64 {
	count := 1.0
	for _, class := range classes {
		for i := range class {
			if tracks == 0 {
				return math.Inf(1)
			}
			count, tracks = count*float64(tracks)/float64(i+1), tracks-1
		}
	}
	return count
}

// violation returns tracks for all the variables of r whose words violate it, or nil.
func (q *Query) violation(r universal, candidate *alphabet.Words) []formula.Track {
	leading := narrow.Pick(candidate.Of, r.bound)
	tuple := member.Violation(q.meter, r.WithBody(q.formulas.Body(r.node)), candidate, leading)
	if tuple == nil {
		return nil
	}
	binding := slices.Clone(r.bound)
	for _, word := range tuple[len(leading):] {
		binding = append(binding, formula.Track(slices.Index(candidate.Of, word)))
	}
	return binding
}

// SweepForViolation extends bound, with words of universe, to tracks on which the words of
// candidate violate c. It returns nil if there are none.
func SweepForViolation(
	c Conjunct, matcher *match.Matcher, bound []formula.Track, candidate *alphabet.Words, universe []int32,
) (extended []formula.Track) {
	box := slices.Repeat(match.Box{universe}, len(c.Prefix))
	for v, t := range bound {
		box[v] = []int32{candidate.Of[t]}
	}
	match.Sweep{Words: candidate, Accepted: c.Negated, Report: func(violating match.Box) bool {
		extended = slices.Concat(bound, EarliestTracks(candidate, violating[len(bound):]))
		return false
	}}.Run(matcher, box)
	return extended
}

// EarliestTracks picks a tuple from a box, such that bindings tend to share tracks.
func EarliestTracks(candidate *alphabet.Words, box match.Box) (tracks []formula.Track) {
	for _, words := range box {
		tracks = append(tracks, formula.Track(slices.Index(candidate.Of, slices.Min(words))))
	}
	return tracks
}
