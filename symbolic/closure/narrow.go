package closure

// Narrowing by what an automaton accepts, however it was written. An instance of a DFA
// reads some of its tracks on others. An NFH∀ implies all its instances, so if some that
// read few tracks imply it in turn, they can stand in for it.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// Narrow returns an NFH with the hyperlanguage of an NFH∀ or NFH∃ and fewer variables. It
// is not ok if it finds none. It determinizes the body, and giving up can take as long as
// a product of k copies of that, so the caller should race it or give it a budget.
func Narrow(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet) (narrow *rule.Rule, ok bool) {
	d := underForall(m, s, letters).Compacted(m)
	if d.Layout().Tracks() > fewTracks {
		if narrower, found := narrowed(m, d); found {
			d = narrower
		}
	}
	if d.Layout().Tracks() == len(s.Prefix) {
		return nil, false
	}
	if d.Layout().Tracks() <= fewTracks && isClosed(m, d) {
		d = fewestTracks(m, d)
	}
	prefix := rule.Numbered(d.Layout().Tracks(), s.Prefix[0].Exists)
	if s.Prefix[0].Exists {
		d = d.Complement()
	}
	return &rule.Rule{Alphabet: letters, Prefix: prefix, Body: phrase.Body{DFA: d}}, true
}

// narrowed returns a DFA on fewer tracks for the same NFH∀, if it finds one.
func narrowed(m *limit.Meter, d *symbolic.DFA) (*symbolic.DFA, bool) {
	narrow, _, ok := schedule.Race(m, d, []schedule.Method[*symbolic.DFA, *symbolic.DFA]{
		{Run: bySymmetry},
		{Run: byInstances, Delay: headStart},
	})
	return narrow, ok
}

func distinct(tracks []formula.Track) []formula.Track {
	return slices.Compact(slices.Sorted(slices.Values(tracks)))
}

// merged returns the instance of d that reads track t on onto[t], with the tracks that
// are left numbered from zero.
func merged(m *limit.Meter, d *symbolic.DFA, onto []formula.Track) *symbolic.DFA {
	left := distinct(onto)
	renamed := make([]formula.Track, len(onto))
	for t, to := range onto {
		i, _ := slices.BinarySearch(left, to)
		renamed[t] = formula.Track(i)
	}
	return d.Substitute(m, d.Layout().WithTracks(m, len(left)), renamed)
}

// keeping returns the instance of d in which only the first n tracks of a class differ.
func keeping(m *limit.Meter, d *symbolic.DFA, class []formula.Track, n int) *symbolic.DFA {
	onto := formula.FirstTracks(d.Layout().Tracks())
	for _, t := range class[n:] {
		onto[t] = class[n-1]
	}
	return merged(m, d, onto)
}

// without returns the instance of d that reads another word in place of that on a track.
func without(m *limit.Meter, d *symbolic.DFA, dropped, other formula.Track) *symbolic.DFA {
	onto := formula.FirstTracks(d.Layout().Tracks())
	onto[dropped] = other
	return d.Substitute(m, d.Layout(), onto)
}

// enough returns the least n for which, whenever d rejects, it still does with one of the
// first n words of a class replaced by the last. As the class is interchangeable, that can
// be repeated until n words are left. So n products settle what the binomial number of
// instances on n tracks would. If there is no such n it returns the size of the class,
// and the zips that d rejects and all those instances accept.
func enough(m *limit.Meter, d *symbolic.DFA, class []formula.Track) (n int, unexplained *symbolic.DFA) {
	last := len(class) - 1
	unexplained = d.Complement()
	for i, t := range class[:last] {
		m.Round()
		unexplained = unexplained.Intersect(m, without(m, d, t, class[last]))
		if unexplained.SomeZip(m) == nil {
			return i + 1, nil
		}
	}
	return len(class), unexplained
}

// fewestTracks takes a closed DFA. If j tracks will do, one of any j+1 words is not needed
// for a rejection, so enough is off by one at most.
func fewestTracks(m *limit.Meter, d *symbolic.DFA) *symbolic.DFA {
	k := d.Layout().Tracks()
	tracks := formula.FirstTracks(k)
	if k == 1 {
		return d
	}
	n, unexplained := enough(m, d, tracks)
	if n == k && unexplained.Intersect(m, without(m, d, tracks[k-1], 0)).SomeZip(m) == nil {
		return keeping(m, d, tracks, k-1)
	} else if n < k {
		return fewestTracks(m, keeping(m, d, tracks, n))
	}
	return d
}

