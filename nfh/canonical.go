package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/guard"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/symbolic"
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
		if d = withoutUnreadTracks(m, d); d.Layout().Tracks() <= fewTracks {
			d = d.WithoutRevivals(m)
		}
		d = fewestTracks(m, d.AllSequences(m))
		k := d.Layout().Tracks()
		if d = d.Substitute(m, symbolic.FixedLayout(m, letters, k), symbolic.Tracks(k)); exists {
			d = d.Complement()
		}
		return spec.Seal[NFH](&spec.Spec{Alphabet: letters, Prefix: spec.Numbered(k, exists), Body: d.Legal(m)})
	})
}

func withoutUnreadTracks(m *limit.Meter, d *symbolic.DFA) *symbolic.DFA {
	read, renamed := d.TracksRead(), make([]guard.Track, d.Layout().Tracks())
	for i, t := range read {
		renamed[t] = guard.Track(i)
	}
	return d.Substitute(m, d.Layout().WithTracks(m, max(len(read), 1)), renamed)
}

// fewestTracks takes the sequence-closed automaton of an NFH∀. Its restriction
// to j words is the only candidate with j variables, and will do if a set is
// accepted whenever all its j-tuples are.
func fewestTracks(m *limit.Meter, d *symbolic.DFA) *symbolic.DFA {
	k := d.Layout().Tracks()
	for j := 1; j < k; j++ {
		m.Round()
		repeated := symbolic.Tracks(k)
		for t := j; t < k; t++ {
			repeated[t] = guard.Track(j - 1)
		}
		restricted := d.Substitute(m, d.Layout().WithTracks(m, j), repeated)
		lifted := restricted.Substitute(m, d.Layout(), symbolic.Tracks(j)).AllPermutations(m)
		if !lifted.Intersect(m, d.Complement()).AcceptsSomeZip(m) {
			return restricted
		}
	}
	return d
}
