package parse

// The operators that Spot adds, as RVHyper's formulas use them. They are read in
// HyperLTL only. There every proposition has an underscore, so none can have the
// name of an operator.

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

var spotSpellings = slices.Concat([]spelling{
	{"<-->", "<->"}, {"-->", "->"}, {"⟶", "->"}, {"⟹", "->"},
	{`/\`, "&"}, {"*", "&"}, {"∩", "&"},
	{`\/`, "|"}, {"+", "|"}, {"∪", "|"},
	{"^", "xor"}, {"⊕", "xor"},
	{"<>", "F"}, {"◇", "F"}, {"◊", "F"}, {"⋄", "F"}, {"♢", "F"},
	{"[]", "G"}, {"□", "G"}, {"⬜", "G"}, {"◻", "G"},
	{"()", "X"}, {"○", "X"}, {"◯", "X"},
}, commonSpellings)

// exclusion reads a chain of xor, which binds between & and |.
func (p *parser) exclusion() *formula.Expr {
	e := p.conjunction()
	for p.indexed && (p.peek().is("xor") || p.peek().spells("xor")) {
		p.take()
		e = formula.Not(formula.Iff(e, p.conjunction()))
	}
	return e
}

// startsSpotPrefix reports whether a run of X, F and G is next, such as GF.
func (p *parser) startsSpotPrefix() bool {
	t := p.peek()
	return p.indexed && (t.kind == bare || t.kind == symbol) && strings.Trim(t.text, "XFG") == ""
}

// spotPrefix reads such a run and its operand. The last operator may have steps.
func (p *parser) spotPrefix() *formula.Expr {
	run := p.take()
	defer p.enter(run)()
	operators := []byte(run.text)
	var e *formula.Expr
	if p.peek().is("[") {
		last := len(operators) - 1
		s := p.steps(operators[last])
		e = s.apply(p.unary())
		operators = operators[:last]
	} else {
		e = p.unary()
	}
	for _, operator := range slices.Backward(operators) {
		switch operator {
		case 'X':
			p.hasPlainNext = true
			e = formula.Next(e)
		case 'F':
			e = formula.Eventually(e)
		default:
			e = formula.Always(e)
		}
	}
	return e
}

// steps are the brackets of X[2], F[1:3] or G[2:]. A ! before the ] asks for the
// positions to exist. X and F ask for that anyway, so it changes only G.
type steps struct {
	operator    byte
	first, last int64
	unbounded   bool
	strong      bool
}

func (p *parser) steps(operator byte) steps {
	opening := p.take()
	s := steps{operator: operator, first: 1}
	if operator != 'X' || !p.peek().is("!") {
		s.first = p.count()
	}
	s.last = s.first
	if operator != 'X' && (p.accept(":") || p.accept("..") || p.accept(",")) {
		s.unbounded = !isNumber(p.peek())
		if !s.unbounded {
			s.last = p.count()
		} else if p.peek().spells("$") {
			p.take()
		}
	}
	s.strong = p.accept("!")
	p.close(opening, "]")
	if s.last < s.first {
		p.fail(opening, text.Syntax, "this range runs backwards")
	}
	p.expand(opening, 2*s.last)
	p.hasStrongNext = p.hasStrongNext || s.strong
	p.hasPlainNext = p.hasPlainNext || !s.strong && operator != 'G'
	return s
}

func (s steps) apply(operand *formula.Expr) *formula.Expr {
	next, join, forEver := formula.Next, formula.Or, formula.Eventually
	if s.operator == 'G' {
		join, forEver = formula.And, formula.Always
		if !s.strong {
			next = formula.WeakNext
		}
	}
	e := operand
	if s.unbounded {
		e = forEver(e)
	}
	for range s.last - s.first {
		e = join(operand, next(e))
	}
	for range s.first {
		e = next(e)
	}
	return e
}

// nextNotes finds the author who relies on Spot's X being weak.
func (p *parser) nextNotes() []text.Note {
	if !p.hasStrongNext || !p.hasPlainNext {
		return nil
	}
	message := "X needs a next position here, as X[!] does; write WX for Spot's weak X"
	return []text.Note{{Code: "weak-next", Message: p.source.Errorf(text.Syntax, "%s", message).Error()}}
}
