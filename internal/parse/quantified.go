package parse

import (
	"math"
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// A binder is the head of all or any: "v", "u < v in x1..x9" or "u != v != w".
type binder struct {
	names []string
	// ascending means that the names take variables in the order of the list.
	// Otherwise they take different variables in any order.
	ascending bool
	list      []formula.Track
}

// quantified reads all(…: G) or any(…: G) by reading G once for each choice of
// variables.
func (p *parser) quantified() *formula.Expr {
	head, opening := p.take(), p.take()
	defer p.enter(head)()
	if p.startsEventBinder() {
		return p.quantifiedEvents(head, opening)
	}
	b := p.binder()
	if len(b.list) == 1 && isIn(p.ahead(-2)) && p.notes == nil {
		p.noteOneVariable(head, p.nameOf(b.list[0]))
	}
	p.expect(":")
	for _, name := range b.names {
		defer p.shadow(name)()
	}

	start := p.next
	var instances []*formula.Expr
	read := func(choice []formula.Track) {
		for i, name := range b.names {
			p.variables[name] = choice[i]
		}
		p.next = start
		nodes, expanded := p.nodes, p.expanded
		instances = append(instances, p.expression())
		p.expanded = expanded
		if len(instances) == 1 {
			p.requireRoom(head, b.choices(), p.nodes-nodes)
		}
		p.expanded += p.nodes - nodes
	}
	if b.choices() == 0 {
		read(make([]formula.Track, len(b.names))) // only to find its end and its errors
		instances = nil
	} else {
		b.choose(nil, 0, read)
	}
	p.close(opening, ")")
	if head.spells("all") {
		return formula.And(instances...)
	}
	return formula.Or(instances...)
}

// noteOneVariable is for "all(e in x: …)", which reads one letter and not the events of x.
func (p *parser) noteOneVariable(head token, word string) {
	p.notes = append(p.notes, text.Notef("in-for-of", `in line %d, "in %s" takes that one variable at the current position; for its events write "of %[2]s"`,
		p.source.ErrorAt(head.start, "", "").Line, word))
}

// shadow returns the way back to what a name means now.
func (p *parser) shadow(name string) (restore func()) {
	if outer, bound := p.variables[name]; bound {
		return func() { p.variables[name] = outer }
	}
	return func() { delete(p.variables, name) }
}

func (p *parser) binder() binder {
	b := binder{names: []string{p.name("a variable to bind").text}, ascending: p.peek().is("<")}
	for p.peek().is("<") || p.peek().is("!=") {
		if operator := p.take(); operator.is("<") != b.ascending {
			p.fail(operator, text.Syntax, "the variables to bind are joined either all by < or all by !=")
		}
		name := p.name("a variable to bind")
		if slices.Contains(b.names, name.text) {
			p.fail(name, text.Name, "variable %s is bound twice", name)
		}
		b.names = append(b.names, name.text)
		p.requireAtMost(name, int64(len(b.names)), rule.MaxVariables, "variables")
	}
	if !isIn(p.peek()) && !p.peek().is(":") {
		p.expected(`<, !=, in or ":"`)
	}
	b.list = p.variableList()
	return b
}

// variableList reads "in x y z", and leaves out repeats. Without "in", the list
// is the whole prefix.
func (p *parser) variableList() (list []formula.Track) {
	if !isIn(p.peek()) {
		for cell := range p.width() {
			list = append(list, p.trackAt(cell))
		}
		return list
	}
	p.take()
	return p.listedVariables()
}

func (p *parser) listedVariables() (list []formula.Track) {
	if !p.peek().isName() {
		p.expected("a variable")
	}
	expanded, listed := p.expanded, map[formula.Track]bool{}
	add := func(t formula.Track) {
		if !listed[t] {
			listed[t] = true
			list = append(list, t)
		}
	}
	for p.peek().isName() {
		p.nameList(rule.MaxVariables, "variables", 0, false, func(name token) { add(p.variable(name)) })
		if p.ahead(1).is("@") {
			add(p.reference())
			p.accept(",")
		}
	}
	p.expanded = expanded // a range is counted with the copies of the guard
	return list
}

// choices counts the ways to give each name a variable.
func (b binder) choices() int64 {
	const beyondAnyLimit = 1 << 62
	if len(b.names) > len(b.list) {
		return 0
	}
	count := 1.0
	for i := range b.names {
		count *= float64(len(b.list) - i)
		if b.ascending {
			count /= float64(i + 1)
		}
	}
	return int64(math.Round(min(count, beyondAnyLimit)))
}

// choose extends chosen in every way, by variables from position first of the list.
func (b binder) choose(chosen []formula.Track, first int, each func([]formula.Track)) {
	missing := len(b.names) - len(chosen)
	if missing == 0 {
		each(chosen)
		return
	}
	if b.ascending {
		for i := first; i+missing <= len(b.list); i++ {
			b.choose(append(chosen, b.list[i]), i+1, each)
		}
		return
	}
	for _, t := range b.list {
		if !slices.Contains(chosen, t) {
			b.choose(append(chosen, t), 0, each)
		}
	}
}
