package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

const (
	// What an automaton does on illegal words can make its closure far larger than
	// the result. Up to fewTracks, it is cheaper to remember which have ended.
	fewTracks = 6
	// mostNarrowTracks covers the rules about pairs and triples.
	mostNarrowTracks = 3
	// mostNarrowStates keeps small the product of one copy for each track.
	mostNarrowStates = 1000
	// narrowingPerTrack is a few milliseconds for each of those copies.
	narrowingPerTrack = 1 << 20
	// inwardsBudget is about a second, and reads all pairs of 300 variables.
	inwardsBudget = 1 << 25
)

// Canonical returns the one NFH that stands for the hyperlanguage, quantifier
// and alphabet of an NFH∀ or NFH∃. It has the fewest variables, and the minimal
// DFA for exactly the zips whose set of words is accepted. With j variables
// left, that takes up to 2^j states to tell which words have ended.
func Canonical(ctx context.Context, a *NFH) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		s := rule.MustOpen(m, a)
		s.RequireAlternationFree(m, "the canonical form")
		letters, exists := rule.SharedAlphabet(m, s).Sorted(), s.Prefix[0].Exists
		d := determinize(m, pushedInwards(m, s, letters), letters)
		if exists {
			d = d.Complement()
		}
		m.Phase("completing")
		d = narrowed(m, withoutUnreadTracks(m, d))
		if d.Layout().Tracks() <= fewTracks {
			d = d.WithoutRevivals(m)
		}
		d = fewestTracks(m, d.AllSequences(m))
		k := d.Layout().Tracks()
		d = d.Substitute(m, symbolic.FixedLayout(m, letters, k), symbolic.Tracks(k))
		if exists {
			d = d.Complement()
		}
		return rule.Seal[NFH](&rule.Rule{Alphabet: letters, Prefix: rule.Numbered(k, exists), Body: phrase.Body{DFA: d.Legal(m)}})
	})
}

// pushedInwards returns an NFH for the hyperlanguage of s, with fewer variables if
// pushing its quantifiers inwards shows how.
func pushedInwards(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet) *rule.Rule {
	if _, isDFA := s.Body.(phrase.Body); isDFA || len(s.Prefix) <= mostNarrowTracks {
		return s
	}
	m.Try(inwardsBudget, func() { s = rewrite.NewTable(m, letters).Narrow(s) })
	return s
}

func withoutUnreadTracks(m *limit.Meter, d *symbolic.DFA) *symbolic.DFA {
	read, renamed := d.TracksRead(), make([]formula.Track, d.Layout().Tracks())
	for i, t := range read {
		renamed[t] = formula.Track(i)
	}
	return d.Substitute(m, d.Layout().WithTracks(m, max(len(read), 1)), renamed)
}

// narrowed returns the automaton of an NFH∀ for the hyperlanguage of d, on up to
// three tracks if that is easy to prove. The closure of d itself can have a
// state for each way to group its tracks.
func narrowed(m *limit.Meter, d *symbolic.DFA) *symbolic.DFA {
	k, result := d.Layout().Tracks(), d
	if k <= mostNarrowTracks || d.Summary().States > mostNarrowStates {
		return d
	}
	m.Try(int64(k)*narrowingPerTrack, func() {
		for j := 1; j <= mostNarrowTracks; j++ {
			candidate := restricted(m, d, j).AllSequences(m)
			if candidate.Summary().States > mostNarrowStates {
				return
			}
			if starImplies(m, candidate, d) {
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
		repeated[t] = formula.Track(min(t, j-1))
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
