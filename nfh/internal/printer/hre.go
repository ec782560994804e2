package printer

import (
	"fmt"
	"strings"

	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
)

func (p *printer) hre() {
	r, ok := p.Body.(*body.Regex)
	if !ok {
		r = p.graph().Regex(p.meter, rule.MaxNodes)
	}
	w := regexWriter{guards: newGuardPrinter(p, r.Guards(p.meter))}
	w.write(r, body.Choice, 0)
	p.header()
	for _, let := range w.guards.lets {
		p.line(let)
	}
	p.line("match ", w.String())
}

type regexWriter struct {
	strings.Builder
	guards *guardPrinter
}

// write brackets r if it binds less tightly than the operator it stands under.
func (w *regexWriter) write(r *body.Regex, under body.RegexOp, nesting int) {
	m := w.guards.meter
	m.Work(1)
	m.Require("nesting", int64(nesting), rule.MaxNesting-2*deepestUnnamed-4)
	switch {
	case r.Op == body.Step:
		if s := w.guards.say(r.Guard); s.isStep {
			w.WriteString(s.text)
		} else {
			w.WriteString("[" + s.text + "]")
		}
	case r.Op == body.Concat && len(r.Args) == 0:
		w.WriteString("eps")
	case r.Op == body.Choice && len(r.Args) == 0:
		w.WriteString("none")
	case under == body.Repeat, under == body.Concat && r.Op == body.Choice:
		w.WriteByte('(')
		w.write(r, body.Choice, nesting+1)
		w.WriteByte(')')
	case r.Op == body.Repeat:
		w.write(r.Args[0], body.Repeat, nesting)
		w.WriteString(repetition(r.Min, r.Max))
	default:
		for i, arg := range r.Args {
			if i > 0 && r.Op == body.Choice {
				w.WriteString(" | ")
			} else if i > 0 {
				w.WriteByte(' ')
			}
			w.write(arg, r.Op, nesting)
		}
	}
}

func repetition(least, most int) string {
	switch {
	case most == body.Unbounded && least <= 1:
		return "*+"[least : least+1]
	case most == body.Unbounded:
		return fmt.Sprintf("{%d,}", least)
	case least == 0 && most == 1:
		return "?"
	case least == most:
		return fmt.Sprintf("{%d}", least)
	}
	return fmt.Sprintf("{%d,%d}", least, most)
}
