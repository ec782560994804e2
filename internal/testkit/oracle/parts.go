package oracle

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var anyVariable = regexp.MustCompile(`x\d`)

// withParts returns a formula over parts, each on some of the variables in some order.
func (g generator) withParts() (string, func(zip) bool) {
	var definitions strings.Builder
	var combine func(depth int) statement
	combine = func(depth int) statement {
		if depth == 0 && g.IntN(4) == 0 {
			return g.temporal(1)
		} else if depth == 0 {
			return g.part(&definitions)
		}
		a, b := combine(g.IntN(depth)), combine(g.IntN(depth))
		negated := g.IntN(3) == 0
		operator := pick(g.Random, "&", "&", "|", "->", "<->")
		text := "(" + a.text + " " + operator + " " + b.text + ")"
		if negated {
			text = "!" + text
		}
		return statement{text, func(z zip, _ int) bool {
			l, r := a.atStart(z), b.atStart(z)
			return map[string]bool{"&": l && r, "|": l || r, "->": !l || r, "<->": l == r}[operator] != negated
		}}
	}
	whole := combine(1 + g.IntN(2))
	return definitions.String() + "formula " + whole.text + "\n", whole.atStart
}

func (g generator) part(definitions *strings.Builder) statement {
	listed := g.Perm(g.tracks)[:1+g.IntN(g.tracks)]
	own := g
	own.tracks = len(listed)
	text, accepts := "..", func(zip) bool { return false }
	for strings.Contains(text, "..") { // a range names its variables by place
		text, accepts = pick(g.Random, own.automaton, own.match, own.formula)()
	}
	name := fmt.Sprint("part", definitions.Len())
	fmt.Fprint(definitions, "part ", name)
	for _, t := range listed {
		fmt.Fprint(definitions, " x", t+1)
	}
	text = anyVariable.ReplaceAllStringFunc(text, func(variable string) string { return fmt.Sprint("x", listed[variable[1]-'1']+1) })
	fmt.Fprint(definitions, "\n", text, "end\n")
	return statement{name, func(z zip, _ int) bool {
		var narrow zip
		for _, tuple := range z {
			var letters []string
			for _, t := range listed {
				letters = append(letters, tuple[t])
			}
			if slices.ContainsFunc(letters, func(letter string) bool { return letter != padding }) {
				narrow = append(narrow, letters)
			}
		}
		return accepts(narrow)
	}}
}
