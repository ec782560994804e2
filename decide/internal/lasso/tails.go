package lasso

// An infinite word that ends in the first letter of the alphabet, for ever, is a finite word
// whose padding stands for that letter. So the methods for finite words can look for such
// words, with all that they know of many tracks.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
)

// HasFiniteForm reports whether FiniteForm takes e. The past does not settle where the words
// end, and a comparison of two fields has no short form for one word that has ended.
func HasFiniteForm(e *formula.Expr) bool {
	return !e.Past && !slices.ContainsFunc(formula.Atoms(e), func(atom *formula.Expr) bool {
		return atom.ReadsOther() && atom.Op != formula.OpSame && atom.Op != formula.OpSameLetter
	})
}

// A form says on finite words what a formula says on infinite ones.
type form struct {
	finite *formula.Expr
	// onTail is the value of both where all words have ended.
	onTail bool
}

// FiniteForm returns a formula that holds of finite words exactly if e holds of WithTails of them.
func FiniteForm(letters *alphabet.Alphabet, e *formula.Expr) *formula.Expr {
	return formula.Memoized(func(e *formula.Expr, recur func(*formula.Expr) form) form {
		switch {
		case e.IsConstant():
			return form{e, e.Op == formula.OpTrue}
		case e.IsAtom():
			return atomForm(letters, e)
		}
		var args []*formula.Expr
		var values []bool
		for _, arg := range e.Args {
			args, values = append(args, recur(arg).finite), append(values, recur(arg).onTail)
		}
		if e.Op.IsTemporal() {
			return temporalForm(e.Op, args, values[len(values)-1])
		}
		return form{e.WithArgs(args), connects(e.Op, values)}
	})(e).finite
}

func atomForm(letters *alphabet.Alphabet, atom *formula.Expr) form {
	if atom.Op == formula.OpEnded {
		return form{formula.False, false}
	}
	fields := letters.Fields
	if atom.Op != formula.OpSameLetter {
		i, _ := letters.Index(atom.Field)
		fields = fields[i : i+1]
	}
	if !atom.ReadsOther() {
		onTail := atom.HoldsOfValue(fields[0].Values[0])
		return form{formula.Or(atom, formula.And(formula.Constant(onTail), formula.Ended(atom.Track))), onTail}
	}
	meetsTail := func(ended, other formula.Track) *formula.Expr {
		all := []*formula.Expr{formula.Ended(ended)}
		for _, field := range fields {
			all = append(all, formula.In(other, field.Name, field.Values[0]))
		}
		return formula.And(all...)
	}
	return form{formula.Or(atom, meetsTail(atom.Track, atom.Other), meetsTail(atom.Other, atom.Track)), true}
}

// temporalForm picks the strong or the weak operator. On the tail, each has the value of its last argument.
func temporalForm(op formula.Op, args []*formula.Expr, onTail bool) form {
	switch {
	case op.AtEnd() == onTail:
		return form{formula.Temporal(op, args...), onTail}
	case op == formula.OpNext:
		return form{formula.WeakNext(args[0]), onTail}
	case op == formula.OpWeakNext:
		return form{formula.Next(args[0]), onTail}
	case op == formula.OpUntil:
		return form{formula.Release(args[1], formula.Or(args...)), onTail}
	case op == formula.OpRelease:
		return form{formula.Until(args[1], formula.And(args...)), onTail}
	}
	panic(formula.Unexpected(op))
}

func connects(op formula.Op, values []bool) bool {
	switch op {
	case formula.OpTrue, formula.OpFalse:
		return op == formula.OpTrue
	case formula.OpNot:
		return !values[0]
	case formula.OpIff:
		return values[0] == values[1]
	case formula.OpIte:
		return values[0] && values[1] || !values[0] && values[2]
	case formula.OpAnd:
		return !slices.Contains(values, false)
	case formula.OpOr:
		return slices.Contains(values, true)
	}
	panic(formula.Unexpected(op))
}

// WithTails returns the lassos that go on from finite words with the first letter.
func WithTails(letters *alphabet.Alphabet, finite [][]alphabet.Code) Words {
	var w Words
	for _, word := range finite {
		w.Loop = max(w.Loop, len(word))
	}
	tail := slices.Repeat([]alphabet.Code{make(alphabet.Code, len(letters.Fields))}, w.Loop+1)
	for _, word := range finite {
		w.Letters = append(w.Letters, slices.Concat(word, tail[len(word):]))
	}
	return w.shortened()
}
