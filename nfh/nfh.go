// Package nfh provides hyperautomata: automata that accept sets of words.
//
// An [NFH] is a prefix of quantifiers over k word variables and an underlying
// automaton that reads the k words side by side, the shorter ones padded. Get
// one from a [Builder] or from the packages nfh/syntax and nfh/mata, combine it
// here, and ask questions about it with the package decide. [Underlying] gives its
// states and transitions.
//
// Bad input gives an [*InputError]. A call that is cancelled or passes its
// [Limits] gives a [*LimitError], and leaves every NFH usable.
package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/internal/printer"
)

// NFH is a nondeterministic finite-word hyperautomaton. It is immutable, and
// any number of goroutines may use it at once.
type NFH struct{ inside }

type inside = rule.Sealed

// String returns a in the .nfh format, with the kind of body that it has. It
// leaves out a body too large for a message, which syntax.Write prints.
func (a *NFH) String() string {
	if a == nil || a.inside == (inside{}) {
		return "<nil>"
	}
	s, _ := rule.Open(a)
	return printer.String(s)
}

// IsWordAutomaton reports whether a has no prefix of its own, and so stands for a
// language of words.
func (a *NFH) IsWordAutomaton() bool {
	s, err := rule.Open(a)
	return err == nil && s.WordAutomaton
}

// Word is a finite sequence of letters. A letter of a plain alphabet is its
// name. A letter with parts is written as in "{user=root, ack}", where
// propositions left out are false. [Letter] writes one for any values.
type Word []string

// Hyperword is a nonempty finite set of words. Order and repetition mean nothing.
type Hyperword []Word

// Quantifier is forall or exists.
type Quantifier uint8

// The quantifiers.
const (
	Forall Quantifier = iota
	Exists
)

// String returns "forall" or "exists".
func (q Quantifier) String() string {
	if q == Exists {
		return "exists"
	}
	return "forall"
}

// Variable is a quantified word variable.
type Variable struct {
	Quantifier Quantifier
	Name       string
}

// String returns the quantifier and the name, as in "forall x".
func (v Variable) String() string { return v.Quantifier.String() + " " + text.QuoteIfNeeded(v.Name) }

// Prefix returns the variables, outermost first. A word automaton has the one
// variable x, under Forall.
func (a *NFH) Prefix() []Variable {
	s, err := rule.Open(a)
	if err != nil {
		return nil
	}
	prefix := make([]Variable, len(s.Prefix))
	for i, v := range s.Prefix {
		prefix[i].Name = v.Name
		if v.Exists {
			prefix[i].Quantifier = Exists
		}
	}
	return prefix
}

// Limits bound the calls made under one context. Zero means no bound.
type Limits struct {
	// States bounds each automaton that a call builds and each search it runs.
	States int
	// Memory bounds the live heap of the whole process, in bytes.
	Memory int64
}

// WithLimits returns a context under which every call of this module obeys l.
func WithLimits(ctx context.Context, l Limits) context.Context {
	return limit.With(ctx, limit.Settings{States: l.States, Memory: l.Memory})
}
