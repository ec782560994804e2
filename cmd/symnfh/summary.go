package main

import (
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/symnfh/symnfh/internal/rule"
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

func summarize(s *rule.Rule, info nfh.Info) *summary {
	result := &summary{
		Prefix:        s.Prefix.String(),
		Fragment:      s.Prefix.Fragment(),
		Variables:     len(s.Prefix),
		WordAutomaton: s.WordAutomaton,
		States:        info.States,
		Nodes:         info.Nodes,
		Deterministic: info.Deterministic,
		Decided:       []string{"member", "check"},
	}
	if s.Alphabet.RequireListed() != nil {
		return result
	}
	result.Letters = s.Alphabet.Size()
	if s.Prefix.ExistsForall() {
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
	const form = `prefix: %s
fragment: %s
variables: %d
letters: %s
states: %d
BDD nodes: %d
deterministic: %s
always decided: %s
`
	_, err := fmt.Fprintf(w, form,
		s.Prefix, fragment, s.Variables, letters, s.States, s.Nodes, deterministic, strings.Join(s.Decided, ", "))
	return err
}
