package rewrite

import "github.com/symnfh/symnfh/internal/formula"

// Atom returns the node for a guard without operands.
func (t *Table) Atom(e *formula.Expr) *Node {
	return t.atomOn(e, func(track formula.Track) formula.Track { return track })
}

// atomOn is Atom on other tracks. If there is only the field f, it gives one node
// for x == y and x.f == y.f.
func (t *Table) atomOn(e *formula.Expr, to func(formula.Track) formula.Track) *Node {
	t.meter.Work(nodeCost + 4*len(e.Values))
	if e.Op == formula.OpSame && len(t.letters.Fields) == 1 {
		e = formula.SameLetter(e.Track, e.Other)
	}
	moved := *e
	moved.Track = to(e.Track)
	tracks := []formula.Track{moved.Track}
	if e.ReadsOther() {
		moved.Other = to(e.Other)
		tracks = sortedSet(append(tracks, moved.Other))
	}
	if len(tracks) == 1 && (e.Op == formula.OpSame || e.Op == formula.OpSameLetter) {
		return t.True
	}
	key := moved.Key()
	number, known := t.atoms[key]
	if !known {
		number = int32(len(t.atoms))
		t.atoms[key] = number
	}
	onPadding := formula.AtomHolds(&moved, letterAt{})
	return t.intern(Node{Kind: Atom, Atom: &moved, Tracks: tracks, Named: tracks, OnPadding: onPadding}, number)
}
