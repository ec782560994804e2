// Package printer writes an NFH as text. It stands apart from nfh/syntax so that
// the package nfh can print its own types.
package printer

import (
	"bufio"
	"io"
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
		p.meter.Work(1 + len(part)/16)
		p.out.WriteString(part)
	}
	p.meter.Fail(p.out.WriteByte('\n')) // a bufio.Writer remembers its first error
}

func (p *printer) list(keyword string, names []string) {
	shortest := shortestListed
	if !p.mayAbbreviate(len(names)) {
		shortest = len(names) + 1
	}
	p.line(strings.TrimSuffix(keyword+" "+ranges(names, shortest), " "))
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
				p.list("props", props)
				props = nil
			}
		case p.Alphabet.Plain() && !f.Open:
			p.list("alphabet", values)
		default:
			p.list("field "+p.names.constant(f.Name), values)
		}
	}
	if len(p.Alphabet.Fields) == 0 {
		p.line("props")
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
	variables := p.names.variables
	for _, block := range p.Prefix.Blocks() {
		keyword := forall
		if block[0].Exists {
			keyword = exists
		}
		blocks = append(blocks, keyword+" "+ranges(variables[:len(block)], shortestOfVariables))
		variables = variables[len(block):]
	}
	return blocks
}

func (p *printer) automaton() {
	g := p.graph()
	guards := newGuardPrinter(p, g.Guards(p.meter))
	p.header()
	for _, let := range guards.lets {
		p.line(let)
	}
	states := StateNames(g)
	if g.Names != nil {
		states = mapped(states, p.names.constant)
	}
	initial, accepting := MarkedStates(g, states)
	p.list("initial", initial)
	p.list("accepting", accepting)
	for q, edges := range g.Edges {
		for _, e := range edges {
			p.line(states[q], " -> ", states[e.To], " : ", guards.say(e.Guard).text)
		}
	}
}
