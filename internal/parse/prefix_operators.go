package parse

// The temporal operators that stand before a formula, and the steps of F[1:3].

import (
	"cmp"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// prefixOperators returns the names of those that the next token stands for. In
// HyperLTL they can run together, as in GF, since each proposition has an underscore.
func (p *parser) prefixOperators() []string {
	t := p.peek()
	name := strings.ToUpper(t.text)
	switch {
	case !p.temporal, t.kind == quoted, t.is("!"):
		return nil
	case mirrors[name] != "" && p.isName(t):
		return nil
	case formula.Prefixes[name] != nil && (t.kind == symbol || p.isKeyword(t, name)):
		return []string{name}
	case p.indexed:
		return OperatorRun(t.text)
	}
	return nil
}

// mirrors has the future operator for each past one.
var mirrors = map[string]string{"Y": "X", "Z": "WX", "O": "F", "H": "G"}

// isName reports whether the next token, which spells a past operator, is a name
// instead. Those operators reserve none, so it is unless an operand follows.
func (p *parser) isName(t token) bool {
	if p.indexed {
		return false
	}
	_, isVariable := p.variables[t.text]
	isDeclared := isVariable || p.standsAlone(t.text) || p.hasField(t.text)
	if isDeclared && t.text != strings.ToUpper(t.text) {
		return true
	}
	next := p.ahead(1)
	isInfix := next.kind == bare && formulaOperators.Level(strings.ToUpper(next.text)) >= 0
	startsOperand := next.isName() && !isInfix || next.kind == symbol && strings.Contains("([{!#", next.text)
	return (isDeclared || p.openLetters() && p.width() == 1) && !startsOperand
}

// OperatorRun returns the prefix operators that a word such as GF is made of, or nil.
func OperatorRun(word string) (operators []string) {
	for _, letter := range word {
		if formula.Prefixes[string(letter)] == nil {
			return nil
		}
		operators = append(operators, string(letter))
	}
	return operators
}

// ApplyRun returns e under a run of prefix operators.
func ApplyRun(operators []string, e *formula.Expr) *formula.Expr {
	for _, name := range slices.Backward(operators) {
		e = formula.Prefixes[name](e)
	}
	return e
}

// prefixed takes the operators of prefixOperators. The last may have steps.
func (p *parser) prefixed() func(*formula.Expr) *formula.Expr {
	operators := p.prefixOperators()
	p.take()
	innermost := func(e *formula.Expr) *formula.Expr { return e }
	if last := len(operators) - 1; p.peek().is("[") && operators[last] != "WX" && operators[last] != "Z" {
		innermost, operators = p.steps(operators[last]).Apply, operators[:last]
	}
	p.hasPlainNext = p.hasPlainNext || slices.Contains(operators, "X")
	return func(e *formula.Expr) *formula.Expr { return ApplyRun(operators, innermost(e)) }
}

// steps reads the brackets of X[2], F[1:3] or G[2:]. A ! before the ] asks for the positions to exist.
func (p *parser) steps(written string) formula.Steps {
	opening, operator := p.take(), cmp.Or(mirrors[written], written)
	s := formula.Steps{Operator: written, First: 1}
	if operator != "X" || !p.peek().is("!") {
		s.First = p.count()
	}
	s.Last = s.First
	if operator != "X" && (p.accept(":") || p.accept("..") || p.accept(",")) {
		s.Unbounded = !isNumber(p.peek())
		if !s.Unbounded {
			s.Last = p.count()
		} else if p.peek().spells("$") {
			p.take()
		}
	}
	s.Strong = p.accept("!")
	p.close(opening, "]")
	if s.Last < s.First {
		p.fail(opening, text.Syntax, "this range runs backwards")
	}
	p.expand(opening, 2*s.Last)
	p.hasStrongNext = p.hasStrongNext || s.Strong
	p.hasPlainNext = p.hasPlainNext || !s.Strong && (written == "X" || written == "F")
	return s
}

// nextNotes finds the author who relies on Spot's X being weak.
func (p *parser) nextNotes() []text.Note {
	if !p.hasStrongNext || !p.hasPlainNext {
		return nil
	}
	message := "X needs a next position here, as X[!] does; write WX for Spot's weak X"
	return []text.Note{{Code: "weak-next", Message: p.source.Errorf(text.Syntax, "%s", message).Error()}}
}
