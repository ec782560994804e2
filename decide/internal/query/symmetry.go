package query

// Symmetry. If swapping the words of two tracks never changes a query, a search may
// ask for them in order. The skeleton and the search for short words both do.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
)

// interchangeable returns the classes of tracks whose words can be sorted.
func (q *Query) interchangeable() [][]formula.Track {
	if q.classes != nil {
		return q.classes
	}
	// Each rule gets tracks of its own for its universal variables.
	whole, unused := []*formula.Expr{q.given}, formula.Track(q.tracks)
	for _, r := range q.rules {
		tracks := slices.Clone(r.bound)
		for ; len(tracks) < len(r.Prefix); unused++ {
			tracks = append(tracks, unused)
		}
		whole = append(whole, q.formulas.Rename(r.node, tracks))
	}
	q.classes = q.formulas.Interchangeable(q.formulas.And(whole...), formula.FirstTracks(q.tracks))
	return q.classes
}

// sortingFields returns the fields by which words are sorted: those that given
// reads, and first those on which it wants two words to differ, as it is those
// whose values can run out.
func (q *Query) sortingFields() (fields []int) {
	letters := q.formulas.Letters()
	const (
		unread = iota
		read
		differing
	)
	uses := make([]int, len(letters.Fields))
	mark := func(atom *formula.Expr, use int) {
		for _, name := range atom.Fields() {
			field, _ := letters.Index(name)
			uses[field] = max(uses[field], use)
		}
	}
	formula.Walk([]*formula.Expr{q.given}, func(n *formula.Expr) {
		q.meter.Work(4)
		positive, negated := n.Unsigned()
		switch {
		case n.Op == formula.OpState, n.Op == formula.OpSameLetter:
			for field := range uses {
				uses[field] = max(uses[field], read)
			}
		case n.IsAtom():
			mark(n, read)
		case negated && positive.ReadsOther():
			mark(positive, differing)
		case negated && positive.Op == formula.OpIff:
			mark(positive.Args[0], differing)
		}
	})
	for field, use := range uses {
		if use != unread {
			fields = append(fields, field)
		}
	}
	slices.SortStableFunc(fields, func(f, g int) int { return uses[g] - uses[f] })
	return fields
}
