package printer

// Printing for String methods, which have no context and cannot fail.

import (
	"context"
	"strings"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// mostWork prints thousands of transitions, in a fraction of a second.
const mostWork = 1 << 20

// String writes s with the kind of body that it has, so that nothing is built. A
// body that is too large for a message is left out.
func String(s *rule.Rule) string {
	form := AsAutomaton
	switch s.Body.(type) {
	case body.Formula:
		form = (*printer).formula
	case *body.Regex:
		form = AsExpression
	}
	written, err := limit.Run(context.Background(), func(m *limit.Meter) string {
		var page strings.Builder
		if !m.Try(mostWork, func() { Write(m, &page, s, form) }) {
			return ""
		}
		return page.String()
	})
	if err != nil || written == "" {
		written = unmetered(s, func(p *printer) {
			p.header()
			p.line("// the body is too large to show; syntax.Write prints it")
		})
	}
	return strings.TrimSuffix(written, "\n")
}

// Guard writes e over the alphabet and the prefix of s.
func Guard(s *rule.Rule, e *formula.Expr) string {
	return strings.TrimSuffix(unmetered(s, func(p *printer) { p.withLets("", e) }), "\n")
}

// unmetered is for forms that are linear in what is already in memory.
func unmetered(s *rule.Rule, form Form) string {
	written, _ := limit.Run(context.Background(), func(m *limit.Meter) string { // which nothing can stop
		var page strings.Builder
		Write(m, &page, s, form)
		return page.String()
	})
	return written
}

func (p *printer) formula() {
	p.names.temporal = true
	p.header()
	p.withLets("formula ", p.Body.(body.Formula).Expr)
}

func (p *printer) withLets(keyword string, e *formula.Expr) {
	guards := newGuardPrinter(p, []*formula.Expr{e})
	for _, let := range guards.lets {
		p.line(let)
	}
	p.line(keyword, guards.say(e).text)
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
