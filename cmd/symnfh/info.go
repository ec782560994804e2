package main

import (
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/smv"
)

func infoCommand() command {
	return command{
		name: "info", operandNames: "A", least: 1, most: 1,
		summary: "Print the sizes and the fragment of A, or the variables and states of an SMV model.",
		example: "info policy.nfh --json",
		flags:   []flagGroup{inputFlags, engineFlag},
		run:     (*call).info,
	}
}

func (c *call) info() (status, error) {
	operands, err := c.operandsOrModels(c.operands...)
	if err != nil {
		return 0, err
	}
	if operands[0].model != nil {
		return statusYes, c.describeModel(operands[0].model)
	}
	c.printSummary = true
	c.noteDoubts(operands[0].automaton)
	return statusYes, c.printAutomaton(operands[0].automaton, constructionJSON{})
}

// modelSummary is what info prints for an SMV model.
type modelSummary struct {
	Variables []variableSummary `json:"model_variables"`
	Defines   []string          `json:"defines"`
	Fairness  int               `json:"fairness_constraints"`
	Reachable *big.Int          `json:"reachable_states"`
}

type variableSummary struct {
	Name string `json:"name"`
	Type string `json:"type"`
	// Section is VAR, IVAR or FROZENVAR.
	Section string `json:"section"`
}

var sections = map[model.Role]string{model.Plain: "VAR", model.Input: "IVAR", model.Frozen: "FROZENVAR"}

func (c *call) describeModel(sealed *smv.Model) error {
	if c.engineName.value == "explicit" {
		return errExplicitModel
	}
	c.note(sealed.Notes()...)
	census, err := decide.CountStates(c.ctx, sealed)
	if err != nil {
		return err
	}
	c.note(census.Notes...)
	m, _ := model.Open(sealed) // CountStates has opened it
	s := modelSummary{Variables: []variableSummary{}, Defines: []string{}, Fairness: len(m.Fairness), Reachable: census.Reachable}
	for _, v := range m.Vars {
		if v.Role != model.Hidden {
			s.Variables = append(s.Variables, variableSummary{Name: v.Name, Type: v.Domain.String(), Section: sections[v.Role]})
		}
	}
	for _, d := range m.Defines {
		s.Defines = append(s.Defines, d.Name)
	}
	if c.json {
		return c.emitJSON(s)
	}
	return c.emit(s.write)
}

func (s modelSummary) write(w io.Writer) error {
	var page strings.Builder
	fmt.Fprintf(&page, "variables: %d\n", len(s.Variables))
	for _, v := range s.Variables {
		line := v.Name + ": " + v.Type
		if v.Section != sections[model.Plain] {
			line += " (" + v.Section + ")"
		}
		fmt.Fprintln(&page, " ", text.Printable(line))
	}
	if len(s.Defines) > 0 {
		fmt.Fprintln(&page, "defines:", text.Printable(strings.Join(s.Defines, ", ")))
	}
	if s.Fairness > 0 {
		fmt.Fprintln(&page, "fairness constraints:", s.Fairness)
	}
	fmt.Fprintln(&page, "reachable states:", s.Reachable)
	_, err := io.WriteString(w, page.String())
	return err
}
