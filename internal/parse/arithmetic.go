package parse

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// A comparison is numeric if it has one of < <= > >=, or adds or subtracts. Each
// side is a sum, and once everything is moved to one side at most one field may
// be added and one subtracted: x.n <= y.n + 5, or x.n - y.n <= 5.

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
	case isOrdering(following):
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
	_, isVariable := p.variables[p.ahead(n).text]
	if covered := p.literalLength(n); covered > 0 && !isVariable {
		return n + covered, false
	}
	if !p.ahead(n).isName() {
		return n, false
	}
	if p.columns {
		return n + p.columnLength(n), false
	}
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
		case !t.isName() && !t.is(".") && !isSign(t):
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

// An operand is a field on a track.
type operand struct {
	track formula.Track
	field string
}

type sum struct {
	added, subtracted []operand
	constant          decimal.Number
}

func (s sum) plus(other sum) sum {
	s.added = append(s.added, other.added...)
	s.subtracted = append(s.subtracted, other.subtracted...)
	s.constant = s.constant.Add(other.constant)
	return s
}

func (s sum) negated() sum {
	return sum{added: slices.Clip(s.subtracted), subtracted: slices.Clip(s.added), constant: s.constant.Neg()}
}

// arithmetic reads a numeric comparison, or a chain such as 1 <= x.n < 5.
func (p *parser) arithmetic() *formula.Expr {
	left := p.sum()
	if !isRelation(p.peek()) {
		p.expected("<, <=, >, >=, == or !=")
	}
	var links []*formula.Expr
	for len(links) == 0 || isOrdering(p.peek()) {
		p.nodes++
		operator := p.take()
		right := p.sum()
		link := p.compareWithZero(left.plus(right.negated()), operator)
		if operator.is("!=") {
			link = formula.Not(link)
		}
		links, left = append(links, link), right
	}
	return formula.And(links...)
}

func (p *parser) compareWithZero(s sum, operator token) *formula.Expr {
	relation := relations[operator.text]
	if len(s.added) == 0 {
		s, relation = s.negated(), relation.Mirrored()
	}
	switch {
	case len(s.added) == 0:
		p.fail(operator, text.Syntax, "this compares two constants; one side must read a field")
	case len(s.added) > 1 || len(s.subtracted) > 1:
		p.fail(operator, text.Syntax, "fields cannot be added to each other: each side is one field, plus or minus a constant")
	}
	left := s.added[0]
	if len(s.subtracted) == 0 {
		return p.remember(formula.Bound(left.track, left.field, relation, s.constant.Neg()))
	}
	right := s.subtracted[0]
	return p.remember(formula.Compare(left.track, left.field, relation, right.track, right.field, s.constant.Neg()))
}

// remember keeps an atom for which the alphabet must be prepared.
func (p *parser) remember(atom *formula.Expr) *formula.Expr {
	p.comparisons = append(p.comparisons, atom)
	return atom
}

func (p *parser) sum() sum {
	s := p.term()
	for isSign(p.peek()) {
		if p.take().is("+") {
			s = s.plus(p.term())
		} else {
			s = s.plus(p.term().negated())
		}
	}
	if t := p.peek(); t.is("*") {
		p.fail(t, text.Syntax, "a comparison can add and subtract constants, but not multiply")
	}
	return s
}

func (p *parser) term() sum {
	t := p.peek()
	track, isVariable := p.variables[t.text]
	literal, covered := p.literalAt(0, t.start)
	switch {
	case t.is("("):
		defer p.enter(p.take())()
		s := p.sum()
		p.close(t, ")")
		return s
	case covered > 0 && !isVariable:
		p.next += covered
		return sum{constant: p.decimal(literal)}
	case !t.isName():
		p.expected("a number or a field")
	case p.columns:
		return p.fieldTerm(0)
	case p.ahead(1).is("."):
		track := p.variable(p.take())
		p.take()
		return p.fieldTerm(track)
	case isVariable && p.namedLetters() != nil:
		return p.operand(track, *p.namedLetters(), p.take())
	case isVariable:
		p.take()
		p.expected("a dot and a field after variable " + t.String())
	}
	return p.bareTerm()
}

// bareTerm reads a name that has no variable: a field of the only track, or a
// number in quotes.
func (p *parser) bareTerm() sum {
	t := p.peek()
	if number, ok := decimal.Parse(t.text); ok && !p.hasField(t.text) {
		p.take()
		return sum{constant: number}
	}
	if _, covered := p.joinedOffset(0); p.tracks() == 1 && (covered > 0 || p.hasField(t.text)) {
		return p.fieldTerm(0)
	}
	if p.hasField(t.text) {
		p.failUnknown(t)
	}
	known := slices.Concat(p.letters.Names(), p.prefix.Names())
	p.fail(t, text.Name, "%s is neither a number nor a field%s", t, text.Suggest(t.text, known))
	return sum{}
}

func (p *parser) fieldTerm(track formula.Track) sum {
	name := p.peek()
	offset, covered := p.joinedOffset(0)
	if covered == 0 || p.columns {
		return p.operand(track, p.takeField(), name)
	}
	p.next += covered
	field := p.letters.Field(name.text[:offset.start-name.start])
	return p.operand(track, field, name).plus(sum{constant: p.decimal(offset)})
}

func (p *parser) operand(track formula.Track, f alphabet.Field, at token) sum {
	if f.Prop {
		p.fail(at, text.Alphabet, "%s is a proposition, and cannot be compared as a number", text.Quote(f.Name))
	}
	if !p.numeric[f.Name] {
		p.numeric[f.Name] = true
		if err := f.RequireListedNumbers(); err != nil {
			panic(p.source.Place(at.start, err))
		}
	}
	return sum{added: []operand{{track: track, field: f.Name}}}
}
