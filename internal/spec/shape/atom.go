package shape

import (
	"fmt"
	"slices"

	"github.com/symnfh/symnfh/internal/spec/guard"
)

// atoms numbers what guards test, apart from their tracks.
type atoms struct {
	numbers map[string]int32
	known   map[*guard.Expr]int32
}

func (a atoms) number(e *guard.Expr) int32 {
	id, ok := a.known[e]
	if !ok {
		key := fmt.Sprintf("%d %q %q", e.Op, e.Field, slices.Compact(slices.Sorted(slices.Values(e.Values))))
		if _, seen := a.numbers[key]; !seen {
			a.numbers[key] = int32(len(a.numbers))
		}
		id = a.numbers[key]
		a.known[e] = id
	}
	return id
}

// Atom returns the node for a guard without operands.
func (t *Table) Atom(e *guard.Expr) *Node {
	return t.atomOn(e, func(track guard.Track) guard.Track { return track })
}

// atomOn is Atom on other tracks. It gives one node for x == y and y == x and, if
// there is only the field f, for x.f == y.f.
func (t *Table) atomOn(e *guard.Expr, to func(guard.Track) guard.Track) *Node {
	if e.Op == guard.OpSame && len(t.letters.Fields) == 1 {
		e = guard.SameLetter(e.Track, e.Other)
	}
	moved := *e
	moved.Track = to(e.Track)
	tracks := []guard.Track{moved.Track}
	if e.Op == guard.OpSame || e.Op == guard.OpSameLetter {
		other := to(e.Other)
		if other == moved.Track {
			return t.True
		}
		moved.Track, moved.Other = min(moved.Track, other), max(moved.Track, other)
		tracks = []guard.Track{moved.Track, moved.Other}
	}
	n := Node{Kind: Atom, Atom: &moved, Tracks: tracks, Named: tracks, OnPadding: e.Op != guard.OpIn}
	return t.intern(n, t.atoms.number(e), int32(moved.Track), int32(moved.Other))
}
