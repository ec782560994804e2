package parse

import (
	"regexp"
	"strings"

	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// The lexer knows no numbers, because 1.5 is three letters in a regular
// expression and 1 can name a variable. Where a number may stand, the parser
// reads one from the text and skips the tokens that it covers. A duration counts as one.
var literalPattern = regexp.MustCompile(`^(-|−)?(\d+(\.\d+)?|\.\d+)([eE][-+]?\d+|ms|[smhd])?`)

// literalAt returns the number that starts at an offset within the token n places
// ahead, and how many tokens it covers. That is 0 if there is none.
func (p *parser) literalAt(n, offset int) (literal token, covered int) {
	if first := p.ahead(n); first.kind != bare && first.kind != symbol || !mayStartLiteral(p.source.Text[offset]) {
		return token{}, 0
	}
	written := literalPattern.FindString(p.source.Text[offset:])
	literal = token{kind: bare, text: strings.Replace(written, "−", "-", 1), start: offset, end: offset + len(written)}
	for t := p.ahead(n); t.kind != end && t.end <= literal.end; t = p.ahead(n + covered) {
		covered++
		if t.end == literal.end {
			return literal, covered
		}
	}
	return token{}, 0
}

func mayStartLiteral(b byte) bool {
	return '0' <= b && b <= '9' || b == '-' || b == '.' || b == "−"[0]
}

// literalLength counts the tokens of the number that starts n places ahead.
func (p *parser) literalLength(n int) int {
	_, covered := p.literalAt(n, p.ahead(n).start)
	return covered
}

// valueName reads a name or, as one name, a number such as -0.5.
func (p *parser) valueName(what string) token {
	literal, covered := p.literalAt(0, p.peek().start)
	switch {
	case p.columns && p.peek().isName() && p.columnLength(0) >= covered:
		return p.joinedName(what)
	case covered < 2 || p.inStep:
		return p.name(what)
	}
	p.next += covered
	return literal
}

// startsValue reports whether valueName would succeed.
func (p *parser) startsValue() bool { return p.peek().isName() || p.literalLength(0) > 0 }

// constantTerm returns the number or the duration that literalAt has found.
func (p *parser) constantTerm(t token) formula.Sum {
	if number, ok := decimal.Parse(t.text); ok {
		return formula.Sum{Number: number}
	}
	seconds, ok := chrono.ParseDuration(t.text)
	if !ok {
		p.fail(t, text.Syntax, "%s is no number", t)
	}
	return formula.Sum{Seconds: seconds, HasDuration: true}
}
