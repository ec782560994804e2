package parse

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/parse/infix"
	"github.com/symnfh/symnfh/internal/rule"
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
func (p *parser) expression() *formula.Expr {
	operators := infix.Parser[*formula.Expr]{Dialect: p, Table: guardOperators, Source: &p.source}
	if p.indexed {
		operators.Table, operators.Meets = hyperLTLOperators, p.noteGrouping
	} else if p.temporal {
		operators.Table = formulaOperators
	}
	start := p.peek()
	e := operators.Parse().Value
	if e.Depth > rule.MaxDepth {
		p.fail(start, text.Size, "with its names and chains written out this is %d deep, and the limit is %d", e.Depth, rule.MaxDepth)
	}
	return e
}

func (p *parser) Start() infix.Start[*formula.Expr] {
	p.nodes++
	t := p.peek()
	start := infix.Start[*formula.Expr]{Token: infix.Token{Text: t.text, At: t.start}}
	switch {
	case p.accept("!"):
		start.Prefix = formula.Not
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
		start.Prefix = p.prefixed()
	default:
		start.Value = p.atom()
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
	return formula.Connect(operator.Text, infix.Values(operands))
}

// isKeyword allows any letter case, except where that is a declared name.
func (p *parser) isKeyword(t token, keyword string) bool {
	return t.spells(keyword) && (t.text == keyword || !p.standsAlone(t.text))
}

// standsAlone reports whether a name is a guard by itself.
func (p *parser) standsAlone(name string) bool {
	if p.lets[name] != nil {
		return true
	} else if p.letters == nil || p.tracks() > 1 {
		return false
	}
	return p.fieldSeen[name] || p.isLetter(name)
}

// startsComparison reports whether the next token is the left side of one.
func (p *parser) startsComparison() bool {
	if !p.peek().isName() {
		return false
	}
	_, isVariable := p.variables[p.peek().text]
	following := p.ahead(1)
	return following.is("==") || following.is("!=") || isIn(following) && p.ahead(2).is("{") || isVariable && following.is(".")
}

func isIn(t token) bool { return t.spells("in") || t.is("∈") }
