package shape

import "github.com/symnfh/symnfh/internal/spec/guard"

// Atom returns the node for a guard without operands.
func (t *Table) Atom(e *guard.Expr) *Node {
	return t.atomOn(e, func(track guard.Track) guard.Track { return track })
}

// atomOn is Atom on other tracks. If there is only the field f, it gives one node
// for x == y and x.f == y.f.
func (t *Table) atomOn(e *guard.Expr, to func(guard.Track) guard.Track) *Node {
	t.meter.Work(nodeCost + 4*len(e.Values))
	if e.Op == guard.OpSame && len(t.letters.Fields) == 1 {
		e = guard.SameLetter(e.Track, e.Other)
	}
	moved := *e
	moved.Track = to(e.Track)
	tracks := []guard.Track{moved.Track}
	if e.ReadsOther() {
		moved.Other = to(e.Other)
		tracks = sortedSet(append(tracks, moved.Other))
	}
	if len(tracks) == 1 && (e.Op == guard.OpSame || e.Op == guard.OpSameLetter) {
		return t.True
	}
	key := moved.Key()
	number, known := t.atoms[key]
	if !known {
		number = int32(len(t.atoms))
		t.atoms[key] = number
	}
	onPadding := guard.AtomHolds(&moved, letterAt{})
	return t.intern(Node{Kind: Atom, Atom: &moved, Tracks: tracks, Named: tracks, OnPadding: onPadding}, number)
}
