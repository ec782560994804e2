package printer

// Printing for String methods, which have no context and cannot fail.

import (
	"context"
	"slices"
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
		if s.Events == nil {
			form = AsExpression
		}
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
	return strings.TrimSuffix(unmetered(s, func(p *printer) {
		p.names.temporal = e.Temporal
		guards := newGuardPrinter(p, []*formula.Expr{e})
		for _, line := range slices.Concat(guards.lets, guards.parts, []string{guards.say(e).text}) {
			p.line(line)
		}
	}), "\n")
}

// Brief writes e on one line for a note, and gives up if it is long.
func Brief(s *rule.Rule, e *formula.Expr) string {
	const briefWork = 1 << 12
	written, m := "…", limit.Unlimited()
	m.Try(briefWork, func() { written = newGuardPrinter(newPrinter(m, nil, s), nil).say(e).text })
	return written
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
