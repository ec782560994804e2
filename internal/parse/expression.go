package parse

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// expression reads a guard or a formula. Chains of operators are read by
// loops, so only brackets and prefix operators count as nesting.
func (p *parser) expression() *formula.Expr {
	start := p.peek()
	var branches [][2]*formula.Expr
	e := p.chain("<->", p.implication, formula.Iff)
	for p.peek().is("?") {
		leave := p.enter(p.take())
		branches = append(branches, [2]*formula.Expr{e, p.expression()})
		leave()
		p.expect(":")
		e = p.chain("<->", p.implication, formula.Iff)
	}
	for _, branch := range slices.Backward(branches) {
		e = formula.Ite(branch[0], branch[1], e)
	}
	if e.Depth > rule.MaxDepth {
		p.fail(start, text.Size, "with its names and chains written out this is %d deep, and the limit is %d", e.Depth, rule.MaxDepth)
	}
	return e
}

// operands reads those that follow the first.
func (p *parser) operands(first *formula.Expr, operator string, operand func() *formula.Expr) []*formula.Expr {
	list := []*formula.Expr{first}
	for p.accept(operator) {
		list = append(list, operand())
	}
	return list
}

// chain groups to the right.
func (p *parser) chain(operator string, operand func() *formula.Expr, join func(l, r *formula.Expr) *formula.Expr) *formula.Expr {
	e := operand()
	if p.peek().is(operator) {
		list := p.operands(e, operator, operand)
		e = list[len(list)-1]
		for _, left := range slices.Backward(list[:len(list)-1]) {
			e = join(left, e)
		}
	}
	return e
}

func (p *parser) junction(operator string, operand func() *formula.Expr, join func(...*formula.Expr) *formula.Expr) *formula.Expr {
	e := operand()
	if p.peek().is(operator) {
		return join(p.operands(e, operator, operand)...)
	}
	return e
}

func (p *parser) implication() *formula.Expr { return p.chain("->", p.disjunction, formula.Implies) }
func (p *parser) disjunction() *formula.Expr { return p.junction("|", p.exclusion, formula.Or) }
func (p *parser) conjunction() *formula.Expr { return p.junction("&", p.until, formula.And) }

func (p *parser) until() *formula.Expr {
	left := p.unary()
	if !p.temporal {
		return left
	}
	join := formula.Until
	switch t := p.peek(); {
	case t.spells("W"):
		join = formula.WeakUntil
	case t.spells("R"), p.indexed && t.spells("V"):
		join = formula.Release
	case p.indexed && t.spells("M"):
		join = formula.StrongRelease
	case !t.spells("U"):
		return left
	}
	defer p.enter(p.take())()
	return join(left, p.until())
}

func (p *parser) unary() *formula.Expr {
	p.nodes++
	t := p.peek()
	var apply func(*formula.Expr) *formula.Expr
	switch {
	case t.is("!"):
		apply = formula.Not
	case p.startsArithmetic():
		return p.arithmetic()
	case t.is("(") && (p.columns || !p.startsTuple()):
		defer p.enter(p.take())()
		e := p.expression()
		p.close(t, ")")
		return e
	case p.startsComparison():
		return p.atom()
	case p.isKeyword(t, "true"):
		p.take()
		return formula.True
	case p.isKeyword(t, "false"):
		p.take()
		return formula.False
	case !p.temporal:
		return p.atom()
	case p.startsSpotPrefix():
		return p.spotPrefix()
	case p.isKeyword(t, "X"):
		apply = formula.Next
	case p.isKeyword(t, "WX"):
		apply = formula.WeakNext
	case p.isKeyword(t, "F"):
		apply = formula.Eventually
	case p.isKeyword(t, "G"):
		apply = formula.Always
	default:
		return p.atom()
	}
	defer p.enter(p.take())()
	return apply(p.unary())
}

func (p *parser) isPrefixOperator(t token) bool {
	return p.temporal && slices.ContainsFunc(prefixOperators, func(name string) bool { return p.isKeyword(t, name) })
}

var prefixOperators = []string{"X", "WX", "F", "G"}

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
