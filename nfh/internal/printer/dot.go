package printer

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/text"
)

func (p *printer) dot() {
	g := p.graph()
	guards := newGuardPrinter(p, g.Guards(p.meter))
	title := strings.Join(p.quantifierBlocks("∀", "∃"), "  ")
	p.line("digraph nfh {")
	p.line(`  graph [rankdir=LR, labelloc=t, fontname="Helvetica", label=`, dotLabel(slices.Insert(guards.lets, 0, title)...), "];")
	p.line(`  node [shape=circle, fontname="Helvetica"];`)
	p.line(`  edge [fontname="Helvetica"];`)
	node := func(q int) string { return "s" + strconv.Itoa(q) }
	for q, name := range mapped(StateNames(g), text.Printable) {
		shape := ""
		if g.Accepting[q] {
			shape = ", shape=doublecircle"
		}
		p.line("  ", node(q), " [label=", dotLabel(name), shape, "];")
	}
	for _, q := range slices.Compact(slices.Sorted(slices.Values(g.Initial))) {
		p.line("  to_", node(int(q)), " [shape=point, style=invis];")
		p.line("  to_", node(int(q)), " -> ", node(int(q)), ";")
	}
	for q, edges := range g.Edges {
		var targets []int
		labels := map[int][]string{}
		for _, e := range edges {
			to := int(e.To)
			if labels[to] == nil {
				targets = append(targets, to)
			}
			labels[to] = append(labels[to], guards.say(e.Guard).text)
		}
		for _, to := range targets {
			p.line("  ", node(q), " -> ", node(to), " [label=", dotLabel(labels[to]...), "];")
		}
	}
	p.line("}")
}

// Graphviz expands backslash escapes and HTML entities in any label.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "& ", "& ", "&", "&amp;")

// dotLabel quotes lines, and wraps the long ones.
func dotLabel(lines ...string) string {
	// width keeps a label no wider than a few states.
	const width = 48
	// longest is well below the length at which Graphviz refuses a line.
	const longest = 1000
	var wrapped []string
	for _, line := range lines {
		for len(line) > width+width/4 {
			cut := width + strings.IndexByte(line[width:min(len(line), longest)], ' ')
			if cut < width && len(line) <= longest {
				break
			}
			for !utf8.RuneStart(line[cut]) {
				cut--
			}
			wrapped = append(wrapped, dotEscaper.Replace(line[:cut]))
			line = strings.TrimPrefix(line[cut:], " ")
		}
		wrapped = append(wrapped, dotEscaper.Replace(line))
	}
	return `"` + strings.Join(wrapped, `\n`) + `"`
}
