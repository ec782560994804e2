package parse

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/parse/infix"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// The operators of .nfh and HyperLTL, as a dialect of package infix.

var (
	guardOperators    = infix.Table{infix.Left("&"), infix.Left("|"), infix.Right("->"), infix.Right("<->"), infix.Right("?")}
	formulaOperators  = slices.Concat(infix.Table{infix.Right("U", "W", "R", "S", "T")}, guardOperators)
	hyperLTLOperators = infix.Table{
		infix.Right("U", "W", "R", "M", "V", "S", "T"), infix.Left("&"), infix.Left("xor"), infix.Left("|"),
		infix.Right("->"), infix.Right("<->"), infix.Right("?"),
	}
)

// expression reads a guard or a formula.
func (p *parser) expression() *formula.Expr { return p.operators().Value }

// wholeFormula is expression for the body, whose conjuncts it keeps.
func (p *parser) wholeFormula() body.Formula {
	whole := p.operators()
	p.temporal, p.conjuncts = p.indexed, Conjuncts(&p.source, whole)
	return body.Formula{Expr: whole.Value}
}

// Conjuncts returns those of a formula, with their places.
func Conjuncts(source *text.Source, whole infix.Operand[*formula.Expr]) (conjuncts []rule.Conjunct) {
	whole.Conjuncts(func(o infix.Operand[*formula.Expr]) {
		conjuncts = append(conjuncts, rule.Conjunct{Place: text.Span{Source: source, Start: o.Start, End: o.End}, Expr: o.Value})
	})
	return conjuncts
}

// Implication returns the one whose left side is given.
func Implication(source *text.Source, left infix.Operand[*formula.Expr]) rule.Implication {
	return rule.Implication{Place: text.Span{Source: source, Start: left.Start, End: left.End}, Left: left.Value}
}

func (p *parser) operators() infix.Operand[*formula.Expr] {
	operators := infix.Parser[*formula.Expr]{Dialect: p, Table: guardOperators, Source: &p.source}
	if p.indexed {
		operators.Table, operators.Meets = hyperLTLOperators, p.noteGrouping
	} else if p.temporal {
		operators.Table = formulaOperators
	}
	start := p.peek()
	whole := operators.Parse()
	if e := whole.Value; e.Depth > rule.MaxDepth {
		p.fail(start, text.Size, "with its names and chains written out this is %d deep, and the limit is %d", e.Depth, rule.MaxDepth)
	}
	return whole
}

func (p *parser) Start() infix.Start[*formula.Expr] {
	p.nodes++
	t := p.peek()
	start := infix.Start[*formula.Expr]{Token: infix.Token{Text: t.text, At: t.start}}
	switch {
	case p.accept("!"):
		start.Prefix = formula.Not
	case p.startsEventOrder():
		start.Value = p.eventOrder()
	case p.startsArithmetic():
		start.Value = p.arithmetic()
	case t.is("(") && (p.columns || !p.startsTuple()):
		p.take()
		start.Close = func(inside *formula.Expr) *formula.Expr {
			p.close(t, ")")
			return inside
		}
	case p.startsComparison():
		start.Value = p.atom()
	case p.isKeyword(t, "true"):
		p.take()
		start.Value = formula.True
	case p.isKeyword(t, "false"):
		p.take()
		start.Value = formula.False
	case p.prefixOperators() != nil:
		apply := p.prefixed()
		start.Prefix = func(operand *formula.Expr) *formula.Expr {
			p.requireNoPart(t.start)
			return apply(operand)
		}
		p.requireFact(t, formula.Next(formula.True))
	default:
		start.Value = p.atom()
	}
	if start.Value != nil {
		p.requireFact(t, start.Value)
		p.requireListed(t, start.Value)
	}
	return start
}

func (p *parser) Infix() infix.Token {
	switch t := p.peek(); {
	case t.kind == symbol:
		return infix.Token{Text: t.text, At: t.start}
	case t.spells("xor"):
		return infix.Token{Text: "xor", At: t.start}
	case t.kind == bare:
		return infix.Token{Text: strings.ToUpper(t.text), At: t.start}
	}
	return infix.Token{}
}

func (p *parser) Skip(infix.Token) (branch *formula.Expr) {
	if operator := p.take(); operator.is("?") {
		defer p.enter(operator)()
		branch = p.expression()
		p.expect(":")
	}
	return branch
}

func (p *parser) End() int { return p.ahead(-1).end }

func (p *parser) Join(operator infix.Token, operands []infix.Operand[*formula.Expr]) *formula.Expr {
	joined := formula.Connect(operator.Text, infix.Values(operands))
	if operator.Text == "->" {
		p.implications = append(p.implications, Implication(&p.source, operands[0]))
	} else if guardOperators.Level(operator.Text) < 0 && operator.Text != "xor" {
		p.requireNoPart(operands[0].Start)
		p.requireFact(token{kind: bare, text: operator.Text, start: operator.At}, formula.Next(formula.True))
	}
	return joined
}

// isKeyword allows any letter case, except where that is a declared name.
func (p *parser) isKeyword(t token, keyword string) bool {
	return t.spells(keyword) && (t.text == keyword || !p.standsAlone(t.text))
}

// standsAlone reports whether a name is a guard by itself.
func (p *parser) standsAlone(name string) bool {
	if p.lets[name] != nil || p.parts[name] != nil {
		return true
	} else if p.letters == nil || p.width() > 1 {
		return false
	}
	return p.fieldSeen[name] || p.isLetter(name)
}

// startsComparison reports whether the next token is the left side of one.
func (p *parser) startsComparison() bool {
	if !p.peek().isName() {
		return false
	}
	n := p.skipReference(0)
	following := p.ahead(n)
	return following.is("==") || following.is("!=") || isIn(following) && p.ahead(n+1).is("{") || following.is(".") && (p.startsReference(0) || p.touchesField(n))
}

// touchesField reports whether the dot n places ahead joins a name to a field, as in f.act.
// Then f is meant as a variable or an event, although it also spells an operator.
func (p *parser) touchesField(n int) bool {
	dot, field := p.ahead(n), p.ahead(n+1)
	return p.letters != nil && p.ahead(n-1).end == dot.start && dot.end == field.start && field.isName() && p.hasField(field.text)
}

func isIn(t token) bool { return t.spells("in") || t.is("∈") }
