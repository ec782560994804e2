package certain

// A rewritten temporal formula is read on the zip of the cases with their futures. Where it
// holds, the original does in each continuation whose zip has that position. What has to hold
// up to the end of the zip must wait for the words to end.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
)

func (s *scope) temporal(e *formula.Expr, value bool) *formula.Expr {
	op := e.Op
	if !value {
		op = op.Dual()
	}
	args := formula.Map(e.Args, func(arg *formula.Expr) *formula.Expr { return s.surely(arg, value) })
	last := args[len(args)-1]
	switch {
	case s == s.ended, op.IsPrevious(), op.Step() < 0 && op.AtEnd():
		return formula.Temporal(op, args...)
	case !op.AtEnd():
		args[len(args)-1] = formula.And(s.isPosition(), last)
		sooner := formula.Temporal(op, args...)
		if !op.IsEventuality() || len(s.rule.Prefix) == 1 {
			return sooner
		}
		// On cases that have ended it says the same as the original, for which the join may have a key.
		haveEnded := s.haveEnded(s.awaited(e)...)
		return formula.Or(formula.And(formula.Not(haveEnded), sooner), formula.And(haveEnded, s.ended.surely(e, value)))
	}
	sooner := formula.Next(last)
	if op.IsFixpoint() {
		sooner = formula.False
		if args[0] != formula.False {
			sooner = formula.Until(last, formula.And(args...))
		}
	}
	return formula.Or(sooner, formula.And(s.haveEnded(s.awaited(e)...), s.ended.surely(e, value)))
}

// part takes an automaton to have accepted once it surely is in a state that accepts all
// words, and to have rejected once it has no transition that may be taken.
func (s *scope) part(e *formula.Expr, value bool) *formula.Expr {
	frame := e.Part.Frame
	if frame == nil {
		return formula.NewPart(e.Part, s.zip, s.surely(e.Args[1], value))
	}
	guards := formula.Map(e.Args[1:], func(guard *formula.Expr) *formula.Expr {
		return withValue(formula.And(s.isPosition(), s.surely(guard, value)), value)
	})
	// Each state stays where it is past the known positions, which the last guard finds.
	sooner := &formula.Frame{Accepting: slices.Repeat([]bool{true}, len(frame.Moves))}
	if value {
		sooner.Accepting = s.acceptsAll(frame, e.Args[1:])
	}
	for q, moves := range frame.Moves {
		sooner.Moves = append(sooner.Moves, append(slices.Clip(moves), formula.Move{Guard: int32(len(guards)), To: int32(q)}))
	}
	guards = append(guards, formula.Not(s.isPosition()))
	early := formula.NewPart(&formula.Part{Frame: sooner, Initial: e.Part.Initial}, s.zip, guards...)
	return formula.Or(withValue(early, value), formula.And(s.haveEnded(s.zip...), withValue(e, value)))
}

// acceptsAll marks the states from which transitions on any letter stay in accepting ones.
func (s *scope) acceptsAll(frame *formula.Frame, guards []*formula.Expr) []bool {
	marked := slices.Clone(frame.Accepting)
	stays := func(m formula.Move) bool {
		atom, isNegated := guards[m.Guard].Unsigned()
		mayBeLonger := func(t formula.Track) bool { return t != atom.Track && s.rule.VariableOf(t) != atom.Track }
		return marked[m.To] && (atom == formula.True || isNegated && atom.Op == formula.OpEnded && !slices.ContainsFunc(s.zip, mayBeLonger))
	}
	for changed := true; changed; {
		changed = false
		for q, moves := range slices.Backward(frame.Moves) {
			s.meter.Work(1 + len(moves))
			if marked[q] && !slices.ContainsFunc(moves, stays) {
				marked[q], changed = false, true
			}
		}
	}
	return marked
}

// isPosition holds where the zip has one already.
func (s *scope) isPosition() *formula.Expr {
	var each []*formula.Expr
	for _, t := range s.zip {
		each = append(each, s.current(t).exists)
	}
	return formula.Or(each...)
}

// awaited returns the words whose end gives a temporal formula its value.
func (s *scope) awaited(e *formula.Expr) []formula.Track {
	if !s.tails(e).isSteady {
		return s.zip
	}
	var words []formula.Track
	for _, atom := range formula.Atoms(e) {
		s.meter.Work(1)
		words = append(words, slices.DeleteFunc(tracksOf(atom), func(track formula.Track) bool { return !s.isWord(track) })...)
	}
	slices.Sort(words)
	return slices.Compact(words)
}

// A tail says how a formula behaves if the zip goes on after the words that it reads.
type tail struct {
	// isSteady means that this changes its value at no position before.
	isSteady bool
	// These say which values it may have at the positions after.
	mayHold, mayFail bool
}

func (t *translator) findTail(e *formula.Expr, recur func(*formula.Expr) tail) tail {
	t.meter.Work(1 + len(e.Args))
	only := func(value bool) tail { return tail{isSteady: true, mayHold: value, mayFail: !value} }
	found := tail{isSteady: true, mayHold: true, mayFail: true}
	switch isWord := t.isWord; {
	case e.IsConstant():
		return only(e == formula.True)
	case e.IsNumeric(), e.Op == formula.OpIn:
		found.mayHold = !slices.ContainsFunc(tracksOf(e), isWord)
		return found
	case e.IsAtom():
		found.mayFail = !isWord(e.Track) || e.ReadsOther() && !isWord(e.Other)
		return found
	case e.BindsEvent():
		return found
	}
	var last tail
	allMayHold, allMayFail, oneMayHold, oneMayFail := true, true, false, false
	for _, arg := range e.Args {
		last = recur(arg)
		found.isSteady = found.isSteady && last.isSteady
		allMayHold, allMayFail = allMayHold && last.mayHold, allMayFail && last.mayFail
		oneMayHold, oneMayFail = oneMayHold || last.mayHold, oneMayFail || last.mayFail
	}
	switch {
	case e.Op == formula.OpNot:
		found.mayHold, found.mayFail = last.mayFail, last.mayHold
	case e.Op == formula.OpAnd:
		found.mayHold, found.mayFail = allMayHold, oneMayFail
	case e.Op == formula.OpOr:
		found.mayHold, found.mayFail = oneMayHold, allMayFail
	case e.Op == formula.OpSum:
		found.mayHold = allMayHold
	case e.Op.Step() > 0 && found.isSteady && last == only(e.Op.AtEnd()):
		return last
	case e.Op.Step() > 0:
		found.isSteady = false
	}
	return found
}
