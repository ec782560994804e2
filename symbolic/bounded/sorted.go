package bounded

import (
	"slices"

	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/internal/spec/guard"
)

// Sort requires the words of tracks to be in lexicographic order, as far as they
// are unrolled. Letters are compared on the given fields, and padding is least.
//
// If the tracks are interchangeable that loses no solution, and it turns a
// pigeonhole problem, which has no short proof, into counting upwards.
func (u *Unrolling) Sort(tracks []guard.Track, fields []int) {
	c := u.circuit
	for i := 1; i < len(tracks); i++ {
		earlier, later, equalSoFar := u.spelling(tracks[i-1], fields), u.spelling(tracks[i], fields), sat.True
		for j, bit := range earlier {
			c.Add(equalSoFar.Not(), bit.Not(), later[j])
			equalSoFar = c.And(equalSoFar, c.Iff(bit, later[j]))
		}
	}
}

// spelling returns the bits of a word, the most significant first.
func (u *Unrolling) spelling(t guard.Track, fields []int) (spelled []sat.Lit) {
	positions := u.length
	if u.open {
		positions++
	}
	for position := range positions {
		spelled = append(spelled, u.letters.running(t, position))
		for _, field := range fields {
			for _, bit := range slices.Backward(u.letters.bits(t, position, field)) {
				spelled = append(spelled, bit)
			}
		}
	}
	return spelled
}
