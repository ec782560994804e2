package formula

import "fmt"

// Op is the kind of a formula.
type Op uint8

// The kinds of formula.
const (
	OpFalse Op = iota
	OpTrue
	OpEnded      // Track holds padding
	OpIn         // Track holds a letter whose Field is one of Values
	OpSame       // Track and Other both hold padding, or letters that agree on Field
	OpSameText   // as OpSame, for Field on Track and a different field, OtherField, on Other
	OpBound      // Track holds a number in Field, and that has Relation to Number
	OpCompare    // Track's Field has Relation to Other's OtherField plus Number, and both are numbers
	OpSameLetter // Track and Other hold the same letter, or both padding
	OpEarlier    // the event Track comes before the event Other
	OpTerm       // in an OpSum, the number in Field on Track
	OpNot        // in a Table, only of an atom, OpRunning, OpGuard, OpIff or OpState
	OpAnd
	OpOr
	OpIff // in a Table, only of guards
	OpIte // if Args[0] then Args[1] else Args[2]; never in a Table
	OpNext
	OpWeakNext
	OpUntil
	OpRelease
	OpPrevious
	OpWeakPrevious
	OpSince
	OpTrigger
	OpPart      // a Part accepts its zip
	OpAllEvents // Args[0] holds for each event that Track can stand for
	OpAnyEvent
	OpCount // in an OpSum, the number of such events
	OpSum   // Sum, whose terms are Args, has Relation to zero

	// The rest occur only in a Table.

	OpRunning // one of Tracks has not ended
	OpGuard   // a guard that is kept as it was written
	OpState   // an automaton accepts from here
	OpForall  // only while quantifiers are pushed inwards
	OpExists

	opCount
)

// An operator is all that the engines know of a compound Op.
type operator struct {
	symbol string
	// dual is what it becomes when a negation passes through it.
	dual Op
	// step is the way in which a temporal operator looks: 1 to the next position, -1 to the one before.
	step int
	// atEnd is the value of a temporal operator when there is no position to read.
	atEnd bool
	// expansion is set for the temporal operators that are fixpoints.
	expansion *expansion
}

// An expansion says A op B by one step: B outer (A inner shift (A op B)).
type expansion struct{ outer, inner, shift Op }

var operators = [opCount]operator{
	OpAnd:    {symbol: "&", dual: OpOr},
	OpOr:     {symbol: "|", dual: OpAnd},
	OpForall: {symbol: "forall", dual: OpExists},
	OpExists: {symbol: "exists", dual: OpForall},

	OpNext:     {symbol: "X", dual: OpWeakNext, step: 1},
	OpWeakNext: {symbol: "WX", dual: OpNext, step: 1, atEnd: true},
	OpUntil:    {symbol: "U", dual: OpRelease, step: 1, expansion: &expansion{OpOr, OpAnd, OpNext}},
	OpRelease:  {symbol: "R", dual: OpUntil, step: 1, atEnd: true, expansion: &expansion{OpAnd, OpOr, OpWeakNext}},

	OpPrevious:     {symbol: "Y", dual: OpWeakPrevious, step: -1},
	OpWeakPrevious: {symbol: "Z", dual: OpPrevious, step: -1, atEnd: true},
	OpSince:        {symbol: "S", dual: OpTrigger, step: -1, expansion: &expansion{OpOr, OpAnd, OpPrevious}},
	OpTrigger:      {symbol: "T", dual: OpSince, step: -1, atEnd: true, expansion: &expansion{OpAnd, OpOr, OpWeakPrevious}},
}

// String returns the operator as it is written.
func (op Op) String() string {
	if op < opCount && operators[op].symbol != "" {
		return operators[op].symbol
	}
	return fmt.Sprintf("operator %d", op)
}

// Dual returns what op becomes when a negation passes through it.
func (op Op) Dual() Op { return operators[op].dual }

// IsTemporal reports whether op reads other positions than the present one.
func (op Op) IsTemporal() bool { return operators[op].step != 0 || op == OpState || op == OpPart }

// Step returns the way in which a temporal operator looks: 1 for the future, -1 for the past.
func (op Op) Step() int { return operators[op].step }

// IsNext reports whether op reads its argument at the next position.
func (op Op) IsNext() bool { return op.Step() > 0 && !op.IsFixpoint() }

// IsPrevious reports whether op reads its argument at the position before.
func (op Op) IsPrevious() bool { return op.Step() < 0 && !op.IsFixpoint() }

// IsFixpoint reports whether op is defined by an expansion, which Table.Unfold gives.
func (op Op) IsFixpoint() bool { return operators[op].expansion != nil }

// IsEventuality reports whether op is a fixpoint that must not be put off for ever.
// On an infinite word it needs a fairness constraint: its second argument holds, or it does not.
func (op Op) IsEventuality() bool { return op.IsFixpoint() && op.Step() > 0 && !op.AtEnd() }

// AtEnd returns the value of a temporal operator when there is no position to read.
// The second argument of a fixpoint settles it by having the other value, and the
// first by having this one.
func (op Op) AtEnd() bool { return operators[op].atEnd }

// Unexpected is what a switch panics with when it meets an operator that it does not
// know. That is a bug, and better than a verdict that ignores the operator.
func Unexpected(op Op) error { return fmt.Errorf("internal error: unexpected %v in a formula", op) }
