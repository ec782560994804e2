package closure

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/symbolic"
)

// Distinguish returns words whose set is accepted by just one of two NFH∀, or nil. Both DFAs
// are closed on legal zips and code letters alike, and the first comes from Smallest.
func Distinguish(m *limit.Meter, smallest, other *symbolic.DFA) [][]alphabet.Code {
	k, j := smallest.Layout().Tracks(), other.Layout().Tracks()
	tracks := formula.FirstTracks(k)
	alike := keeping(m, smallest, tracks, min(j, k)).Widened(m, other.Layout())
	for _, pair := range [][2]*symbolic.DFA{{alike, other}, {other, alike}} {
		if words := pair[0].Intersect(m, pair[1].Complement()).SomeZip(m); words != nil {
			return words
		}
	}
	// They agree on j words. So other accepts a larger set if all its proper subsets belong.
	for n := j + 1; n <= k; n++ {
		d := keeping(m, smallest, tracks, n)
		unexplained := d.Complement()
		for t := range formula.Track(n) {
			unexplained = unexplained.Intersect(m, without(m, d, t, (t+1)%formula.Track(n)))
		}
		if words := unexplained.SomeZip(m); words != nil {
			return words
		}
	}
	return nil
}
