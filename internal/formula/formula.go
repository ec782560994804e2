// Package formula has the one type, Expr, for conditions on tuple letters (guards)
// and for the temporal formulas over them.
//
// The functions of this file build a formula as it was written, which is how it is
// printed again. A Table turns any formula into negation normal form, in which equal
// parts are one pointer and each knows some Facts. The engines read that form, and
// learn what a temporal operator means from the list in operators.go.
//
// Fields and values go by name, so a formula means the same over any ordering or
// extension of its alphabet.
package formula

// Track is the position of a variable in a prefix, and of a letter in a tuple.
type Track int32

// FirstTracks returns the tracks 0 to n-1.
func FirstTracks(n int) []Track {
	tracks := make([]Track, n)
	for t := range tracks {
		tracks[t] = Track(t)
	}
	return tracks
}

// Expr is an immutable formula. Subformulas may be shared, so a walk must
// remember where it has been.
type Expr struct {
	Op Op
	// Temporal means that it reads more than the present letter.
	Temporal bool
	// Past means that it reads earlier ones, so its value does not follow from the rest of the zip.
	Past bool
	// HasPart means that an OpPart occurs in it.
	HasPart bool
	// AsProposition means that an OpIn was written as a bare proposition.
	AsProposition bool
	Track, Other  Track
	// Depth is the length of the longest path down to an atom.
	Depth  int32
	Field  string
	Values []string
	Args   []*Expr
	// Comparison is set in OpSameText, OpBound, OpCompare and OpSum, and nil elsewhere.
	*Comparison
	// Part is set in an OpPart.
	Part *Part
	// Facts are set in a formula that a Table made, and nil elsewhere.
	*Facts
}

// Unsigned returns what e negates, or else e.
func (e *Expr) Unsigned() (positive *Expr, negated bool) {
	if e.Op == OpNot {
		return e.Args[0], true
	}
	return e, false
}

// IsConstant reports whether e is true or false.
func (e *Expr) IsConstant() bool { return e.Op == OpFalse || e.Op == OpTrue }

// IsAtom reports whether e reads a track and has no arguments.
func (e *Expr) IsAtom() bool { return OpEnded <= e.Op && e.Op <= OpTerm }

// ReadsOther reports whether e is an atom that reads Other as well as Track.
func (e *Expr) ReadsOther() bool {
	return e.IsAtom() && e.Op >= OpSame && e.Op != OpBound && e.Op != OpTerm
}

// TracksRead returns those of an atom.
func (e *Expr) TracksRead() []Track {
	if e.ReadsOther() {
		return []Track{e.Track, e.Other}
	}
	return []Track{e.Track}
}

// ReadsOnly reports whether an atom reads only tracks below the given number.
func (e *Expr) ReadsOnly(tracks int) bool {
	return min(e.Track, e.Other) >= 0 && int(max(e.Track, e.Other)) < tracks
}

// Fields returns the fields that an atom names: that on Track, and then that on
// Other if it reads one.
func (e *Expr) Fields() []string {
	switch e.Op {
	case OpIn, OpBound, OpTerm:
		return []string{e.Field}
	case OpSame:
		return []string{e.Field, e.Field}
	case OpSameText, OpCompare:
		return []string{e.Field, e.OtherField}
	}
	return nil
}

// The constants. Constructors fold them away, so they can be compared by
// pointer.
var (
	False = &Expr{Op: OpFalse}
	True  = &Expr{Op: OpTrue}
)

// Ended holds when t has padding.
func Ended(t Track) *Expr { return &Expr{Op: OpEnded, Track: t} }

// In holds when t has a letter whose field is one of values.
func In(t Track, field string, values ...string) *Expr {
	if len(values) == 0 {
		return False
	}
	return &Expr{Op: OpIn, Track: t, Field: field, Values: values}
}

// Same holds when two tracks agree on a field or have both ended.
func Same(t, other Track, field string) *Expr {
	return &Expr{Op: OpSame, Track: t, Other: other, Field: field}
}

