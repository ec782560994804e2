package model

import "github.com/symnfh/symnfh/internal/formula"

// Op is the kind of an expression.
type Op uint8

// The kinds of expression. The reader rewrites the rest of SMV into these.
const (
	OpConst   Op = iota // Value
	OpVar               // Var in this state
	OpNextVar           // Var in the next state

	OpNot
	OpAnd // of two or more
	OpOr  // of two or more

	OpEqual // two Booleans, or two values of which neither is Boolean
	OpLess  // two numbers, each an integer or a word

	// These take two integers, or two words of the type of the result, which wraps.
	OpAdd
	OpSubtract
	OpMultiply
	OpDivide // rounds towards zero, and fails on zero
	OpModulo // has the sign of Args[0], and fails on zero

	// These take two words of the type of the result.
	OpBitAnd
	OpBitOr
	OpBitXor
	// A shift takes a word and a number, and fails unless that is between 0 and
	// the width. To the right, a signed word is filled with its sign.
	OpShiftLeft
	OpShiftRight
	OpConcatenate // the bits of Args[0] above those of Args[1], unsigned
	// OpConvert is the number of a word in another Type: as an integer, or wrapped
	// into another word.
	OpConvert

	// OpCase has a condition, its branch, a condition, its branch, and so on.
	// It is the branch of the first true condition, and fails if there is none.
	OpCase

	OpChoice // offers all that its Args offer, and fails if one of them does
	OpRange  // offers the integers from Type.Min to Type.Max

	// OpOn is Args[0] in the state of the model on Track. Only the conditions of
	// a question have it, above every variable.
	OpOn
	// OpEnded holds when the word on Track has ended. OpOn then has no meaning.
	OpEnded
)

// Expr is an immutable, well-typed expression. Equal subexpressions of a model
// are one node, so a walk must remember where it has been.
type Expr struct {
	Op Op
	// Choice means that it may offer several values: it is OpChoice, OpRange, or
	// OpCase with such a branch. No other operator has such an argument.
	Choice bool
	// ReadsNext means that OpNextVar occurs in it.
	ReadsNext bool
	// CanFail is false if no state can make it fail.
	CanFail bool
	// Depth is the length of the longest path down to a leaf.
	Depth int32
	Track formula.Track
	Type  Type
	Value Value
	Var   *Var
	Args  []*Expr
	// Place is where it was first written, and Failure what to say when it is
	// the origin of a failure. Both are set for the operators that can fail.
	Place   Place
	Failure string
}

// Walk visits once each subexpression of roots, arguments first.
func Walk(roots []*Expr, visit func(*Expr)) {
	seen := map[*Expr]bool{}
	var walk func(*Expr)
	walk = func(e *Expr) {
		if seen[e] {
			return
		}
		seen[e] = true
		for _, arg := range e.Args {
			walk(arg)
		}
		visit(e)
	}
	for _, root := range roots {
		walk(root)
	}
}
