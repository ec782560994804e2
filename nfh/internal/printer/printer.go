// Package printer writes an NFH as text. It stands apart from nfh/syntax so that
// the package nfh can print its own types.
package printer

import (
	"bufio"
	"io"
	"iter"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/parse"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

type printer struct {
	*rule.Rule
	meter       *limit.Meter
	out         *bufio.Writer
	names       *namer
	abbreviated int
}

func newPrinter(m *limit.Meter, out *bufio.Writer, s *rule.Rule) *printer {
	return &printer{Rule: s, meter: m, out: out, names: newNamer(s)}
}

// A Form is a way to write an NFH.
type Form func(*printer)

// The forms.
var (
	AsAutomaton  Form = (*printer).automaton
	AsExpression Form = (*printer).hre
	AsDrawing    Form = (*printer).dot
)

// Write stops the computation if w fails.
func Write(m *limit.Meter, w io.Writer, s *rule.Rule, form Form) {
	m.Phase("printing")
	out := bufio.NewWriter(w)
	form(newPrinter(m, out, s))
	m.Fail(out.Flush())
}

func (p *printer) line(parts ...string) {
	for _, part := range parts {
		p.meter.Work(1 + len(part)/2)
		p.out.WriteString(part)
	}
	p.meter.Fail(p.out.WriteByte('\n')) // a bufio.Writer remembers its first error
}

func (p *printer) list(keyword string, names []string) string {
	shortest := shortestListed
	if !p.mayAbbreviate(len(names)) {
		shortest = len(names) + 1
	}
	return strings.TrimSuffix(keyword+" "+ranges(names, shortest), " ")
}

// mayAbbreviate keeps what ranges, all and any stand for well within what a
// reader will expand.
func (p *printer) mayAbbreviate(n int) bool {
	p.abbreviated += n
	return p.abbreviated < rule.MaxNodes/10
}

func (p *printer) graph() *body.Graph {
	return phrase.GraphOf(p.meter, p.Alphabet, len(p.Prefix), p.Body)
}

func (p *printer) header() {
	p.line("nfh ", parse.FormatVersion)
	var props []string
	for i, f := range p.Alphabet.Fields {
		var values []string
		if !f.Open {
			values = mapped(f.Values, p.names.constant)
		}
		switch {
		case f.Prop:
			props = append(props, p.names.constant(f.Name))
			if i+1 == len(p.Alphabet.Fields) || !p.Alphabet.Fields[i+1].Prop {
				p.line(p.list("props", props))
				props = nil
			}
		case p.Alphabet.Plain() && !f.Open:
			p.line(p.list("alphabet", values))
		default:
			p.line(p.list("field "+p.names.constant(f.Name), values))
		}
	}
	if len(p.Alphabet.Fields) == 0 {
		p.line("props")
	}
	if p.Events != nil {
		p.views()
	}
	for _, block := range p.quantifierBlocks("forall", "exists") {
		p.line(block)
	}
}

func (p *printer) quantifierBlocks(forall, exists string) []string {
	if p.WordAutomaton {
		return nil
	}
	var blocks []string
	variables, prefix := p.names.variables, p.Prefix
	isCounted := p.Has(rule.CountsCases)
	if isCounted {
		prefix = prefix[:len(prefix)-1]
	}
	for _, block := range prefix.Blocks() {
		keyword := forall
		if block[0].Exists {
			keyword = exists
		}
		blocks = append(blocks, keyword+" "+ranges(variables[:len(block)], shortestOfVariables))
		variables = variables[len(block):]
	}
	if isCounted {
		blocks = append(blocks, exists+">="+strconv.Itoa(p.Events.AtLeast)+" "+variables[0])
	}
	return blocks
}

func (p *printer) automaton() {
	if p.KeepsFormula {
		p.formula()
		return
	}
	g := p.graph()
	guards := newGuardPrinter(p, g.Guards(p.meter))
	p.header()
	for _, let := range guards.lets {
		p.line(let)
	}
	for line := range guards.automatonLines(g) {
		p.line(line)
	}
}

func (g *guardPrinter) automatonLines(a *body.Graph) iter.Seq[string] {
	states := StateNames(a)
	if a.Names != nil {
		states = mapped(states, g.names.constant)
	}
	initial, accepting := MarkedStates(a, states)
	return func(yield func(string) bool) {
		if !yield(g.list("initial", initial)) || !yield(g.list("accepting", accepting)) {
			return
		}
		for q, edges := range a.Edges {
			for _, e := range edges {
				if !yield(states[q] + " -> " + states[e.To] + " : " + g.say(e.Guard).text) {
					return
				}
			}
		}
	}
}
