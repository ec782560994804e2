package formula

import (
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// WithArgs returns the operator of e over other arguments, with constants folded.
func (e *Expr) WithArgs(args []*Expr) *Expr {
	switch {
	case slices.Equal(args, e.Args):
		return e
	case e.Op == OpNot:
		return Not(args[0])
	case e.Op == OpAnd:
		return And(args...)
	case e.Op == OpOr:
		return Or(args...)
	}
	changed := compound(e.Op, args...)
	changed.Track, changed.Part, changed.Past = e.Track, e.Part, changed.Past && e.Part == nil
	if e.Op == OpSum {
		comparison, sum := *e.Comparison, *e.Sum
		sum.Added, sum.Subtracted = args[:len(sum.Added)], args[len(sum.Added):]
		comparison.Sum, changed.Comparison = &sum, &comparison
	}
	return changed
}

// Rewriter returns a function that replaces each atom of an expression. What its
// arguments share, its results share.
func Rewriter(replace func(atom *Expr) *Expr) func(*Expr) *Expr {
	done := map[*Expr]*Expr{}
	var rewrite func(*Expr) *Expr
	rewrite = func(e *Expr) *Expr {
		if result, ok := done[e]; ok {
			return result
		}
		if e.IsAtom() {
			done[e] = replace(e)
			return done[e]
		}
		args := make([]*Expr, len(e.Args))
		for i, arg := range e.Args {
			args[i] = rewrite(arg)
		}
		done[e] = e.WithArgs(args)
		return done[e]
	}
	return rewrite
}

// OnTracks returns a formula without events with track i moved to tracks[i].
func OnTracks(e *Expr, tracks []Track) *Expr {
	return Rewriter(func(atom *Expr) *Expr { return atom.OnTracks(tracks) })(e)
}

// OnTracks returns an atom with track i moved to tracks[i].
func (e *Expr) OnTracks(tracks []Track) *Expr {
	moved := *e
	moved.Facts = nil
	moved.Track = tracks[e.Track]
	if e.ReadsOther() {
		moved.Other = tracks[e.Other]
	}
	return &moved
}

// AtomKey identifies an atom however it is written: x == y as y == x, x.n < y.n
// as y.n > x.n, and a set in any order.
type AtomKey struct {
	op           Op
	track, other Track
	field        string
	values       string
	right        Comparison
}

// Key returns the identity of an atom. Atoms with one key mean the same.
func (e *Expr) Key() AtomKey {
	key := AtomKey{op: e.Op, track: e.Track, other: e.Other, field: e.Field}
	switch e.Op {
	case OpIn:
		key.values = setKey(e.Values)
	case OpSame, OpSameLetter:
		key.track, key.other = min(e.Track, e.Other), max(e.Track, e.Other)
	case OpBound:
		key.right = *e.Comparison
	case OpSameText, OpCompare:
		key.right = *e.Comparison
		if e.IsMirrored() {
			key.track, key.other, key.field = e.Other, e.Track, e.OtherField
			key.right = Comparison{Relation: e.Relation.Mirrored(), OtherField: e.Field, Number: e.Number.Neg()}
		}
	}
	key.right.Place = text.Span{}
	return key
}

// IsMirrored reports whether the Key of a comparison has its sides swapped.
func (e *Expr) IsMirrored() bool {
	return e.Op != OpBound && (e.Other < e.Track || e.Other == e.Track && e.OtherField < e.Field)
}

func setKey(values []string) string {
	var key strings.Builder
	for _, value := range slices.Compact(slices.Sorted(slices.Values(values))) {
		key.WriteString(strconv.Itoa(len(value)) + ":" + value)
	}
	return key.String()
}
