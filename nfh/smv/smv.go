// Package smv reads models in the language of NuSMV, and HyperLTL formulas in
// that of AutoHyper. The package decide checks the one against the other.
//
// Readers accept the usual encodings and gzip, and report bad input with an
// [*nfh.InputError] that has the given name for its file.
package smv

import (
	"io"

	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// Model is a transition system. It stands for its fair infinite runs, unless it
// comes from [Model.Finite] or [Model.Halt]. It is immutable, and any number of
// goroutines may use it at once.
type Model struct {
	//lint:ignore U1000 the package model reaches it through its method
	inside
}

//lint:ignore U1000 it is the name of that field
type inside = model.Sealed

// Parse reads a model from text.
func Parse(source string) (*Model, error) { return parseModel(text.Decode("", source)) }

// Read is Parse for a file.
func Read(name string, r io.Reader) (*Model, error) { return parseModel(text.Read(name, r)) }

func parseModel(source text.Source, unread error) (m *Model, err error) {
	if unread != nil {
		return nil, unread
	}
	defer text.Catch(&err)
	return model.Seal[Model](flatten(&source, newParser(&source).file())), nil
}

// ParseFormula reads a formula such as
//
//	forall A. exists B. G ({"low"_A = "low"_B} & !"secret"_B)
//
// Its fields are the names that it reads, of a model's variables and defines or
// of a log's columns.
func ParseFormula(source string) (*nfh.NFH, error) { return parseFormula(text.Decode("", source)) }

// ReadFormula is ParseFormula for a file.
func ReadFormula(name string, r io.Reader) (*nfh.NFH, error) { return parseFormula(text.Read(name, r)) }

func parseFormula(source text.Source, unread error) (*nfh.NFH, error) {
	if unread != nil {
		return nil, unread
	}
	s, err := readFormula(&source)
	if err != nil {
		return nil, err
	}
	return rule.Seal[nfh.NFH](s), nil
}

// FromAutomaton returns the model that stands for the language of a word
// automaton, so that one check can have models of both kinds.
func FromAutomaton(a *nfh.NFH) (*Model, error) {
	s, err := rule.Open(a)
	if err != nil {
		return nil, err
	}
	if err := s.RequireModel(); err != nil {
		return nil, err
	}
	return model.Seal[Model](&model.Model{Automaton: s, Words: model.Halting}), nil
}

// Finite returns the model that stands for the nonempty prefixes of m's runs.
func (m *Model) Finite() *Model {
	inside, err := model.Open(m)
	if err != nil || inside.Automaton != nil {
		return m // its words are finite already, or whoever uses it reports the error
	}
	finite := *inside
	finite.Words, finite.Halt = model.Prefixes, nil
	return model.Seal[Model](&finite)
}

// Halt returns the model that stands for each run of m up to its first state in
// which a condition holds, such as "pc = done".
func (m *Model) Halt(condition string) (*Model, error) {
	inside, err := model.Open(m)
	if err != nil {
		return nil, err
	}
	if inside.Automaton != nil {
		return nil, text.Errorf(text.Invalid, "a word automaton has no condition on which to halt")
	}
	halt, err := inside.Term(condition)
	if err != nil {
		return nil, err
	}
	if halt.Type.Word == model.Bit {
		halt = new(model.Builder).IsSet(halt)
	}
	if !halt.Type.Boolean {
		return nil, text.Errorf(text.Invalid, "%s is %s, where a boolean is needed", text.Quote(condition), halt.Type)
	}
	halting := *inside
	halting.Words, halting.Halt = model.Halting, halt
	return model.Seal[Model](&halting), nil
}

// Notes returns the doubts that arose when m was read.
func (m *Model) Notes() []nfh.Note {
	inside, err := model.Open(m)
	if err != nil {
		return nil
	}
	var notes []nfh.Note
	for _, note := range inside.Notes {
		notes = append(notes, nfh.Note(note))
	}
	return notes
}
