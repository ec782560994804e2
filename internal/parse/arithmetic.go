package parse

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// A comparison is numeric if it has one of < <= > >=, or adds, subtracts or counts.
// Each side is a sum of fields, counts and constants.

var relations = map[string]formula.Relation{
	"<": formula.Less, "<=": formula.AtMost, ">": formula.Greater, ">=": formula.AtLeast, "==": formula.Equal, "!=": formula.Equal,
}

func isRelation(t token) bool { return t.kind == symbol && relations[t.text] != 0 }
func isOrdering(t token) bool { return isRelation(t) && relations[t.text] != formula.Equal }
func isSign(t token) bool     { return t.is("+") || t.is("-") }

// startsArithmetic reports whether a numeric comparison is next.
func (p *parser) startsArithmetic() bool {
	if p.letters == nil {
		return false
	}
	n, isSum := p.skipTerm(0)
	switch following := p.ahead(n); {
	case n == 0:
		return false
	case isOrdering(following), p.startsCall(0, "count"):
		return true
	case isSign(following):
		return n > 1 || p.prefixOperators() == nil // G -1 < x.n
	case !isRelation(following):
		return false
	}
	n, isOtherSum := p.skipTerm(n + 1)
	return isSum || isOtherSum || isSign(p.ahead(n))
}

// skipTerm looks past the term that starts n places ahead, and reports whether it
// has arithmetic of its own, as (x.n + 1) and x.n-1 do.
func (p *parser) skipTerm(n int) (after int, isSum bool) {
	if p.ahead(n).is("(") {
		return p.skipBracketedSum(n)
	}
	if p.startsCall(n, "count") {
		return p.skipCall(n), true
	}
	if covered := p.literalLength(n); covered > 0 && !p.startsReference(n) {
		return n + covered, false
	}
	if !p.ahead(n).isName() {
		return n, false
	}
	if p.columns {
		return n + p.columnLength(n), false
	}
	n = p.skipReference(n) - 1
	if !p.ahead(n+1).is(".") || !p.ahead(n+2).isName() {
		return n + 1, false
	}
	if _, covered := p.joinedOffset(n + 2); covered > 0 {
		return n + 2 + covered, true
	}
	return n + 3, false
}

func (p *parser) skipBracketedSum(n int) (after int, isSum bool) {
	for after = n + 1; ; after++ {
		switch t := p.ahead(after); {
		case t.is(")"):
			return after + 1, true
		case p.startsCall(after, "first", "last", "count"):
			after = p.skipCall(after) - 1
		case !t.isName() && !t.is(".") && !t.is("@") && !isSign(t):
			return n, false
		}
	}
}

// joinedOffset finds the -1 of n-1, which is one name to the lexer, if n is a
// field and n-1 is none.
func (p *parser) joinedOffset(n int) (offset token, covered int) {
	t := p.ahead(n)
	if t.kind != bare || !strings.Contains(t.text, "-") || p.hasField(t.text) {
		return token{}, 0
	}
	cut := strings.LastIndexByte(t.text, '-')
	if !p.hasField(t.text[:cut]) {
		return token{}, 0
	}
	return p.literalAt(n, t.start+cut)
}

func (p *parser) hasField(name string) bool {
	_, ok := p.letters.Index(name)
	return ok
}

// arithmetic reads a numeric comparison, or a chain such as 1 <= x.n < 5.
func (p *parser) arithmetic() *formula.Expr {
	first := p.peek()
	left := p.sum()
	if !isRelation(p.peek()) {
		p.expected("<, <=, >, >=, == or !=")
	}
	var links []*formula.Expr
	for len(links) == 0 || isOrdering(p.peek()) {
		p.nodes++
		operator := p.take()
		right := p.sum()
		link := p.compareWithZero(left.Plus(right.Negated()), operator, p.spanFrom(first))
		if operator.is("!=") {
			link = formula.Not(link)
		}
		links, left = append(links, link), right
	}
	return formula.And(links...)
}

func (p *parser) compareWithZero(s formula.Sum, operator token, place text.Span) *formula.Expr {
	if len(s.Added)+len(s.Subtracted) == 0 {
		p.fail(operator, text.Syntax, "this compares two constants; one side must read a field")
	}
	e := formula.CompareWithZero(s, relations[operator.text], place)
	if e.Op != formula.OpSum {
		return p.remember(e)
	}
	p.hasSums = true
	for _, term := range e.Args {
		if term.Op == formula.OpTerm {
			p.remember(term)
		}
	}
	return e
}

