package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// usage is what guards say about a good variable order.
type usage struct {
	fields []fieldUse
	// Links join the fields, and the tracks, that one small condition reads.
	fieldLinks, trackLinks links
}

type fieldUse struct {
	reader           formula.Track // one more than a track that reads the field
	shared, compared bool
}

func (u *usage) record(m *limit.Meter, letters *alphabet.Alphabet, b body.Body) {
	field := func(e *formula.Expr) int32 {
		i, _ := letters.Index(e.Field)
		return int32(i)
	}
	wholeLetters := false
	formula.Walk(b.Guards(m), func(e *formula.Expr) {
		m.Work(1)
		switch e.Op {
		case formula.OpIn, formula.OpBound:
			f := &u.fields[field(e)]
			f.shared = f.shared || f.reader != 0 && f.reader != e.Track+1
			f.reader = e.Track + 1
		case formula.OpSame:
			u.fields[field(e)].compared = true
			u.trackLinks.add(int32(e.Track), int32(e.Other))
		case formula.OpCompare, formula.OpSameText:
			other, _ := letters.Index(e.OtherField)
			u.fields[field(e)].compared = u.fields[field(e)].compared || e.Track != e.Other
			u.fields[other].compared = u.fields[other].compared || e.Track != e.Other
			u.fieldLinks.add(field(e), int32(other))
			u.trackLinks.add(int32(e.Track), int32(e.Other))
		case formula.OpSameLetter:
			wholeLetters = true
			u.trackLinks.add(int32(e.Track), int32(e.Other))
		}
		atoms := nearAtoms(nil, e, 2)
		for i := 1; i < len(atoms); i++ {
			l, r := atoms[i-1], atoms[i]
			u.fieldLinks.add(field(l), field(r))
			u.trackLinks.add(int32(l.Track), int32(r.Track))
			if l.Track != r.Track {
				u.fields[field(l)].shared, u.fields[field(r)].shared = true, true
				u.fields[field(l)].compared = u.fields[field(l)].compared || e.Op == formula.OpIff
			}
		}
	})
	for i := range u.fields {
		u.fields[i].compared = u.fields[i].compared || wholeLetters
	}
}

// nearAtoms appends the tests of values that are at most so many small
// operators below e.
func nearAtoms(atoms []*formula.Expr, e *formula.Expr, distance int) []*formula.Expr {
	// A longer list is one condition for each track, and says nothing of neighbours.
	const mostOperands = 3
	switch {
	case e.Op == formula.OpIn:
		return append(atoms, e)
	case e.Op == formula.OpNot:
		return nearAtoms(atoms, e.Args[0], distance)
	case distance > 0 && len(e.Args) <= mostOperands:
		for _, arg := range e.Args {
			atoms = nearAtoms(atoms, arg, distance-1)
		}
	}
	return atoms
}

// links is an undirected graph, as pairs with the lower number first.
type links [][2]int32

func (l *links) add(a, b int32) {
	if a != b {
		*l = append(*l, [2]int32{min(a, b), max(a, b)})
	}
}

// places returns where each of n things stands. They stay in order, unless that
// is wide and following the links depth first is narrower.
func (l links) places(n int) []int {
	// A cut that remembers so many things costs at most some dozens of nodes.
	const affordable = 6
	declared := make([]int, n)
	for i := range declared {
		declared[i] = i
	}
	if n <= affordable {
		return declared
	}
	neighbours := make([][]int32, n)
	for _, link := range l {
		if a, b := link[0], link[1]; int(b) < n {
			neighbours[a], neighbours[b] = append(neighbours[a], b), append(neighbours[b], a)
		}
	}
	if width(neighbours, declared) <= affordable {
		return declared
	}
	followed, next := slices.Repeat([]int{None}, n), 0
	var visit func(int32)
	visit = func(i int32) {
		if followed[i] == None {
			followed[i], next = next, next+1
			for _, j := range neighbours[i] {
				visit(j)
			}
		}
	}
	for i := range int32(n) {
		visit(i)
	}
	if width(neighbours, followed) < width(neighbours, declared) {
		return followed
	}
	return declared
}

// width returns the most things above one cut that are linked to some below it.
// A BDD must remember them all there, so it can be exponential in that.
func width(neighbours [][]int32, places []int) (most int) {
	changes := make([]int, len(places))
	for i, place := range places {
		last := place
		for _, j := range neighbours[i] {
			last = max(last, places[j])
		}
		changes[place]++
		changes[last]--
	}
	open := 0
	for _, change := range changes {
		open += change
		most = max(most, open)
	}
	return most
}
