package smv

import (
	"regexp"
	"strings"

	"github.com/symnfh/symnfh/internal/parse/infix"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// operators are those of SMV.
var operators = infix.Table{
	infix.Left("::"), infix.Left("*", "/", "mod"), infix.Left("+", "-"), infix.Left("<<", ">>"),
	infix.Left(".."), infix.Left("union"), infix.Left("in"), infix.Left("=", "!=", "<", "<=", ">", ">="),
	infix.Left("&"), infix.Left("|", "xor", "xnor"), infix.Right("?"), infix.Left("<->"), infix.Right("->"),
}

func isComparison(operator string) bool { return operators.Level(operator) == operators.Level("=") }

// foreignOperators are what people bring from other languages, with SMV's own.
var foreignOperators = map[string]string{"==": "=", "&&": "&", "||": "|", "%": "mod"}

var wordConstant = regexp.MustCompile(`^0[us]?[bodhBODH]\d*_`)

// parser reads the syntax of models, and of the atoms of formulas.
type parser struct {
	lexer
	nesting int
	// inFormula lets an expression have quoted names and constants.
	inFormula bool
}

func newParser(source *text.Source) *parser {
	p := &parser{lexer: lexer{source: source}}
	p.take()
	return p
}

func (p *parser) node(kind nodeKind, t token, args ...*node) *node {
	n := &node{kind: kind, text: t.text, at: t.start, args: args}
	for _, arg := range args {
		n.depth = max(n.depth, arg.depth+1)
	}
	if n.depth > maxDepth {
		p.fail(t.start, text.Size, "this expression is more than %d operators deep, which is the limit", maxDepth)
	}
	return n
}

// enter goes one level deeper, and returns the way back.
func (p *parser) enter() (leave func()) {
	p.nesting++
	if p.nesting > rule.MaxNesting {
		infix.RefuseNesting(p.source, p.next.start, p.nesting, rule.MaxNesting)
	}
	return func() { p.nesting-- }
}

func (p *parser) expression() *node {
	defer p.enter()()
	return infix.Parser[*node]{Dialect: p, Table: operators, Source: p.source}.Parse().Value
}

func (p *parser) Start() infix.Start[*node] {
	t := p.next
	start := infix.Start[*node]{Token: infix.Token{Text: t.text, At: t.start}}
	switch {
	case p.accept("!"), p.accept("-"):
		start.Prefix = func(operand *node) *node { return p.node(nodeUnary, t, operand) }
	case p.accept("("):
		start.Close = func(inside *node) *node {
			p.expect(")")
			inside.bracketed = true
			return p.selections(inside)
		}
	default:
		start.Value = p.selections(p.primary())
	}
	return start
}

func (p *parser) Infix() infix.Token {
	t := p.next
	if t.kind != word && t.kind != symbol {
		return infix.Token{}
	}
	if own, ok := foreignOperators[t.text]; ok {
		p.fail(t.start, text.Syntax, "SMV writes %s as %s", t, text.Quote(own))
	}
	return infix.Token{Text: t.text, At: t.start}
}

func (p *parser) Skip(infix.Token) (branch *node) {
	if p.take().is("?") {
		branch = p.expression()
		p.expect(":")
	}
	return branch
}

func (p *parser) End() int { return p.last.end }

func (p *parser) Join(operator infix.Token, operands []infix.Operand[*node]) *node {
	t, args := token{text: operator.Text, start: operator.At}, infix.Values(operands)
	if t.text == "?" {
		return p.node(nodeIte, t, args...)
	}
	if not := args[0]; p.inFormula && operators.Level(t.text) <= operators.Level("=") && not.negatesName() {
		// AutoHyper takes !"x"_A = 1 for the negation of the comparison.
		return p.node(nodeUnary, token{text: "!", start: not.at}, p.node(nodeInfix, t, not.args[0], args[1]))
	}
	return p.node(nodeInfix, t, args...)
}

// negatesName reports whether n starts with !"x"_A, and that ! is its outermost operator.
func (n *node) negatesName() bool {
	if n.kind != nodeUnary || n.text != "!" || n.bracketed {
		return false
	}
	first := n.args[0]
	for first.kind == nodeInfix && !first.bracketed {
		first = first.args[0]
	}
	return first.kind == nodeOn
}

func (p *parser) refuse(t token, what string) {
	p.fail(t.start, text.Invalid, "%s: %s are not supported", t.text, what)
}

func (p *parser) primary() *node {
	t := p.next
	switch {
	case p.accept("{"):
		return p.node(nodeSet, t, p.list("}")...)
	case p.accept("["):
		return p.node(nodeArray, t, p.list("]")...)
	case p.accept("case"):
		return p.branches(t)
	case t.is("TRUE"), t.is("FALSE"), p.inFormula && (t.is("true") || t.is("false")):
		t.text = strings.ToUpper(p.take().text)
		return p.node(nodeBoolean, t)
	case t.kind == number:
		return p.number()
	case t.is("+") && p.scan(t).kind == number:
		p.take()
		return p.number()
	case t.kind == quoted && p.inFormula:
		return p.quoted()
	case t.kind != word || isReserved(t):
		p.expected("an expression")
	}
	name := p.name()
	if name.kind == nodeName && p.accept("(") {
		return p.node(nodeCall, t, p.list(")")...)
	}
	return name
}

func (p *parser) number() *node {
	t := p.take()
	const digits = "0123456789"
	whole, fraction, isReal := strings.Cut(t.text, ".")
	switch {
	case wordConstant.MatchString(t.text):
		return p.node(nodeWord, t)
	case isReal && !p.inFormula:
		p.refuse(t, "reals")
	case strings.Trim(whole, digits) != "" || strings.Trim(fraction, digits) != "":
		p.fail(t.start, text.Syntax, "%s is neither a number nor a name", t)
	}
	return p.node(nodeNumber, t)
}

// quoted reads "x"_A, or a constant in quotes.
func (p *parser) quoted() *node {
	t := p.take()
	if p.next.kind != suffix {
		return p.node(nodeText, t)
	}
	t.text = strings.TrimSpace(t.text)
	return p.node(nodeOn, p.take(), p.node(nodeName, t))
}

// name reads a name with its members and indexes.
func (p *parser) name() *node {
	if p.next.kind != word || isReserved(p.next) {
		p.expected("a name")
	}
	return p.selections(p.node(nodeName, p.take()))
}

// selections reads the members, indexes and ranges of bits that follow n.
func (p *parser) selections(n *node) *node {
	for {
		t := p.next
		switch {
		case n.isName() && p.accept("."):
			if p.next.kind != word && p.next.kind != number {
				p.expected("a name after the dot")
			}
			n = p.node(nodeMember, p.take(), n)
		case p.accept("["):
			first := p.expression()
			if p.accept(":") {
				n = p.node(nodeBits, t, n, first, p.expression())
			} else {
				n = p.node(nodeIndex, t, n, first)
			}
			p.expect("]")
		default:
			return n
		}
	}
}

// list reads one or more expressions, and the closing bracket.
func (p *parser) list(closing string) []*node {
	items := []*node{p.expression()}
	for p.accept(",") {
		items = append(items, p.expression())
	}
	if !p.accept(closing) {
		p.expected(`"," or ` + text.Quote(closing))
	}
	return items
}

// branches reads what follows case.
func (p *parser) branches(start token) *node {
	var args []*node
	for len(args) == 0 || !p.accept("esac") {
		if p.next.kind == endOfText || isSection(p.next) {
			p.fail(start.start, text.Syntax, `this case has no "esac"`)
		}
		args = append(args, p.expression())
		if p.next.is(":=") {
			p.fail(start.start, text.Syntax, `this case has no "esac" before the next assignment`)
		}
		p.expect(":")
		args = append(args, p.expression())
		if !p.next.is("esac") {
			p.semicolon()
		}
	}
	return p.node(nodeCase, start, args...)
}

// semicolon points at where one is missing, not at the next line.
func (p *parser) semicolon() {
	if !p.accept(";") {
		p.fail(p.last.end, text.Syntax, `expected ";" here, found %s`, p.next)
	}
}
