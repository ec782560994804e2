package smv

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/text"
)

// file is a model as it is written.
type file struct {
	modules []*module
	// constants are those of every enumeration. They belong to no module.
	constants map[string]bool
	// specifications has the keyword of each one that was skipped.
	specifications []token
}

type module struct {
	name        token
	parameters  []token
	variables   []declaration
	defines     []equation
	assignments []equation
	constraints []constraint
	includes    []include
}

// include is ISA, which stands for the sections of another module.
type include struct {
	name token
	// after is the number of variables that are declared before it.
	after int
}

type declaration struct {
	name *node
	role model.Role
	typ  *typeNode
}

// equation is left := right.
type equation struct{ left, right *node }

// constraint is INIT, INVAR, TRANS, FAIRNESS, JUSTICE or COMPASSION.
type constraint struct {
	keyword   string
	condition *node
	// response is the second condition of a COMPASSION.
	response *node
}

// typeNode is boolean if no field is set.
type typeNode struct {
	// values is a range, a set, or for an array the range of its indexes.
	values  *node
	element *typeNode
	// width is that of a word, or of the words that index an array.
	width  *node
	signed bool
	// instance is the name of a module, or a call of it.
	instance  *node
	isProcess bool
}

var (
	roles          = map[string]model.Role{"VAR": model.Plain, "IVAR": model.Input, "FROZENVAR": model.Frozen}
	constraints    = []string{"INIT", "INVAR", "TRANS", "FAIRNESS", "JUSTICE"}
	specifications = []string{"SPEC", "CTLSPEC", "LTLSPEC", "INVARSPEC", "PSLSPEC", "COMPUTE"}
	sections       = slices.Concat(
		[]string{"MODULE", "VAR", "IVAR", "FROZENVAR", "ASSIGN", "DEFINE", "CONSTANTS", "COMPASSION", "ISA"},
		constraints, specifications)
)

// refusedTypes maps a keyword to what it declares.
var refusedTypes = map[string]string{"real": "reals", "clock": "reals", "integer": "integers without a range"}

func isSection(t token) bool { return t.kind == word && slices.Contains(sections, t.text) }

func isReserved(t token) bool {
	return isSection(t) || t.is("case") || t.is("esac") || t.is("TRUE") || t.is("FALSE")
}

func (p *parser) file() *file {
	f := &file{constants: map[string]bool{}}
	for len(f.modules) == 0 || p.next.kind != endOfText {
		p.expect("MODULE")
		m := &module{name: p.identifier("the name of the module")}
		if p.accept("(") && !p.accept(")") {
			m.parameters = p.identifiers("a parameter")
			p.expect(")")
		}
		for p.next.kind != endOfText && !p.next.is("MODULE") {
			p.section(f, m)
		}
		f.modules = append(f.modules, m)
	}
	return f
}

func (p *parser) identifier(what string) token {
	if p.next.kind != word || isReserved(p.next) {
		p.expected(what)
	}
	return p.take()
}

func (p *parser) identifiers(what string) []token {
	names := []token{p.identifier(what)}
	for p.accept(",") {
		names = append(names, p.identifier(what))
	}
	return names
}

func (p *parser) inSection() bool { return p.next.kind != endOfText && !isSection(p.next) }

func (p *parser) section(f *file, m *module) {
	if !isSection(p.next) {
		p.fail(p.next.start, text.Syntax, "expected a section such as VAR or ASSIGN, found %s%s",
			p.next, text.Suggest(p.next.text, sections))
	}
	keyword := p.take()
	role, declares := roles[keyword.text]
	switch {
	case declares:
		for p.inSection() {
			name := p.declared()
			p.follows(name, ":")
			m.variables = append(m.variables, declaration{name: name, role: role, typ: p.typeNode(f)})
			p.semicolon()
		}
	case keyword.is("DEFINE"):
		m.defines = append(m.defines, p.equations(p.declared)...)
	case keyword.is("ASSIGN"):
		m.assignments = append(m.assignments, p.equations(p.assigned)...)
	case keyword.is("CONSTANTS"):
		for _, name := range p.identifiers("a constant") {
			f.constants[name.text] = true
		}
		p.semicolon()
	case slices.Contains(constraints, keyword.text):
		m.constraints = append(m.constraints, constraint{keyword: keyword.text, condition: p.expression()})
		p.accept(";")
	case slices.Contains(specifications, keyword.text):
		f.specifications = append(f.specifications, keyword)
		p.skipSpecification()
	case keyword.is("COMPASSION"):
		m.constraints = append(m.constraints, p.compassion())
	case keyword.is("ISA"):
		m.includes = append(m.includes, include{name: p.identifier("the name of a module"), after: len(m.variables)})
	}
}

