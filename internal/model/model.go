// Package model is the inside of an smv.Model: a transition system with its
// modules and arrays flattened, which no engine owns.
//
// A state gives a value to every variable, inputs included. An expression can
// fail: a case with no true branch, a division by zero, or a shift that is too
// far. A conjunction is
// false if one part is false, even if another fails, and a disjunction is the
// dual. A case reads its conditions in order, and then one branch. Every other
// operator fails when an operand does.
//
// The assignment of e to x is a constraint too. It fails if e fails or offers
// a value outside the domain of x, and otherwise holds when x has a value that
// e offers.
//
//   - A state is initial when these all hold in it: Init, Invar, and the Init
//     and Always of each variable.
//   - A pair of states is a step when Trans and each variable's Next hold on the
//     pair, and Invar and each variable's Always hold in the second state.
//
// Where such a conjunction fails, for any first state or for any pair from a
// reachable state, the model has a fault.
package model

import (
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// Model is a transition system. It is immutable.
type Model struct {
	// Name is that of the file, for messages.
	Name string
	// Vars are in the order of their declarations.
	Vars    []*Var
	Defines []Define
	// Init, Invar and Fairness read one state, and Trans two. A fair run meets
	// each of Fairness infinitely often.
	Init, Invar, Trans, Fairness []*Expr

	// Words says which words the model stands for. Halt is set under Halting.
	Words Words
	Halt  *Expr

	// Automaton is set if the model stands for a word automaton. It gets its
	// variables only when it meets a question, whose fields it may lack.
	Automaton *rule.Rule
	// EmptyWord means that the empty word is one of its words.
	EmptyWord bool

	// Notes are the doubts of the reader.
	Notes []text.Note
	// Term returns what a field of a formula means in one state: a variable, a
	// define, or an expression over them in the syntax of SMV.
	Term func(field string) (*Expr, error)
	// Elements returns the indexes of a field that is an array, such as "[0][1]".
	// It is nil for a word automaton.
	Elements func(field string) []string
}

// Words is a way to read a model as a language.
type Words uint8

// The languages of a model.
const (
	Infinite Words = iota // its fair infinite runs
	Prefixes              // the nonempty prefixes of its runs
	Halting               // each run up to its first state in which Halt holds
)

// Role says how a variable was declared.
type Role uint8

// The roles of a variable.
const (
	// Plain is VAR.
	Plain Role = iota
	// Input is IVAR. It is free in every state, and is read by the step that
	// leaves that state. It does not count towards the number of states.
	Input
	// Frozen is FROZENVAR. Its Next is the variable itself.
	Frozen
	// Hidden is the bookkeeping of a word automaton or of a COMPASSION. It is no
	// part of a letter, and does not count towards the number of states.
	Hidden
)

// Var is a variable of a model.
type Var struct {
	Name string
	// Index is its position in Model.Vars, and in a State.
	Index  int
	Role   Role
	Domain Domain
	// Init, Next and Always are init(x) := e, next(x) := e and x := e. Each is
	// nil if there is none. No assignment depends on itself.
	Init, Next, Always *Assignment
}

// Assignment offers a variable one value or several.
type Assignment struct {
	// Value is the only kind of expression in which Choice may be true.
	Value *Expr
	Place Place
	// Parts are set if Value joins the assignments of several processes.
	Parts []Part
}

// Part is where a process assigns a variable, in the steps in which it is running.
type Part struct {
	Running *Expr
	Place   Place
}

// Define is a named expression over one state. Its uses share its Value.
type Define struct {
	Name  string
	Value *Expr
}

// Place is a position in the text of a model or a formula.
type Place struct {
	Source *text.Source
	Offset int
}

// Errorf returns an error that points at p.
func (p Place) Errorf(code, format string, args ...any) *text.Error {
	if p.Source == nil {
		return text.Errorf(code, format, args...)
	}
	return p.Source.ErrorAt(p.Offset, code, format, args...)
}

// State has a value for each of Model.Vars.
type State []Value

// Run is a finite run, or a lasso.
type Run struct {
	States []State
	// Loop is the index of the state that follows the last, or NoLoop.
	Loop int
}

// NoLoop is the Loop of a finite run.
const NoLoop = -1

// Sealed is all that an smv.Model has, as an unexported embedded field. Only this
// package can see inside it, so the representation is no part of the public API.
type Sealed struct{ model *Model }

func (s *Sealed) sealed() *Sealed { return s }

// handle is *smv.Model, which this package cannot import.
type handle[T any] interface {
	*T
	sealed() *Sealed
}

// Seal returns m as an smv.Model.
func Seal[T any, P handle[T]](m *Model) P {
	sealed := P(new(T))
	sealed.sealed().model = m
	return sealed
}

// Open returns the inside of an smv.Model.
func Open[T any, P handle[T]](m P) (*Model, error) {
	if m == nil || m.sealed().model == nil {
		return nil, text.Errorf(text.Invalid, "the model is nil or was never read")
	}
	return m.sealed().model, nil
}
