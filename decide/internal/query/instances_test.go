package query

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/internal/formula"
)

func TestSortedBindingsHasOneOfEachOrbitOfDifferentTracks(t *testing.T) {
	variables := formula.FirstTracks(4)
	for _, classes := range [][][]formula.Track{{{0, 1, 2, 3}}, {{0, 2}, {1, 3}}, {{0}, {1, 2, 3}}, {{0}, {1}, {2}, {3}}} {
		for tracks := 4; tracks <= 6; tracks++ {
			var got, want []string
			binding := make([]formula.Track, len(variables))
			everyBinding(binding, variables, tracks, func() {
				isSorted := !slices.ContainsFunc(classes, func(class []formula.Track) bool {
					return !slices.IsSortedFunc(class, func(u, v formula.Track) int { return int(binding[u] - binding[v]) })
				})
				if isSorted && len(slices.Compact(slices.Sorted(slices.Values(binding)))) == len(binding) {
					want = append(want, fmt.Sprint(binding))
				}
			})
			sortedBindings(binding, classes, formula.FirstTracks(tracks), func() { got = append(got, fmt.Sprint(binding)) })
			slices.Sort(got)
			slices.Sort(want)
			if count := int(math.Round(countSorted(classes, tracks))); !slices.Equal(got, want) || count != len(want) {
				t.Errorf("%v on %d tracks: %v, counted as %d; want %v", classes, tracks, got, count, want)
			}
		}
	}
}
