package printer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// Bodies that are formulas, with their parts, views and events.

func (p *printer) formula() {
	p.names.temporal = true
	p.header()
	e := p.Body.(body.Formula).Expr
	guards := newGuardPrinter(p, []*formula.Expr{e})
	for _, line := range slices.Concat(guards.lets, guards.parts) {
		p.line(line)
	}
	p.line("formula ", guards.say(e).text)
}

// part adds the lines that define one, and returns its name.
func (g *guardPrinter) part(e *formula.Expr) said {
	if e.Zip() == nil { // it reads no word, so the empty zip decides
		return g.say(formula.Constant(formula.NewTable(g.meter).Normal(e).OnPadding))
	}
	var lines []string
	switch content := body.OfPart(e).(type) {
	case body.Formula:
		lines = []string{"formula " + g.say(content.Expr).text}
	case *body.Graph:
		lines = slices.Collect(g.automatonLines(content))
	}
	name, variables := g.names.fresh(cmp.Or(e.Part.Name, "p")), make([]string, 0, len(e.Zip()))
	for _, t := range e.Zip() {
		variables = append(variables, g.variable(t))
	}
	name = g.names.constant(name)
	g.parts = append(g.parts, strings.TrimSpace("part "+name+" "+ranges(variables, shortestOfVariables)))
	for _, line := range lines {
		g.parts = append(g.parts, "  "+line)
	}
	g.parts = append(g.parts, "end")
	return said{text: name, binding: indivisible}
}

// unconditional names each fixpoint whose first argument never stops it.
var unconditional = map[formula.Op]string{formula.OpUntil: "F", formula.OpRelease: "G", formula.OpSince: "O", formula.OpTrigger: "H"}

// temporal writes a temporal operator, or the one that it stands for.
func (g *guardPrinter) temporal(e *formula.Expr) said {
	prefixed := func(operator string, operand *formula.Expr) said {
		return said{text: operator + " " + g.say(operand).within(indivisible), binding: indivisible}
	}
	between := func(left *formula.Expr, operator string, right *formula.Expr) said {
		text := g.say(left).within(indivisible) + " " + operator + " " + g.say(right).within(indivisible)
		return said{text: text, binding: until}
	}
	first, last := e.Args[0], e.Args[len(e.Args)-1]
	switch {
	case !e.Op.IsFixpoint():
		return prefixed(e.Op.String(), last)
	case first.IsConstant() && (first.Op == formula.OpTrue) != e.Op.AtEnd():
		return prefixed(unconditional[e.Op], last)
	case e.Op == formula.OpRelease && last.Op == formula.OpOr && len(last.Args) == 2 && last.Args[1] == first:
		return between(last.Args[0], "W", first)
	}
	return between(first, e.Op.String(), last)
}
