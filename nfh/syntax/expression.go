package syntax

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
func (p *parser) disjunction() *guard.Expr { return p.junction("|", p.conjunction, guard.Or) }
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
	case t.spells("R"):
		join = guard.Release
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
	case t.is("(") && !p.startsTuple():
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

// quantified reads all(v in x y: G) or any(…) by reading G once for each
// variable. Without "in", v ranges over the whole prefix.
func (p *parser) quantified() *guard.Expr {
	head, opening := p.take(), p.take()
	defer p.enter(head)()
	bound := p.name("a variable to bind")
	var tracks []guard.Track
	if isIn(p.peek()) {
		if p.take(); !p.peek().isName() {
			p.expected("a variable")
		}
		before := p.expanded
		p.nameList(spec.MaxVariables, "variables", 0, false, func(name token) { tracks = append(tracks, p.variable(name)) })
		p.expanded = before // counted with the copies of G
	} else {
		for t := range guard.Track(p.tracks()) {
			tracks = append(tracks, t)
		}
	}
	p.expect(":")

	if outer, shadows := p.variables[bound.text]; shadows {
		defer func() { p.variables[bound.text] = outer }()
	} else {
		defer delete(p.variables, bound.text)
	}
	start, instances := p.next, make([]*guard.Expr, len(tracks))
	for i, t := range tracks {
		p.next, p.variables[bound.text] = start, t
		nodes, expanded := p.nodes, p.expanded
		instances[i] = p.expression()
		if p.expanded = expanded; i == 0 {
			p.requireRoom(head, int64(len(tracks)), p.nodes-nodes)
		}
		p.expanded += p.nodes - nodes
	}
	p.close(opening, ")")
	if head.spells("all") {
		return guard.And(instances...)
	}
	return guard.Or(instances...)
}