// bySymmetry shrinks each class of interchangeable tracks, the largest first.
func bySymmetry(d *symbolic.DFA, m *limit.Meter) (*symbolic.DFA, bool) {
	classes := interchangeable(m, d)
	slices.SortStableFunc(classes, func(a, b []formula.Track) int { return len(b) - len(a) })
	for _, class := range classes {
		if n, _ := enough(m, d, class); n < len(class) {
			d = keeping(m, d, class, n)
			if narrower, ok := bySymmetry(d, m); ok {
				return narrower, true
			}
			return d, true
		}
	}
	return nil, false
}

// recentClasses are those that a track is compared with. Variables of one kind are
// declared in a row, or in turn with a few others, and this keeps the swaps linear.
const recentClasses = 4

// interchangeable groups the tracks that d treats alike on legal zips.
func interchangeable(m *limit.Meter, d *symbolic.DFA) (classes [][]formula.Track) {
	k := d.Layout().Tracks()
	keeps := func(permutation []formula.Track) bool { return d.Implies(m, d.Substitute(m, d.Layout(), permutation)) }
	if generators := symbolic.Generators(k); k == 1 || keeps(generators[0]) && keeps(generators[1]) {
		return [][]formula.Track{formula.FirstTracks(k)}
	}
	for _, t := range formula.FirstTracks(k) {
		recent := classes[max(len(classes)-recentClasses, 0):]
		i := slices.IndexFunc(recent, func(class []formula.Track) bool {
			swap, other := formula.FirstTracks(k), class[len(class)-1]
			swap[t], swap[other] = other, t
			return keeps(swap)
		})
		if i >= 0 {
			recent[i] = append(recent[i], t)
		} else {
			classes = append(classes, []formula.Track{t})
		}
	}
	return classes
}

// byInstances needs no symmetry, and suits chains and rings. It takes a rejected zip that
// the instances so far accept, merges its words while it stays rejected, and adds the
// instance that this gives. It gives up at a zip that needs all its words.
func byInstances(d *symbolic.DFA, m *limit.Meter) (*symbolic.DFA, bool) {
	var instances []*symbolic.DFA
	space, tracks := symbolic.NewSpace(m, d.Layout()), 1
	goal := symbolic.Goal{Tracks: formula.FirstTracks(d.Layout().Tracks()), Reject: []*symbolic.NFA{space.Edges(d)}}
	for {
		m.Round()
		words, found := space.Search(goal)
		if !found {
			break
		}
		onto := mergeWhileRejected(m, d, words)
		instance := merged(m, d, onto)
		tracks = max(tracks, instance.Layout().Tracks())
		if tracks == len(words) {
			return nil, false
		}
		instances = append(instances, instance)
		goal.Accept = append(goal.Accept, space.Factor(space.Edges(d.Substitute(m, d.Layout(), onto)), distinct(onto)))
	}
	layout := d.Layout().WithTracks(m, tracks)
	all := d.Substitute(m, layout, make([]formula.Track, d.Layout().Tracks()))
	for _, instance := range instances {
		all = all.Intersect(m, instance.Substitute(m, layout, formula.FirstTracks(instance.Layout().Tracks())))
	}
	return all, true
}

// mergeWhileRejected returns for each track one of few whose word it can take, such that
// d still rejects.
func mergeWhileRejected(m *limit.Meter, d *symbolic.DFA, words [][]alphabet.Code) (onto []formula.Track) {
	rejects := func(onto []formula.Track) bool {
		m.Work(len(onto))
		moved := make([][]alphabet.Code, len(onto))
		for t, from := range onto {
			moved[t] = words[from]
		}
		return !d.Accepts(m, moved)
	}
	tracks := formula.FirstTracks(len(words))
	onto = slices.Clone(tracks)
	for _, from := range slices.Backward(tracks) {
		for _, to := range tracks {
			if to != from && onto[to] == to && rejects(replaced(onto, from, to)) {
				onto = replaced(onto, from, to)
				break
			}
		}
	}
	// A group is best led by a track whose word is to blame. In a chain, the instances
	// then read neighbours.
	leaders, led := distinct(onto), slices.Clone(onto)
	for _, leader := range leaders {
		blamed := slices.IndexFunc(tracks, func(t formula.Track) bool {
			return onto[t] == leader && slices.ContainsFunc(leaders, func(other formula.Track) bool {
				return !rejects(slices.Replace(slices.Clone(onto), int(t), int(t)+1, other))
			})
		})
		if blamed >= 0 && rejects(replaced(led, leader, formula.Track(blamed))) {
			led = replaced(led, leader, formula.Track(blamed))
		}
	}
	return led
}

func replaced(tracks []formula.Track, from, to formula.Track) []formula.Track {
	tracks = slices.Clone(tracks)
	for i, t := range tracks {
		if t == from {
			tracks[i] = to
		}
	}
	return tracks
}
