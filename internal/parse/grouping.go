package parse

// Tools disagree on how binary operators group, so one text can be several
// formulas. This file replays the choices that an operator-precedence parser
// makes on a formula, and reports those that another tool makes otherwise.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// A level holds operators that bind equally tightly.
type level struct {
	operators []string
	toTheLeft bool
}

func leftward(operators ...string) level  { return level{operators: operators, toTheLeft: true} }
func rightward(operators ...string) level { return level{operators: operators} }

// A grouping lists levels, tightest first.
type grouping struct {
	tool   string
	levels []level
}

var ownGrouping = grouping{levels: []level{
	rightward("U", "W", "R", "M", "V"), leftward("&"), leftward("xor"), leftward("|"), rightward("->"), rightward("<->"),
}}

var otherGroupings = []grouping{
	{"AutoHyper", []level{leftward("U", "W", "R", "M"), leftward("&"), leftward("|"), leftward("->"), leftward("<->", "xor")}},
	{"EAHyper", []level{leftward("&", "|"), leftward("->", "<->"), rightward("U", "W", "R")}},
	{"Spot", []level{rightward("U", "W", "R", "M", "V"), leftward("&"), leftward("xor"), leftward("|"), rightward("->", "<->")}},
}

// level returns -1 for an operator that the tool lacks.
func (g grouping) level(operator string) int {
	return slices.IndexFunc(g.levels, func(l level) bool { return slices.Contains(l.operators, operator) })
}

// groupsLeft reports whether "a first b second c" is "(a first b) second c".
func (g grouping) groupsLeft(first, second string) bool {
	a, b := g.level(first), g.level(second)
	return a < b || a == b && g.levels[a].toTheLeft
}

// dissenters returns the tools for which "a first b second c" means something else.
func dissenters(first, second string) (tools []string) {
	isParity := func(operator string) bool { return operator == "<->" || operator == "xor" }
	if isParity(first) && isParity(second) {
		return nil // they are associative, also with each other
	}
	for _, g := range otherGroupings {
		hasBoth := g.level(first) >= 0 && g.level(second) >= 0
		if hasBoth && g.groupsLeft(first, second) != ownGrouping.groupsLeft(first, second) {
			tools = append(tools, g.tool)
		}
	}
	return tools
}

// binaryOperator returns the name that groupings have for t, or "".
func binaryOperator(t token) string {
	for _, l := range ownGrouping.levels {
		for _, operator := range l.operators {
			if t.is(operator) || t.spells(operator) {
				return operator
			}
		}
	}
	return ""
}

// groupingNotes takes the tokens of a formula that has been read. It reports each
// pair of operators once.
func (p *parser) groupingNotes(formula []token) (notes []text.Note) {
	// mostNotes is enough to show the fault without burying the verdict.
	const mostNotes = 3
	var pending []string   // the operators whose right operand has not ended
	var outside [][]string // the same for each open bracket
	seen := map[[2]string]bool{}
	for _, t := range formula {
		switch {
		case t.is("("):
			outside = append(outside, pending)
			pending = nil
		case t.is(")"):
			pending = outside[len(outside)-1]
			outside = outside[:len(outside)-1]
		case t.is("?"):
			return notes // no other tool reads this formula
		}
		second := binaryOperator(t)
		if second == "" {
			continue
		}
		for len(pending) > 0 {
			first := pending[len(pending)-1]
			if pair := [2]string{first, second}; !seen[pair] && len(notes) < mostNotes {
				seen[pair] = true
				notes = append(notes, p.groupingNote(t, first, second)...)
			}
			if !ownGrouping.groupsLeft(first, second) {
				break
			}
			pending = pending[:len(pending)-1]
		}
		pending = append(pending, second)
	}
	return notes
}

func (p *parser) groupingNote(at token, first, second string) []text.Note {
	tools := dissenters(first, second)
	if tools == nil {
		return nil
	}
	left, right := fmt.Sprintf("(A %s B) %s C", first, second), fmt.Sprintf("A %s (B %s C)", first, second)
	here, there, side := right, left, "left"
	if ownGrouping.groupsLeft(first, second) {
		here, there, side = left, right, "right"
	}
	who := tools[0] + " groups"
	if len(tools) > 1 {
		who = strings.Join(tools, " and ") + " group"
	}
	placed := p.source.ErrorAt(at.start, text.Syntax,
		"this chain is read as %s, but %s it to the %s, as %s; add brackets", here, who, side, there)
	placed.Excerpt = ""
	return []text.Note{{Code: "grouping", Message: placed.Error()}}
}
