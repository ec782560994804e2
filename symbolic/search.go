package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/table"
)

// searchTuples explores on the fly the product of Accept with the subsets of
// Reject, keeping only minimal subsets (De Wulf, Doyen, Henzinger and Raskin's
// antichains). Small subsets go first, since they subsume most; among equals,
// and for Shortest, it is breadth first. Legality adds no states: each state
// carries a BDD of the padding patterns that its next letter may have.
func (s *Space) searchTuples(goal Goal) (words [][]alphabet.Code, found bool) {
	x := &search{Space: s, goal: goal, reject: s.rejecter(goal), found: None}
	x.seen = antichains{search: x, marks: make([]uint32, len(x.reject.NFA.Edges))}
	x.allPadding = s.AllEnded(goal.Tracks)
	x.noPadding = bdd.True
	for _, level := range s.paddingUpwards(formula.FirstTracks(s.Layout.tracks)) {
		x.noPadding = s.BDD.Branch(level, x.noPadding, bdd.False)
	}
	if x.reject.Initial == x.reject.Everything {
		return nil, false
	}
	x.scratch = make([]State, len(goal.Accept))
	x.start(0)
	for v := x.waiting.pop(); v != None && x.found == None; v = x.waiting.pop() {
		x.visits[v].expanded = true
		if !x.seen.subsumed(x.visits[v]) {
			letters := x.visits[v].allowed
			if len(goal.Accept) > 1 { // or their product would be taken on hopeless letters too
				letters = x.reject.hopeful(x.visits[v].set, letters)
			}
			x.expand(v, 0, letters)
		}
	}
	if x.found == None {
		return nil, false
	}
	return x.witness(), true
}

type search struct {
	*Space
	goal                  Goal
	reject                *rejecter
	allPadding, noPadding bdd.Node

	tuples   table.Lists[State] // of states of Accept
	scratch  []State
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
	set         Subset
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
		x.arrive(x.reject.Initial, bdd.True, arrival{from: None})
		return
	}
	for _, q := range x.goal.Accept[component].Initial {
		x.scratch[component] = q
		x.start(component + 1)
	}
}

// expand chooses a transition for each automaton of Accept, from component on.
func (x *search) expand(v int32, component int, letters bdd.Node) {
	if letters == bdd.False || letters == x.allPadding || x.found != None {
		return
	}
	if component == len(x.scratch) {
		for _, p := range x.reject.split(x.visits[v].set, x.BDD.Without(letters, x.allPadding)) {
			x.arrive(p.to, x.allowedAfter(p.letters), arrival{from: v, letters: p.letters})
		}
		return
	}
	edges := x.goal.Accept[component].Edges[x.tuples.At(x.visits[v].tuple)[component]]
	x.Meter.Work(len(edges))
	for _, e := range edges {
		x.scratch[component] = e.To
		x.expand(v, component+1, x.BDD.And(letters, e.Guard))
	}
}

// allowedAfter returns the letters that may follow one of letters: those with
// padding on at least the same tracks.
func (x *search) allowedAfter(letters bdd.Node) bdd.Node {
	if x.BDD.Intersects(letters, x.noPadding) {
		return bdd.True
	}
	if s := x.Space; s.stayEnded == nil {
		s.stayEnded = s.BDD.NewRewriter(func(level bdd.Level, low, high bdd.Node) bdd.Node {
			if s.Layout.Bits[level].Field == PaddingBit {
				return s.BDD.Branch(level, low, s.BDD.Or(low, high))
			}
			return s.BDD.Or(low, high)
		})
	}
	return x.stayEnded.Apply(letters)
}

// arrive records a way to the tuple in scratch together with set.
func (x *search) arrive(set Subset, allowed bdd.Node, by arrival) {
	if x.found != None {
		return
	}
	tuple, _ := x.tuples.Intern(x.scratch)
	next := visit{tuple: tuple, set: set, allowed: allowed, lastArrival: None}
	if by.from != None {
		next.depth = x.visits[by.from].depth + 1
	}
	v, isNews := x.seen.admit(next)
	if !isNews {
		return
	}
	if int(v) == len(x.visits) {
		x.visits = append(x.visits, next)
		x.Meter.State(len(x.visits))
		if x.goal.Shortest {
			x.waiting.push(v, 0)
		} else {
			x.waiting.push(v, len(x.reject.Sets.At(int32(set))))
		}
	}
	here := &x.visits[v]
	by.previous, here.lastArrival = here.lastArrival, int32(len(x.arrivals))
	here.allowed, x.arrivals = x.BDD.Or(here.allowed, allowed), append(x.arrivals, by)

	for i, q := range x.scratch {
		if !x.goal.Accept[i].Accepting[q] {
			return
		}
	}
	if !x.reject.Accepting[set] {
		x.found = v
	}
}

// witness picks letters from the last to the first. A track that has a letter
// at some position must have one at every position before it.
func (x *search) witness() [][]alphabet.Code {
	words := make([][]alphabet.Code, len(x.goal.Tracks))
	running := make([]bool, x.Layout.tracks)
	mustRun := func(level bdd.Level) bool {
		b := x.Layout.Bits[level]
		return b.Field == PaddingBit && running[b.Track]
	}
	for v := x.visits[x.found]; v.depth > 0; {
		by := x.arrivals[v.lastArrival]
		set, ok := x.BDD.Pick(by.letters, mustRun)
		for !ok {
			by = x.arrivals[by.previous]
			set, ok = x.BDD.Pick(by.letters, mustRun)
		}
		for _, t := range x.goal.Tracks {
			if x.goal.Shortest && !running[t] {
				letters := x.BDD.And(by.letters, x.Ended(t))
				if shorter, ok := x.BDD.Pick(letters, mustRun); ok {
					set, by.letters = shorter, letters
				}
			}
		}
		tuple := x.Layout.Decode(set)
		for i, t := range x.goal.Tracks {
			running[t] = tuple[t] != nil
			if running[t] {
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
