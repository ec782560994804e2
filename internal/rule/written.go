package rule

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// Places in the text of a rule, for notes and evidence about its parts.

// An Implication is a written ->. Left holds at a position if its left side does, for
// some of the variables and events that all and any bind around it.
type Implication struct {
	// Place covers the left side.
	Place text.Span
	Left  *formula.Expr
}

// MergeImplications joins those that all or any has read from one place.
func MergeImplications(read []Implication) (merged []Implication) {
	lefts := map[text.Span][]*formula.Expr{}
	for _, i := range read {
		if lefts[i.Place] == nil {
			merged = append(merged, i)
		}
		lefts[i.Place] = append(lefts[i.Place], i.Left)
	}
	for i := range merged {
		merged[i].Left = formula.Or(lefts[merged[i].Place]...)
	}
	return merged
}

// NeverTriggered is the note on a yes if Left holds for no words at any position.
func (i Implication) NeverTriggered() text.Note {
	// longest keeps the note to about a line.
	const longest = 80
	left, at := []rune(i.Place.Text()), i.Place.Errorf("", "")
	if len(left) > longest {
		left = append(left[:longest], '…')
	}
	return text.Notef("never-triggered", "the left side of the -> in line %d never holds, so its right side was not put to the test: %s",
		at.Line, text.Printable(string(left)))
}

// Trigger returns the rule that some words make the left side of i hold at some position.
func (s *Rule) Trigger(i Implication) *Rule {
	// F alone would fail on the empty zip, where a left side such as G p holds.
	trigger := s.WithBody(body.Formula{Expr: formula.Or(i.Left, formula.Eventually(i.Left))})
	trigger.Prefix, trigger.WordAutomaton = slices.Clone(s.Prefix), false
	for t := range trigger.Prefix {
		trigger.Prefix[t].Exists = true
	}
	return trigger
}

// A Conjunct is an operand of the outermost & of a formula, however that is bracketed.
type Conjunct struct {
	Place text.Span
	*formula.Expr
}
