package bounded

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/sat"
)

// Sort requires the words of tracks to be in lexicographic order, as far as they
// are unrolled. Letters are compared on the given fields, and padding is least.
//
// If the tracks are interchangeable that loses no solution, and it turns a
// pigeonhole problem, which has no short proof, into counting upwards.
func (u *Unrolling) Sort(tracks []formula.Track, fields []int) {
	u.leadingFields = fields
	for i := 1; i < len(tracks); i++ {
		u.requireNoLater(u.spelling(tracks[i-1], fields), u.spelling(tracks[i], fields))
	}
}

// SortByLeaves replaces, in a skeleton of depth 0, the order of Sort by one on the
// values of the leaves: no swap of neighbours in a class may make their list
// smaller (Crawford, Ginsberg, Luks and Roy's lex-leader). That settles a pigeonhole
// problem whose holes are not letters but opaque parts, such as other words.
func (u *Unrolling) SortByLeaves(classes [][]formula.Track) {
	u.sorted = u.circuit.Var()
	leaves := slices.Clone(u.leaves)
	slices.SortStableFunc(leaves, func(a, b *formula.Expr) int { return slices.Compare(a.Tracks, b.Tracks) })
	for _, class := range classes {
		for i := 1; i < len(class); i++ {
			u.meter.Work(len(leaves))
			var values, swapped []sat.Lit
			for _, leaf := range leaves {
				if leaf.Reads(class[i-1]) || leaf.Reads(class[i]) {
					values = append(values, u.value(leaf, 0))
					swapped = append(swapped, u.value(u.formulas.Swapped(leaf, class[i-1], class[i]), 0))
				}
			}
			u.requireNoLater(values, swapped)
		}
	}
}

func (u *Unrolling) requireNoLater(earlier, later []sat.Lit) {
	c, equalSoFar := u.circuit, sat.True
	for i, bit := range earlier {
		c.Add(u.sorted.Not(), equalSoFar.Not(), bit.Not(), later[i])
		equalSoFar = c.And(equalSoFar, c.Iff(bit, later[i]))
	}
}

// spelling returns the bits of a word, the most significant first.
func (u *Unrolling) spelling(t formula.Track, fields []int) (spelled []sat.Lit) {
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
