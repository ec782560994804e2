// Package nfh provides hyperautomata: automata that accept sets of words.
//
// An [NFH] is a prefix of quantifiers over k word variables and an underlying
// automaton that reads the k words side by side, the shorter ones padded. Get
// one from a [Builder] or from the packages nfh/syntax and nfh/mata, combine it
// here, and ask questions about it with the package decide.
//
// Bad input gives an [*InputError]. A call that is cancelled or passes its
// [Limits] gives a [*LimitError], and leaves every NFH usable.
package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/text"
)

// NFH is a nondeterministic finite-word hyperautomaton. It is immutable, and
// any number of goroutines may use it at once.
type NFH spec.Sealed

// Word is a finite sequence of letters. A letter of a plain alphabet is its
// name. A letter with parts is written as in "{user=root, ack}", where
// propositions left out are false.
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

// Variable is a quantified word variable.
type Variable struct {
	Quantifier Quantifier
	Name       string
}

// Prefix returns the variables, outermost first. A word automaton has the one
// variable x, under Forall.
func (a *NFH) Prefix() []Variable {
	s, err := spec.Open(a)
	if err != nil {
		return nil
	}
	prefix := make([]Variable, len(s.Prefix))
	for i, v := range s.Prefix {
		if prefix[i].Name = v.Name; v.Exists {
			prefix[i].Quantifier = Exists
		}
	}
	return prefix
}

// InputError reports bad input. Its fields are Code (one of "syntax", "name",
// "size", "encoding", "alphabet" and "invalid"), Message and, where the fault
// has a place, File, Line and Column.
type InputError = text.Error

// LimitError reports that a call stopped before it had an answer. Its fields
// are Resource ("states", "memory", "time", "cancellation", or a fixed
// capacity), Asked and Limit. If the context ended, errors.Is matches the
// context's error.
type LimitError = limit.Error

// Limits bound the calls made under one context. Zero means no bound.
type Limits struct {
	// States bounds each automaton that a call builds and each search it runs.
	States int
	// Memory bounds the live heap of the whole process, in bytes.
	Memory int64
}

// WithLimits returns a context under which every call of this module obeys l.
func WithLimits(ctx context.Context, l Limits) context.Context {
	return limit.With(ctx, limit.Settings(l))
}