// SameLetter holds when two tracks have one letter or have both ended.
func SameLetter(t, other Track) *Expr { return &Expr{Op: OpSameLetter, Track: t, Other: other} }

func compound(op Op, args ...*Expr) *Expr {
	e := &Expr{Op: op, Args: args, Temporal: op.IsTemporal(), Past: op.Step() < 0, HasPart: op == OpPart}
	for _, arg := range args {
		e.Temporal, e.Past = e.Temporal || arg.Temporal, e.Past || arg.Past
		e.HasPart, e.Depth = e.HasPart || arg.HasPart, max(e.Depth, arg.Depth+1)
	}
	return e
}

// Not negates e.
func Not(e *Expr) *Expr {
	switch e.Op {
	case OpFalse:
		return True
	case OpTrue:
		return False
	case OpNot:
		return e.Args[0]
	}
	return compound(OpNot, e)
}

// Signed returns e or, if negated, its negation.
func Signed(e *Expr, negated bool) *Expr {
	if negated {
		return Not(e)
	}
	return e
}

// Constant returns True or False.
func Constant(value bool) *Expr { return Signed(False, value) }

// And holds when all of args do.
func And(args ...*Expr) *Expr { return junction(OpAnd, True, False, args) }

// Or holds when one of args does.
func Or(args ...*Expr) *Expr { return junction(OpOr, False, True, args) }

func junction(op Op, neutral, absorbing *Expr, args []*Expr) *Expr {
	kept := make([]*Expr, 0, len(args))
	for _, arg := range args {
		if arg == absorbing {
			return absorbing
		}
		if arg != neutral {
			kept = append(kept, arg)
		}
	}
	switch len(kept) {
	case 0:
		return neutral
	case 1:
		return kept[0]
	}
	return compound(op, kept...)
}

// Implies holds unless a does and b does not.
func Implies(a, b *Expr) *Expr { return Or(Not(a), b) }

// Iff holds when a and b agree.
func Iff(a, b *Expr) *Expr { return compound(OpIff, a, b) }

// Ite is then where condition holds, and otherwise elsewhere.
func Ite(condition, then, otherwise *Expr) *Expr {
	switch {
	case then == True:
		return Or(condition, otherwise)
	case then == False:
		return And(Not(condition), otherwise)
	case otherwise == True:
		return Or(Not(condition), then)
	case otherwise == False:
		return And(condition, then)
	}
	return compound(OpIte, condition, then, otherwise)
}

// Temporal applies a temporal operator to as many arguments as it takes.
func Temporal(op Op, args ...*Expr) *Expr { return compound(op, args...) }

// Next needs a next position, and e there.
func Next(e *Expr) *Expr { return compound(OpNext, e) }

// WeakNext needs e at the next position if there is one.
func WeakNext(e *Expr) *Expr { return compound(OpWeakNext, e) }

// Until needs goal at some position, and hold at all before it.
func Until(hold, goal *Expr) *Expr { return compound(OpUntil, hold, goal) }

// Release needs hold up to and including the first position of trigger, or to
// the end.
func Release(trigger, hold *Expr) *Expr { return compound(OpRelease, trigger, hold) }

// Eventually needs e at some position.
func Eventually(e *Expr) *Expr { return Until(True, e) }

// Always needs e at every position.
func Always(e *Expr) *Expr { return Release(False, e) }

// Atoms returns those of roots, once each.
func Atoms(roots ...*Expr) (atoms []*Expr) {
	Walk(roots, func(e *Expr) {
		if e.IsAtom() {
			atoms = append(atoms, e)
		}
	})
	return atoms
}

// Walk visits once each subexpression of roots, arguments first.
func Walk(roots []*Expr, visit func(*Expr)) {
	seen := map[*Expr]bool{}
	var walk func(*Expr)
	walk = func(e *Expr) {
		if !seen[e] {
			seen[e] = true
			for _, arg := range e.Args {
				walk(arg)
			}
			visit(e)
		}
	}
	for _, root := range roots {
		walk(root)
	}
}
