package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// Canonical returns the one NFH that stands for the hyperlanguage, quantifier
// and alphabet of an NFH∀ or NFH∃. It has the fewest variables, and the minimal
// DFA for exactly the zips whose set of words is accepted. With j variables
// left, that takes up to 2^j states to tell which words have ended.
func Canonical(ctx context.Context, a *NFH) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		s := spec.MustOpen(m, a)
		s.RequireAlternationFree(m, "the canonical form")
		letters, exists := spec.SharedAlphabet(m, s).Sorted(), s.Prefix[0].Exists
		d := determinize(m, s, letters)
		if exists {
			d = d.Complement()
		}
		m.Phase("completing")
		// What d does on illegal words can make its closure far larger than the
		// result. With few tracks it is cheaper to remember which have ended.
		const fewTracks = 6
		if d = narrowed(m, withoutUnreadTracks(m, d)); d.Layout().Tracks() <= fewTracks {
			d = d.WithoutRevivals(m)
		}
		d = fewestTracks(m, d.AllSequences(m))
		k := d.Layout().Tracks()
		if d = d.Substitute(m, symbolic.FixedLayout(m, letters, k), symbolic.Tracks(k)); exists {
			d = d.Complement()
		}
		return spec.Seal[NFH](&spec.Spec{Alphabet: letters, Prefix: spec.Numbered(k, exists), Body: phrase.Body{DFA: d.Legal(m)}})
	})
}

func withoutUnreadTracks(m *limit.Meter, d *symbolic.DFA) *symbolic.DFA {
	read, renamed := d.TracksRead(), make([]guard.Track, d.Layout().Tracks())
	for i, t := range read {
		renamed[t] = guard.Track(i)
	}
	return d.Substitute(m, d.Layout().WithTracks(m, max(len(read), 1)), renamed)
}

// narrowed returns the automaton of an NFH∀ for the hyperlanguage of d, on up to
// three tracks if that is easy to prove. The closure of d itself can have a
// state for each way to group its tracks.
func narrowed(m *limit.Meter, d *symbolic.DFA) *symbolic.DFA {
	const mostTracks, mostStates, workPerTrack = 3, 1000, 1 << 20
	k, result := d.Layout().Tracks(), d
	if k <= mostTracks || d.Summary().States > mostStates {
		return d
	}
	m.Try(int64(k)*workPerTrack, func() {
		for j := 1; j <= mostTracks; j++ {
			if candidate := restricted(m, d, j).AllSequences(m); candidate.Summary().States > mostStates {
				return
			} else if starImplies(m, candidate, d) {
				result = candidate
				return
			}
		}
	})
	return result
}

// starImplies reports whether wide accepts every zip in which narrow accepts the
// first few words together with each of the others.
func starImplies(m *limit.Meter, narrow, wide *symbolic.DFA) bool {
	space, graph := symbolic.NewSpace(m, wide.Layout()), phrase.Body{DFA: narrow}.Graph(m)
	goal := symbolic.Goal{Tracks: symbolic.Tracks(wide.Layout().Tracks()), Reject: []*symbolic.NFA{space.Edges(wide)}}
	shared := narrow.Layout().Tracks() - 1
	for _, t := range goal.Tracks[shared:] {
		tracks := append(symbolic.Tracks(shared), t)
		goal.Accept = append(goal.Accept, space.Factor(space.Instance(graph, tracks), tracks))
	}
	_, found := space.Search(goal)
	return !found
}

// restricted returns d on j tracks, the last of which stands for all the rest.
func restricted(m *limit.Meter, d *symbolic.DFA, j int) *symbolic.DFA {
	repeated := symbolic.Tracks(d.Layout().Tracks())
	for t := range repeated {
		repeated[t] = guard.Track(min(t, j-1))
	}
	return d.Substitute(m, d.Layout().WithTracks(m, j), repeated)
}

// fewestTracks takes the sequence-closed automaton of an NFH∀. Its restriction
// to j words is the only candidate with j variables, and will do if a set is
// accepted whenever all its j-tuples are.
func fewestTracks(m *limit.Meter, d *symbolic.DFA) *symbolic.DFA {
	k := d.Layout().Tracks()
	for j := 1; j < k; j++ {
		m.Round()
		candidate := restricted(m, d, j)
		lifted := candidate.Substitute(m, d.Layout(), symbolic.Tracks(j)).AllPermutations(m)
		if !lifted.Intersect(m, d.Complement()).AcceptsSomeZip(m) {
			return candidate
		}
	}
	return d
}