func (p *parser) compassion() constraint {
	p.expect("(")
	c := constraint{keyword: "COMPASSION", condition: p.expression()}
	p.expect(",")
	c.response = p.expression()
	p.expect(")")
	p.accept(";")
	return c
}

// follows expects the symbol that comes after a name in a section. Where it is
// missing, the name may be a misspelt keyword.
func (p *parser) follows(name *node, symbol string) {
	if p.accept(symbol) {
		return
	}
	if hint := text.Suggest(name.text, sections); hint != "" && name.kind == nodeName && p.next.kind == word {
		p.fail(name.at, text.Syntax, "%s is no section%s", text.Quote(name.text), hint)
	}
	p.expected(text.Quote(symbol))
}

func (p *parser) equations(left func() *node) []equation {
	var equations []equation
	for p.inSection() {
		name := left()
		p.follows(name, ":=")
		equations = append(equations, equation{left: name, right: p.expression()})
		p.semicolon()
	}
	return equations
}

// declared reads a name that is declared or assigned.
func (p *parser) declared() *node {
	name := p.name()
	for part := name; part.kind != nodeName; part = part.args[0] {
		if part.kind == nodeBits {
			p.fail(part.at, text.Invalid, "a word is declared and assigned as a whole; join its parts with ::")
		}
	}
	return name
}

// assigned reads x, init(x) or next(x).
func (p *parser) assigned() *node {
	t := p.next
	name := p.declared()
	if name.kind != nodeName || !p.accept("(") {
		return name
	}
	if !t.is("init") && !t.is("next") {
		p.fail(t.start, text.Syntax, `expected "init" or "next", found %s`, t)
	}
	call := p.node(nodeCall, t, p.declared())
	p.expect(")")
	return call
}

func (p *parser) typeNode(f *file) *typeNode {
	defer p.enter()()
	t := p.next
	if what, refused := refusedTypes[t.text]; refused && t.kind == word {
		p.refuse(t, what)
	}
	switch {
	case p.accept("boolean"):
		return &typeNode{}
	case t.is("word"), t.is("unsigned"), t.is("signed"):
		return p.wordType()
	case p.accept("process"):
		process := p.typeNode(f)
		if process.instance == nil || process.isProcess {
			p.fail(t.start, text.Syntax, "only a module can be a process")
		}
		process.isProcess = true
		return process
	case p.accept("array"):
		if p.next.is("word") && p.scan(p.next).is("[") {
			array := p.wordType()
			p.expect("of")
			array.element = p.typeNode(f)
			return array
		}
		indexes := p.expression()
		if !indexes.isInfix("..") {
			p.fail(indexes.start(), text.Syntax, "expected a range of indexes, such as 0..3")
		}
		p.expect("of")
		return &typeNode{values: indexes, element: p.typeNode(f)}
	case t.kind == word && strings.HasPrefix(p.source.Text[t.end:], "()"):
		name := p.name()
		p.take()
		p.take()
		return &typeNode{instance: name}
	}
	written := p.expression()
	switch {
	case written.kind == nodeName || written.kind == nodeCall:
		return &typeNode{instance: written}
	case written.kind == nodeSet:
		for _, value := range written.args {
			if value.kind == nodeName {
				f.constants[value.text] = true
			}
		}
	case !written.isInfix(".."):
		p.fail(t.start, text.Syntax, "expected a type: boolean, a range, an enumeration, a word, an array or a module")
	}
	return &typeNode{values: written}
}

func (p *parser) wordType() *typeNode {
	t := &typeNode{signed: p.accept("signed")}
	if !t.signed {
		p.accept("unsigned")
	}
	p.expect("word")
	p.expect("[")
	t.width = p.expression()
	p.expect("]")
	return t
}
