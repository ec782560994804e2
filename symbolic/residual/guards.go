package residual

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
)

// Guards on a tuple letter in which some letters may be unknown.

// marker returns a function that lists the atoms of a guard, as read at the first
// letter or at later ones.
func (mc *Machine) marker(later bool) func(*formula.Expr) bool {
	return formula.Memoized(func(guard *formula.Expr, mark func(*formula.Expr) bool) bool {
		if guard.IsAtom() {
			mc.atomOf(guard).markRead(later)
		}
		for _, arg := range guard.Args {
			mark(arg)
		}
		return true
	})
}

// progress is Progress on a letter of which ask tells the atoms. None is asked for twice.
func (mc *Machine) progress(q State, guess Guess, ask func(*atom) truth) State {
	read := formula.Memoized(func(guard *formula.Expr, recur func(*formula.Expr) truth) truth {
		mc.meter.Work(4)
		if guard.IsAtom() {
			return ask(mc.atomOf(guard))
		}
		return mc.compound(guard, recur)
	})
	return mc.Progress(q, func(guard *formula.Expr) bool {
		answer := read(guard)
		return answer == holds || answer == unknown && guess == Optimistic
	})
}

// compound reads a guard that is no atom, in Kleene's logic of three values.
func (mc *Machine) compound(guard *formula.Expr, read func(*formula.Expr) truth) truth {
	switch guard.Op {
	case formula.OpFalse, formula.OpTrue:
		return truthOf(guard.OnPadding)
	case formula.OpNot:
		return read(guard.Args[0]).not()
	case formula.OpAnd:
		return firstOf(fails, guard.Args, read)
	case formula.OpOr:
		return firstOf(holds, guard.Args, read)
	case formula.OpRunning:
		each := make([]*formula.Expr, len(guard.Tracks))
		for i, t := range guard.Tracks {
			each[i] = mc.formulas.Running(t)
		}
		return firstOf(holds, each, read)
	case formula.OpIff:
		first, second := read(guard.Args[0]), read(guard.Args[1])
		if first == unknown || second == unknown {
			return unknown
		}
		return truthOf(first == second)
	}
	panic(formula.Unexpected(guard.Op))
}

// firstOf reads a junction up to the first argument that has the deciding truth.
func firstOf(deciding truth, args []*formula.Expr, read func(*formula.Expr) truth) truth {
	result := deciding.not()
	for _, arg := range slices.Backward(args) {
		switch read(arg) {
		case deciding:
			return deciding
		case unknown:
			result = unknown
		}
	}
	return result
}
