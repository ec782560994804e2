package parse

import (
	"slices"

	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/internal/text"
)

// expression reads a guard or a formula. Chains of operators are read by
// loops, so only brackets and prefix operators count as nesting.
func (p *parser) expression() *guard.Expr {
	start := p.peek()
	var branches [][2]*guard.Expr
	e := p.chain("<->", p.implication, guard.Iff)
	for p.peek().is("?") {
		leave := p.enter(p.take())
		branches = append(branches, [2]*guard.Expr{e, p.expression()})
		leave()
		p.expect(":")
		e = p.chain("<->", p.implication, guard.Iff)
	}
	for _, branch := range slices.Backward(branches) {
		e = guard.Ite(branch[0], branch[1], e)
	}
	if e.Depth > spec.MaxDepth {
		p.fail(start, text.Size, "with its names and chains written out this is %d deep, and the limit is %d", e.Depth, spec.MaxDepth)
	}
	return e
}

// operands reads those that follow the first.
func (p *parser) operands(first *guard.Expr, operator string, operand func() *guard.Expr) []*guard.Expr {
	list := []*guard.Expr{first}
	for p.accept(operator) {
		list = append(list, operand())
	}
	return list
}

// chain groups to the right.
func (p *parser) chain(operator string, operand func() *guard.Expr, join func(l, r *guard.Expr) *guard.Expr) *guard.Expr {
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

func (p *parser) junction(operator string, operand func() *guard.Expr, join func(...*guard.Expr) *guard.Expr) *guard.Expr {
	e := operand()
	if p.peek().is(operator) {
		return join(p.operands(e, operator, operand)...)
	}
	return e
}

func (p *parser) implication() *guard.Expr { return p.chain("->", p.disjunction, guard.Implies) }
func (p *parser) disjunction() *guard.Expr { return p.junction("|", p.exclusion, guard.Or) }
func (p *parser) conjunction() *guard.Expr { return p.junction("&", p.until, guard.And) }

func (p *parser) until() *guard.Expr {
	left := p.unary()
	if !p.temporal {
		return left
	}
	join := guard.Until
	switch t := p.peek(); {
	case t.spells("W"):
		join = guard.WeakUntil
	case t.spells("R"), p.indexed && t.spells("V"):
		join = guard.Release
	case p.indexed && t.spells("M"):
		join = guard.StrongRelease
	case !t.spells("U"):
		return left
	}
	defer p.enter(p.take())()
	return join(left, p.until())
}

func (p *parser) unary() *guard.Expr {
	p.nodes++
	t := p.peek()
	var apply func(*guard.Expr) *guard.Expr
	switch {
	case t.is("!"):
		apply = guard.Not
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
		return guard.True
	case p.isKeyword(t, "false"):
		p.take()
		return guard.False
	case !p.temporal:
		return p.atom()
	case p.startsSpotPrefix():
		return p.spotPrefix()
	case p.isKeyword(t, "X"):
		apply = guard.Next
	case p.isKeyword(t, "WX"):
		apply = guard.WeakNext
	case p.isKeyword(t, "F"):
		apply = guard.Eventually
	case p.isKeyword(t, "G"):
		apply = guard.Always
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
