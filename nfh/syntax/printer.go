package syntax

import (
	"bufio"
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/internal/spec/parse"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

type printer struct {
	*spec.Spec
	meter       *limit.Meter
	out         *bufio.Writer
	names       *namer
	abbreviated int
}

func newPrinter(m *limit.Meter, out *bufio.Writer, s *spec.Spec) *printer {
	return &printer{Spec: s, meter: m, out: out, names: newNamer(s)}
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
	return p.abbreviated < spec.MaxNodes/10
}

func (p *printer) graph() *body.Graph {
	formula, ok := p.Body.(body.Formula)
	if !ok {
		return p.Body.(body.Regular).Graph(p.meter)
	}
	k := len(p.Prefix)
	layout := symbolic.NewLayout(p.meter, p.Alphabet.WithSpares(k), k, formula)
	return phrase.Stated(symbolic.NewSpace(p.meter, layout), formula)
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
			if props = append(props, p.names.constant(f.Name)); i+1 == len(p.Alphabet.Fields) || !p.Alphabet.Fields[i+1].Prop {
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
		blocks, variables = append(blocks, keyword+" "+ranges(variables[:len(block)], shortestOfVariables)), variables[len(block):]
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
	states := stateNames(g, p.names.constant)
	var initial, accepting []string
	for _, q := range slices.Compact(slices.Sorted(slices.Values(g.Initial))) {
		initial = append(initial, states[q])
	}
	for q, accepts := range g.Accepting {
		if accepts {
			accepting = append(accepting, states[q])
		}
	}
	p.list("initial", initial)
	p.list("accepting", accepting)
	for q, edges := range g.Edges {
		for _, e := range edges {
			p.line(states[q], " -> ", states[e.To], " : ", guards.say(e.Guard).text)
		}
	}
}

func stateNames(g *body.Graph, show func(string) string) []string {
	if g.Names != nil {
		return mapped(g.Names, show)
	}
	names := make([]string, len(g.Edges))
	for q := range names {
		names[q] = "q" + strconv.Itoa(q)
	}
	return names
}

func mapped(names []string, change func(string) string) []string {
	changed := make([]string, len(names))
	for i, name := range names {
		changed[i] = change(name)
	}
	return changed
}

// The fewest names that are written as a range.
const (
	shortestOfVariables = 4
	shortestListed      = 10
)

// ranges joins names with spaces, and writes x1 x2 x3 x4 as x1..x4.
func ranges(names []string, shortest int) string {
	var written []string
	for len(names) > 0 {
		stem := strings.TrimRight(names[0], "0123456789")
		n := 1
		if first, err := strconv.ParseInt(names[0][len(stem):], 10, 32); err == nil && names[0] == stem+strconv.Itoa(int(first)) {
			for n < len(names) && names[n] == stem+strconv.Itoa(int(first)+n) {
				n++
			}
		}
		if n >= shortest {
			written = append(written, names[0]+".."+names[n-1])
		} else {
			written = append(written, names[:n]...)
		}
		names = names[n:]
	}
	return strings.Join(written, " ")
}

// namer spells names so that none is read back as something else.
type namer struct {
	variables  []string
	isVariable map[string]bool
	taken      map[string]bool
}

var keywords = slices.Concat(parse.Statements, []string{"true", "false", "all", "any", "in", "eps", "ε", "none", "_"})

func spell(name string) string {
	if slices.ContainsFunc(keywords, func(keyword string) bool { return strings.EqualFold(keyword, name) }) {
		return text.Quote(name)
	}
	return text.QuoteIfNeeded(name)
}

func newNamer(s *spec.Spec) *namer {
	n := &namer{isVariable: map[string]bool{}, taken: map[string]bool{}}
	constants := map[string]bool{}
	anyOpen := false
	for _, f := range s.Alphabet.Fields {
		n.taken[f.Name], anyOpen = true, anyOpen || f.Open
		for _, value := range f.Values {
			n.taken[value], constants[value] = true, true
		}
	}
	if s.WordAutomaton {
		return n
	}
	for _, v := range s.Prefix {
		n.taken[v.Name] = true
	}
	for _, v := range s.Prefix {
		name := v.Name
		// Quotes choose the letter, so a variable that needs them cannot share its name.
		if spell(name) != name && (constants[name] || anyOpen) {
			name = n.fresh("x")
		}
		n.isVariable[name], n.variables = true, append(n.variables, spell(name))
	}
	return n
}

// constant spells a letter, a value, a field or a state.
func (n *namer) constant(name string) string {
	if n.isVariable[name] {
		return text.Quote(name)
	}
	return spell(name)
}

// fresh returns a name that nothing else has.
func (n *namer) fresh(name string) string {
	for stem, i := name, 2; n.taken[name]; i++ {
		name = stem + "_" + strconv.Itoa(i)
	}
	n.taken[name] = true
	return name
}