// remember keeps an atom for which the alphabet must be prepared.
func (p *parser) remember(atom *formula.Expr) *formula.Expr {
	p.comparisons = append(p.comparisons, atom)
	return atom
}

func (p *parser) sum() formula.Sum {
	s := p.term()
	for isSign(p.peek()) {
		if p.take().is("+") {
			s = s.Plus(p.term())
		} else {
			s = s.Plus(p.term().Negated())
		}
	}
	if t := p.peek(); t.is("*") {
		p.fail(t, text.Syntax, "a comparison can add and subtract, but not multiply")
	}
	return s
}

func (p *parser) term() formula.Sum {
	t := p.peek()
	isVariable := p.startsReference(0)
	_, isPlainNumber := decimal.Parse(t.text)
	literal, covered := p.literalAt(0, t.start)
	switch {
	case t.is("("):
		defer p.enter(p.take())()
		s := p.sum()
		p.close(t, ")")
		return s
	case p.startsCall(0, "count"):
		return formula.Sum{Added: []*formula.Expr{p.counted()}}
	case covered > 0 && !isVariable && (covered > 1 || isPlainNumber || !p.hasField(t.text)):
		p.next += covered
		return p.constantTerm(literal)
	case !t.isName():
		p.expected("a number or a field")
	case t.kind == quoted && !isVariable && !p.hasField(t.text) && isTime(t.text):
		return formula.Sum{AddedTimes: []string{p.take().text}}
	case p.columns:
		return p.fieldTerm(0)
	case p.ahead(p.skipReference(0)).is("."):
		track := p.reference()
		p.take()
		return p.fieldTerm(track)
	case isVariable && p.namedLetters() != nil:
		return p.operand(p.reference(), *p.namedLetters(), t)
	case isVariable:
		p.reference()
		p.expected("a dot and a field after variable " + t.String())
	}
	return p.bareTerm()
}

func isTime(written string) bool {
	_, _, err := chrono.Constant(written)
	return err == nil
}

// bareTerm reads a name that has no variable: a field of the only track, or a
// number in quotes.
func (p *parser) bareTerm() formula.Sum {
	t := p.peek()
	if number, ok := decimal.Parse(t.text); ok && !p.hasField(t.text) {
		p.take()
		return formula.Sum{Number: number}
	}
	if _, covered := p.joinedOffset(0); p.width() == 1 && (covered > 0 || p.hasField(t.text)) {
		return p.fieldTerm(p.trackAt(0))
	}
	if p.hasField(t.text) {
		p.failUnknown(t)
	}
	if _, kind, err := chrono.Constant(t.text); kind.IsTime() && err != nil {
		p.fail(t, text.Syntax, "%s is no clear time: %v", t, err)
	} else if kind.IsTime() {
		p.fail(t, text.Syntax, "a time goes in double quotes, as in %s", text.Quote(t.text))
	}
	if '0' <= p.source.Text[t.start] && p.source.Text[t.start] <= '9' {
		p.fail(t, text.Name, "%s is neither a number nor a field; a duration has one of the units ms, s, m, h and d, as in 1h + 30m", t)
	}
	known := slices.Concat(p.letters.Names(), p.prefix.Names())
	p.fail(t, text.Name, "%s is neither a number nor a field%s", t, text.Suggest(t.text, known))
	return formula.Sum{}
}

func (p *parser) fieldTerm(track formula.Track) formula.Sum {
	name := p.peek()
	offset, covered := p.joinedOffset(0)
	if covered == 0 || p.columns {
		return p.operand(track, p.takeField(), name)
	}
	p.next += covered
	field := p.letters.Field(name.text[:offset.start-name.start])
	return p.operand(track, field, name).Plus(p.constantTerm(offset))
}

func (p *parser) operand(track formula.Track, f alphabet.Field, at token) formula.Sum {
	if f.Prop {
		p.fail(at, text.Alphabet, "%s is a proposition, and cannot be compared as a number", text.Quote(f.Name))
	}
	if !p.numeric[f.Name] {
		p.numeric[f.Name] = true
		if err := f.RequireListedNumbers(); err != nil {
			panic(p.source.Place(at.start, err))
		}
	}
	return formula.Sum{Added: []*formula.Expr{formula.Term(track, f.Name)}}
}
