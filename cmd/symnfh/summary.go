package main

import (
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/nfh"
)

// summary is what info prints.
type summary struct {
	Prefix        string   `json:"prefix"`
	Fragment      string   `json:"fragment"`
	Variables     int      `json:"variables"`
	WordAutomaton bool     `json:"word_automaton"`
	Letters       *big.Int `json:"letters"` // nil if a field is open
	States        int      `json:"states"`
	Nodes         int      `json:"bdd_nodes"`
	Deterministic bool     `json:"deterministic"`
	Decided       []string `json:"decided"`
}

func summarize(s *spec.Spec, info nfh.Info) *summary {
	result := &summary{s.Prefix.String(), s.Prefix.Fragment(), len(s.Prefix), s.WordAutomaton, nil,
		info.States, info.Nodes, info.Deterministic, []string{"member", "check"}}
	if s.Alphabet.RequireListed() != nil {
		return result
	}
	if result.Letters = s.Alphabet.Size(); s.Prefix.ExistsForall() {
		result.Decided = append(result.Decided, "nonempty")
	}
	if s.Prefix.Dual().ExistsForall() {
		result.Decided = append(result.Decided, "universal")
	}
	return result
}

func (s *summary) write(w io.Writer) error {
	fragment, letters, deterministic := s.Fragment, "open", "no"
	if s.WordAutomaton {
		fragment += " (a word automaton)"
	}
	if s.Letters != nil {
		letters = s.Letters.String()
	}
	if s.Deterministic {
		deterministic = "yes"
	}
	_, err := fmt.Fprintf(w, "prefix: %s\nfragment: %s\nvariables: %d\nletters: %s\nstates: %d\nBDD nodes: %d\ndeterministic: %s\nalways decided: %s\n",
		s.Prefix, fragment, s.Variables, letters, s.States, s.Nodes, deterministic, strings.Join(s.Decided, ", "))
	return err
}
