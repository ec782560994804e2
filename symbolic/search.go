package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/table"
)

// searchTuples explores on the fly the product of Accept with the subsets of
// Reject, keeping only minimal subsets (De Wulf, Doyen, Henzinger and Raskin's
// antichains). Small subsets go first, since they subsume most; among equals,
// and for Shortest, it is breadth first. Legality adds no states: each state
// carries a BDD of the padding patterns that its next letter may have.
func (s *Space) searchTuples(goal Goal) (words [][]alphabet.Code, found bool) {
	x := &search{Space: s, goal: goal, reject: s.rejecter(goal), found: none}
	x.seen = antichains{search: x, marks: make([]uint32, len(x.reject.nfa.Edges))}
	x.allPadding = s.allEnded(goal.Tracks)
	x.noPadding = bdd.True
	for _, level := range s.paddingUpwards(Tracks(s.layout.tracks)) {
		x.noPadding = s.bdd.Branch(level, x.noPadding, bdd.False)
	}
	if x.reject.initial == x.reject.everything {
		return nil, false
	}
	x.scratch = make([]state, len(goal.Accept))
	x.start(0)
	for v := x.waiting.pop(); v != none && x.found == none; v = x.waiting.pop() {
		if x.visits[v].expanded = true; !x.seen.subsumed(x.visits[v]) {
			letters := x.visits[v].allowed
			if len(goal.Accept) > 1 { // or their product would be taken on hopeless letters too
				letters = x.reject.hopeful(x.visits[v].set, letters)
			}
			x.expand(v, 0, letters)
		}
	}
	if x.found == none {
		return nil, false
	}
	return x.witness(), true
}

type search struct {
	*Space
	goal                  Goal
	reject                *rejecter
	allPadding, noPadding bdd.Node

	tuples   table.Lists[state] // of states of Accept
	scratch  []state
	visits   []visit
	waiting  queue
	arrivals []arrival
	seen     antichains
	found    int32
}

// A visit is a state of the search, as first reached at some depth with some
// new padding patterns.
type visit struct {
	tuple       int32
	set         subset
	depth       int32
	allowed     bdd.Node // letters that keep the ended tracks ended, for some way here
	lastArrival int32
	expanded    bool
}

type arrival struct {
	from     int32
	letters  bdd.Node
	previous int32
}

func (x *search) start(component int) {
	if component == len(x.scratch) {
		x.arrive(x.reject.initial, x.allEnded(x.goal.Ended), arrival{from: none})
		return
	}
	for _, q := range x.goal.Accept[component].Initial {
		x.scratch[component] = q
		x.start(component + 1)
	}
}

// expand chooses a transition for each automaton of Accept, from component on.
func (x *search) expand(v int32, component int, letters bdd.Node) {
	if letters == bdd.False || letters == x.allPadding || x.found != none {
		return
	}
	if component == len(x.scratch) {
		for _, p := range x.reject.split(x.visits[v].set, x.bdd.Without(letters, x.allPadding)) {
			x.arrive(p.to, x.allowedAfter(p.letters), arrival{from: v, letters: p.letters})
		}
		return
	}
	edges := x.goal.Accept[component].Edges[x.tuples.At(x.visits[v].tuple)[component]]
	x.meter.Work(len(edges))
	for _, e := range edges {
		x.scratch[component] = e.To
		x.expand(v, component+1, x.bdd.And(letters, e.Guard))
	}
}

// allowedAfter returns the letters that may follow one of letters: those with
// padding on at least the same tracks.
func (x *search) allowedAfter(letters bdd.Node) bdd.Node {
	if x.bdd.Intersects(letters, x.noPadding) {
		return bdd.True
	}
	if s := x.Space; s.stayEnded == nil {
		s.stayEnded = s.bdd.NewRewriter(func(level bdd.Level, low, high bdd.Node) bdd.Node {
			if s.layout.bits[level].field == paddingBit {
				return s.bdd.Branch(level, low, s.bdd.Or(low, high))
			}
			return s.bdd.Or(low, high)
		})
	}
	return x.stayEnded.Apply(letters)
}

// arrive records a way to the tuple in scratch together with set.
func (x *search) arrive(set subset, allowed bdd.Node, by arrival) {
	if x.found != none {
		return
	}
	tuple, _ := x.tuples.Intern(x.scratch)
	next := visit{tuple: tuple, set: set, allowed: allowed, lastArrival: none}
	if by.from != none {
		next.depth = x.visits[by.from].depth + 1
	}
	v, isNews := x.seen.admit(next)
	if !isNews {
		return
	}
	if int(v) == len(x.visits) {
		x.visits = append(x.visits, next)
		x.meter.State(len(x.visits))
		if x.goal.Shortest {
			x.waiting.push(v, 0)
		} else {
			x.waiting.push(v, len(x.reject.sets.At(int32(set))))
		}
	}
	here := &x.visits[v]
	by.previous, here.lastArrival = here.lastArrival, int32(len(x.arrivals))
	here.allowed, x.arrivals = x.bdd.Or(here.allowed, allowed), append(x.arrivals, by)

	for i, q := range x.scratch {
		if !x.goal.Accept[i].Accepting[q] {
			return
		}
	}
	if !x.reject.accepting[set] {
		x.found = v
	}
}

// witness picks letters from the last to the first. A track that has a letter
// at some position must have one at every position before it.
func (x *search) witness() [][]alphabet.Code {
	words := make([][]alphabet.Code, len(x.goal.Tracks))
	running := make([]bool, x.layout.tracks)
	mustRun := func(level bdd.Level) bool {
		b := x.layout.bits[level]
		return b.field == paddingBit && running[b.track]
	}
	for v := x.visits[x.found]; v.depth > 0; {
		by := x.arrivals[v.lastArrival]
		set, ok := x.bdd.Pick(by.letters, mustRun)
		for !ok {
			by = x.arrivals[by.previous]
			set, ok = x.bdd.Pick(by.letters, mustRun)
		}
		for _, t := range x.goal.Tracks {
			if x.goal.Shortest && !running[t] {
				letters := x.bdd.And(by.letters, x.ended(t))
				if shorter, ok := x.bdd.Pick(letters, mustRun); ok {
					set, by.letters = shorter, letters
				}
			}
		}
		tuple := x.layout.decode(set)
		for i, t := range x.goal.Tracks {
			if running[t] = tuple[t] != nil; running[t] {
				words[i] = append(words[i], tuple[t])
			}
		}
		v = x.visits[by.from]
	}
	for _, word := range words {
		slices.Reverse(word)
	}
	return words
}
