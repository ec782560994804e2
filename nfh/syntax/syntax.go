// Package syntax reads and writes hyperautomata as text: the .nfh format,
// HyperLTL, hyperregular expressions and Graphviz's DOT.
//
// Readers accept the usual encodings and gzip, and report bad input with an
// [*nfh.InputError] that has the given name for its file.
package syntax

import (
	"context"
	"errors"
	"io"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/parse"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/internal/text/kind"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/internal/printer"
	"github.com/symnfh/symnfh/symbolic/events"
)

// Parse reads an NFH or a word automaton from text in the .nfh format.
func Parse(source string) (*nfh.NFH, error) {
	decoded, err := text.Decode("", source)
	if err != nil {
		return nil, err
	}
	return parsed(decoded, nfhGrammar)
}

// Read is Parse for a file.
func Read(name string, r io.Reader) (*nfh.NFH, error) { return read(name, r, nfhGrammar) }

// nfhGrammar says what a file really is, if it fails for being in another format.
func nfhGrammar(source text.Source) (*rule.Rule, error) {
	s, err := parse.NFH(source)
	if bad, ok := errors.AsType[*text.Error](err); ok {
		if other := kind.Of(source.Text); other != kind.Unknown && other != kind.NFH {
			bad.Message += "; this looks like " + other.Description() + ", and was read in the .nfh format"
		}
	}
	return s, err
}

// ReadHyperLTL reads a formula such as "forall x. exists y. G (a_x <-> b_y)",
// with the semantics of finite words. Its alphabet is the propositions that it
// names, and grows to fit another operand's.
func ReadHyperLTL(name string, r io.Reader) (*nfh.NFH, error) {
	return read(name, r, parse.HyperLTL)
}

func read(name string, r io.Reader, grammar func(text.Source) (*rule.Rule, error)) (*nfh.NFH, error) {
	source, err := text.Read(name, r)
	if err != nil {
		return nil, err
	}
	return parsed(source, grammar)
}

func parsed(source text.Source, grammar func(text.Source) (*rule.Rule, error)) (*nfh.NFH, error) {
	s, err := grammar(source)
	if err != nil {
		return nil, err
	}
	s.Notes = append(s.Notes, source.Notes...)
	return rule.Seal[nfh.NFH](s), nil
}

// Write prints a in the .nfh format, with an automaton for its body. The bytes
// are the same on every run.
func Write(ctx context.Context, w io.Writer, a *nfh.NFH) error {
	return write(ctx, w, a, printer.AsAutomaton)
}

// WriteHRE prints a in the .nfh format, with a hyperregular expression for its
// body. That can be exponentially larger than the automaton; if it would be too
// large to read back, the error is an [*nfh.LimitError].
func WriteHRE(ctx context.Context, w io.Writer, a *nfh.NFH) error {
	return write(ctx, w, a, printer.AsExpression)
}

// WriteDOT draws a for Graphviz.
func WriteDOT(ctx context.Context, w io.Writer, a *nfh.NFH) error {
	return write(ctx, w, a, printer.AsDrawing)
}

func write(ctx context.Context, w io.Writer, a *nfh.NFH, form printer.Form) error {
	if w == nil {
		return text.Errorf(text.Invalid, "there is nothing to write to")
	}
	_, err := limit.Run(ctx, func(m *limit.Meter) struct{} {
		printer.Write(m, w, events.Open(m, a), form)
		return struct{}{}
	})
	return err
}
