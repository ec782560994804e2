package smv

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// A model's own specifications are in CTL, LTL or PSL, and are not checked. They
// have no closing keyword, so a misspelt section after one would be skipped with
// it. This file reads just enough to see where a specification has to end: after
// a semicolon, or where a name follows an operand with no operator between them.

// operatorWords are the operators of those logics that are spelled like names.
var operatorWords = strings.Fields(`
	mod xor xnor in union case IN
	X F G U V W R Y Z O H S T A E AX AF AG EX EF EG BU ABF ABG EBF EBG MIN MAX
	always never eventually forall abort within within_ whilenot whilenot_ until until_ before before_
	next next_a next_e next_event next_event_a next_event_e signed unsigned`)

// rangeOperators have a range before their operand, as in EBF 0..3 p.
var rangeOperators = []string{"BU", "ABF", "ABG", "EBF", "EBG"}

// wholeBrackets are the words whose square brackets hold all their operands, as
// in A[p U q]. After any other operator the brackets hold bounds, as in G[0,3] p.
var wholeBrackets = []string{"A", "E", "MIN", "MAX"}

func isOperatorWord(t token) bool { return t.kind == word && slices.Contains(operatorWords, t.text) }

func (p *parser) skipSpecification() {
	if p.accept("NAME") {
		p.name()
		p.expect(":=")
	}
	// open has, for each bracket or case that is open, whether its end ends an operand.
	var open []bool
	afterOperand := false
	for p.inSection() {
		previous := p.last
		t := p.take()
		isOperand := t.kind == number || t.kind == word && (previous.is(".") || !isOperatorWord(t))
		switch {
		case t.is(":="):
			p.fail(t.start, text.Syntax, "an assignment cannot be part of a specification; is ASSIGN or DEFINE missing?")
		case t.is(";") && len(open) == 0:
			return
		case t.is("("), t.is("{"), t.is("case"):
			open = append(open, true)
		case t.is("["):
			open = append(open, afterOperand || slices.ContainsFunc(wholeBrackets, previous.is))
		case len(open) > 0 && (t.is(")") || t.is("}") || t.is("]") || t.is("esac")):
			isOperand, open = open[len(open)-1], open[:len(open)-1]
		case slices.ContainsFunc(rangeOperators, t.is) && p.next.kind == number:
			p.take()
			p.expect("..")
			p.take()
		case isOperand && afterOperand:
			p.fail(t.start, text.Syntax, "expected an operator, or a section after the specification, found %s%s",
				t, text.Suggest(t.text, sections))
		}
		afterOperand = isOperand
	}
}
