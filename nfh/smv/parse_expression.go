package smv

import (
	"regexp"
	"strings"

	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// How tightly the operators of SMV bind, loosest first.
const (
	bindsImplies = iota + 1
	bindsIff
	bindsIte
	bindsOr
	bindsAnd
	bindsComparison
	bindsIn
	bindsUnion
	bindsRange
	bindsShift
	bindsSum
	bindsProduct
	bindsConcatenation
	bindsUnary
)

var binding = map[string]int{
	"->": bindsImplies, "<->": bindsIff, "?": bindsIte,
	"|": bindsOr, "xor": bindsOr, "xnor": bindsOr, "&": bindsAnd,
	"=": bindsComparison, "!=": bindsComparison,
	"<": bindsComparison, "<=": bindsComparison, ">": bindsComparison, ">=": bindsComparison,
	"in": bindsIn, "union": bindsUnion, "..": bindsRange, "<<": bindsShift, ">>": bindsShift,
	"+": bindsSum, "-": bindsSum, "*": bindsProduct, "/": bindsProduct, "mod": bindsProduct,
	"::": bindsConcatenation,
}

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

// enter is paired with leave around each recursion.
func (p *parser) enter() {
	p.nesting++
	if p.nesting > rule.MaxNesting {
		p.fail(p.next.start, text.Size, "this is nested more than %d deep, which is the limit", rule.MaxNesting)
	}
}

func (p *parser) leave() { p.nesting-- }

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

func (p *parser) expression() *node { return p.infix(bindsImplies) }

// infix reads an expression whose operators bind at least so tightly.
func (p *parser) infix(least int) *node {
	p.enter()
	defer p.leave()
	left := p.unary()
	for {
		operator := p.next
		binds := p.strength(operator)
		if binds < least {
			return left
		}
		p.take()
		switch operator.text {
		case "?":
			then := p.expression()
			p.expect(":")
			left = p.node(nodeIte, operator, left, then, p.infix(binds))
		case "->":
			left = p.node(nodeInfix, operator, left, p.infix(binds))
		case "&", "|":
			args := []*node{left, p.tighter(binds)}
			for p.accept(operator.text) {
				args = append(args, p.tighter(binds))
			}
			left = p.node(nodeInfix, operator, args...)
		default:
			left = p.node(nodeInfix, operator, left, p.tighter(binds))
		}
	}
}

// tighter reads a right operand. Such recursion ends after a few levels, so it
// does not count as nesting.
func (p *parser) tighter(binds int) *node {
	p.leave()
	defer p.enter()
	return p.infix(binds + 1)
}

// strength returns how tightly t binds, or 0 if it is no infix operator.
func (p *parser) strength(t token) int {
	if t.kind != word && t.kind != symbol {
		return 0
	}
	if own, ok := foreignOperators[t.text]; ok {
		p.fail(t.start, text.Syntax, "SMV writes %s as %s", t, text.Quote(own))
	}
	return binding[t.text]
}

func (p *parser) refuse(t token, what string) {
	p.fail(t.start, text.Invalid, "%s: %s are not supported", t.text, what)
}

func (p *parser) unary() *node {
	operator := p.next
	if !p.accept("!") && !p.accept("-") {
		return p.selections(p.primary())
	}
	operand := p.infix(bindsUnary)
	if p.inFormula && operator.is("!") && operand.kind == nodeOn && p.strength(p.next) >= bindsComparison {
		return p.negatedComparison(operator, operand)
	}
	return p.node(nodeUnary, operator, operand)
}

// negatedComparison reads the rest of !"x"_A = 1, which AutoHyper takes for
// the negation of the comparison.
func (p *parser) negatedComparison(not token, left *node) *node {
	for p.strength(p.next) >= bindsComparison {
		operator := p.take()
		left = p.node(nodeInfix, operator, left, p.tighter(binding[operator.text]))
	}
	return p.node(nodeUnary, not, left)
}

func (p *parser) primary() *node {
	t := p.next
	switch {
	case p.accept("("):
		inner := p.expression()
		p.expect(")")
		inner.bracketed = true
		return inner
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
