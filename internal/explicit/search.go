package explicit

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/table"
)

// A visit is a state of the search: one state of each automaton that must
// accept, a set of states of those that must reject, and the tracks that ended.
type visit struct {
	tuple, set int32
	ended      uint32
	parent     int32
	by         letter
}

type search struct {
	*space
	accept []*nfa
	reject stepper

	tuples, sets table.Lists[state]
	visits       []visit
	seen         table.Map
	minimal      [][]int32 // the visits, by tuple
	tuple        []state
	found        bool
}

// search returns a shortest zip that all of accept and none of reject accept,
// as a word of digits for each track. It explores breadth first and on the fly,
// and drops a visit if an earlier one has fewer states and fewer ended tracks.
func (s *space) search(accept, reject []*nfa) (words [][]int32, found bool) {
	x := &search{space: s, accept: accept, reject: stepper{nfa: union(reject...)}, tuple: make([]state, len(accept))}
	choices := make([][]move, len(accept))
	for i, a := range accept {
		for _, q := range a.Initial {
			choices[i] = append(choices[i], move{To: q})
		}
	}
	initial, _ := x.sets.Intern(slices.Sorted(slices.Values(x.reject.Initial)))
	x.arrive(choices, visit{set: initial, parent: -1})
	ended := s.endedTracks()
	cursors := make([][]move, len(accept))
	for v := 0; v < len(x.visits) && !x.found; v++ {
		from := x.visits[v]
		for i, q := range x.tuples.At(from.tuple) {
			cursors[i] = accept[i].Edges[q]
		}
		x.reject.start(x.sets.At(from.set))
		for l := letter(1); int(l) < s.size() && !x.found; l++ {
			s.meter.Work(1 + len(accept))
			l = advance(cursors, choices, l)
			if l < 0 {
				break
			} else if from.ended&^ended[l] == 0 {
				s.meter.Work(len(x.reject.cursors))
				set, _ := x.sets.Intern(x.reject.step(l))
				x.arrive(choices, visit{set: set, ended: ended[l], parent: int32(v), by: l})
			}
		}
	}
	if !x.found {
		return nil, false
	}
	words = make([][]int32, s.tracks())
	for v := x.visits[len(x.visits)-1]; v.parent >= 0; v = x.visits[v.parent] {
		for t := range words {
			if digit := s.digit(v.by, formula.Track(t)); digit > 0 {
				words[t] = append(words[t], int32(digit-1))
			}
		}
	}
	for _, word := range words {
		slices.Reverse(word)
	}
	return words, true
}

// advance finds the first letter from l on that every cursor has, or -1.
func advance(cursors, choices [][]move, l letter) letter {
	for i := 0; i < len(cursors); i++ {
		matching, rest := on(cursors[i], l)
		choices[i] = matching
		if len(matching) == 0 && len(rest) == 0 {
			return -1
		} else if len(matching) == 0 {
			l, cursors[i], i = rest[0].Guard, rest, -1
		}
	}
	for i, matching := range choices {
		_, cursors[i] = on(cursors[i], matching[0].Guard)
	}
	return l
}

func (s *space) endedTracks() []uint32 {
	s.reserve(4 * s.size())
	ended := make([]uint32, 1, s.size())
	for t := range s.tracks() {
		s.meter.Work(s.weights[t+1] / 8)
		for range s.codes {
			ended = append(ended, ended[:s.weights[t]]...)
		}
		for l := range s.weights[t] {
			ended[l] |= 1 << t
		}
	}
	return ended
}

// arrive tries each way to take one of choices for the last automata.
func (x *search) arrive(choices [][]move, v visit) {
	if len(choices) > 0 {
		for _, m := range choices[0] {
			x.tuple[len(x.tuple)-len(choices)] = m.To
			x.arrive(choices[1:], v)
		}
		return
	}
	if x.found {
		return
	}
	x.meter.Work(2)
	v.tuple, _ = x.tuples.Intern(x.tuple)
	if int(v.tuple) == len(x.minimal) {
		x.minimal = append(x.minimal, nil)
	}
	if _, again := x.seen.Get(v.tuple, v.set, int32(v.ended)); again {
		return
	}
	set := x.sets.At(v.set)
	if len(set) > 1 || v.ended != 0 {
		x.meter.Work(len(x.minimal[v.tuple]))
		for _, i := range x.minimal[v.tuple] {
			if other := x.visits[i]; other.ended&^v.ended == 0 && within(x.sets.At(other.set), set) {
				return
			}
		}
	}
	x.seen.Put(v.tuple, v.set, int32(v.ended), 0)
	x.minimal[v.tuple], x.visits = append(x.minimal[v.tuple], int32(len(x.visits))), append(x.visits, v)
	x.meter.State(len(x.visits))
	x.found = !x.reject.accepts(set)
	for i, q := range x.tuple {
		x.found = x.found && x.accept[i].Accepting[q]
	}
}

func within(smaller, bigger []state) bool {
	for len(smaller) > 0 && len(smaller) <= len(bigger) && smaller[0] >= bigger[0] {
		if smaller[0] == bigger[0] {
			smaller = smaller[1:]
		}
		bigger = bigger[1:]
	}
	return len(smaller) == 0
}
