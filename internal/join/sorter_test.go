package join

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/internal/limit"
)

func TestSorterIsAStableSort(t *testing.T) {
	const width = 3
	random := rand.New(rand.NewPCG(1, 2))
	var s sorter
	for range 200 {
		count, sortedBy := random.IntN(600), random.IntN(width+1)
		values, want := make([]int64, count*width), make([]int32, count)
		for i := range values {
			values[i] = []int64{missing, noMost, -1, random.Int64N(300), random.Int64() - 1<<62}[random.IntN(5)]
			want[i/width] = int32(i / width)
		}
		slices.SortStableFunc(want, func(a, b int32) int { return slices.Compare(values[a*width:][:sortedBy], values[b*width:][:sortedBy]) })
		if got := s.order(limit.Unlimited(), values, width, sortedBy); !slices.Equal(got, want) {
			t.Fatalf("%v by %d of %d is in the order %v, want %v", values, sortedBy, width, got, want)
		}
	}
}
