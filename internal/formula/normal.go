package formula

import "slices"

// From a formula as it was written to negation normal form, in three readings.

// Normal returns any formula in negation normal form. Its operators keep their
// meaning on a finite zip, and on an infinite one, where OpNext and OpWeakNext agree.
func (t *Table) Normal(e *Expr) *Expr { return t.newReader(nil, false).Read(e) }

// Skeleton is Normal, but it keeps the largest guards as they were written, in OpGuard.
// So they can be compiled and printed, but not taken apart or renamed.
func (t *Table) Skeleton(e *Expr) *Expr { return t.newReader(nil, true).Read(e) }

func (t *Table) guard(written *Expr) *Expr {
	if written.IsConstant() {
		return t.Constant(written.Op == OpTrue)
	}
	positive, negated := written.Unsigned()
	facts := Facts{Guard: positive, OnPadding: Holds(positive, allPadding{})}
	return t.Signed(t.intern(Expr{Op: OpGuard}, facts, numberOf(t.guards, positive)), negated)
}

// A Reader turns formulas into normal form. What they share, its results share.
type Reader struct {
	*Table
	Read func(*Expr) *Expr
	// running holds up to the end of the zip. It is nil unless the results are padded.
	running     *Expr
	keepsGuards bool
}

// Padded returns a Reader for formulas on the finite zip of some tracks.
//
// A zip is as long as its longest word, so a formula can depend on the length of a
// track that it never names. The padded form says so, with OpRunning, and can be read
// as if padding went on for ever. So it means the same among any further tracks, and
// each of its parts can be read on its own Tracks. This holds on legal words only.
func (t *Table) Padded(tracks []Track) *Reader { return t.newReader(t.Running(tracks...), false) }

func (t *Table) newReader(running *Expr, keepsGuards bool) *Reader {
	r := &Reader{Table: t, running: running, keepsGuards: keepsGuards}
	r.Read = Memoized(r.translate)
	return r
}

// Beyond returns e with the given value past the end of the zip.
func (r *Reader) Beyond(e *Expr, value bool) *Expr {
	switch {
	case r.running == nil, e.Steady && e.OnPadding == value:
		return e
	case value:
		return r.Or(r.Not(r.running), e)
	}
	return r.And(r.running, e)
}

func (r *Reader) translate(e *Expr, recur func(*Expr) *Expr) *Expr {
	switch {
	case e.IsConstant():
		return r.Constant(e.Op == OpTrue)
	case !e.Temporal && r.keepsGuards:
		return r.guard(e)
	case e.IsAtom():
		return r.Atom(e)
	case e.Op == OpPart:
		return r.part(e)
	}
	args := Map(e.operands(), recur)
	atEnd, last := e.Op.AtEnd(), len(args)-1
	switch {
	case r.running == nil:
	case e.Op.IsPrevious():
		// Y A can hold just after the end. It becomes "false S (running & Y A)", so that no
		// pass parts it from its bound, as one would with a plain conjunction.
		fixpoint := OpSince
		if atEnd {
			fixpoint = OpTrigger
		}
		return r.Apply(fixpoint, r.Constant(atEnd), r.Beyond(r.Apply(e.Op, args...), atEnd))
	case e.Op.Step() < 0:
		args[0], args[1] = r.Beyond(args[0], atEnd), r.Beyond(args[1], atEnd)
	case e.Op.Step() > 0:
		args[last] = r.Beyond(args[last], atEnd)
	}
	return r.Apply(e.Op, args...)
}

// operands returns the arguments of e. A junction has those of the like junctions
// within it, so that a chain of n brackets is read in time n and not n².
func (e *Expr) operands() (operands []*Expr) {
	isInner := func(arg *Expr) bool { return arg.Op == e.Op && arg.Temporal == e.Temporal }
	if e.Op != OpAnd && e.Op != OpOr || !slices.ContainsFunc(e.Args, isInner) {
		return e.Args
	}
	seen := map[*Expr]bool{}
	var gather func(*Expr)
	gather = func(junction *Expr) {
		for _, arg := range junction.Args {
			if !isInner(arg) {
				operands = append(operands, arg)
			} else if !seen[arg] {
				seen[arg] = true
				gather(arg)
			}
		}
	}
	gather(e)
	return operands
}

// Writer returns a function that says a formula of a Table with only the operators
// that can be written. It takes no quantifier.
func Writer() func(*Expr) *Expr {
	return Memoized(func(e *Expr, recur func(*Expr) *Expr) *Expr {
		switch {
		case e.IsConstant():
			return Constant(e.Op == OpTrue)
		case e.Op == OpGuard:
			return e.Guard
		case e.Op == OpRunning:
			return running(e.Tracks)
		case e.Op == OpState:
			return NewPart(&Part{Frame: e.Machine.Frame, Initial: []int32{e.State}}, e.Tracks, Map(e.Machine.Guards, recur)...)
		case e.Binder != nil:
			panic(Unexpected(e.Op))
		}
		return e.WithArgs(Map(e.Args, recur))
	})
}
