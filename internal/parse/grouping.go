package parse

// Tools disagree on how binary operators group, so one text can be several
// formulas. This file reports the choices of the parser that another tool makes otherwise.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/parse/infix"
	"github.com/symnfh/symnfh/internal/text"
)

var otherGroupings = []struct {
	tool string
	infix.Table
}{
	{"AutoHyper", infix.Table{infix.Left("U", "W", "R", "M"), infix.Left("&"), infix.Left("|"), infix.Left("->"), infix.Left("<->", "xor")}},
	{"EAHyper", infix.Table{infix.Left("&", "|"), infix.Left("->", "<->"), infix.Right("U", "W", "R")}},
	{"Spot", infix.Table{infix.Right("U", "W", "R", "M", "V"), infix.Left("&"), infix.Left("xor"), infix.Left("|"), infix.Right("->", "<->")}},
}

// dissenters returns the tools for which "a first b second c" means something else.
func dissenters(first, second string) (tools []string) {
	isParity := func(operator string) bool { return operator == "<->" || operator == "xor" }
	if isParity(first) && isParity(second) {
		return nil // they are associative, also with each other
	}
	for _, g := range otherGroupings {
		hasBoth := g.Level(first) >= 0 && g.Level(second) >= 0
		if hasBoth && g.GroupsLeft(first, second) != hyperLTLOperators.GroupsLeft(first, second) {
			tools = append(tools, g.tool)
		}
	}
	return tools
}

// noteGrouping reports each pair of operators once.
func (p *parser) noteGrouping(earlier, later infix.Token) {
	// mostNotes is enough to show the fault without burying the verdict.
	const mostNotes = 3
	first, second := earlier.Text, later.Text
	if slices.Contains(p.groupingsSeen, [2]string{first, second}) || len(p.groupingNotes) == mostNotes {
		return
	}
	p.groupingsSeen = append(p.groupingsSeen, [2]string{first, second})
	tools := dissenters(first, second)
	if tools == nil {
		return
	}
	left, right := fmt.Sprintf("(A %s B) %s C", first, second), fmt.Sprintf("A %s (B %s C)", first, second)
	here, there, side := right, left, "left"
	if hyperLTLOperators.GroupsLeft(first, second) {
		here, there, side = left, right, "right"
	}
	who := tools[0] + " groups"
	if len(tools) > 1 {
		who = strings.Join(tools, " and ") + " group"
	}
	placed := p.source.ErrorAt(later.At, text.Syntax,
		"this chain is read as %s, but %s it to the %s, as %s; add brackets", here, who, side, there)
	placed.Excerpt = ""
	p.groupingNotes = append(p.groupingNotes, text.Note{Code: "grouping", Message: placed.Error()})
}
