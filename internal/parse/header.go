package parse

import (
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

func (p *parser) requireHeader(head token) {
	_, isPrefix := quantifier(head)
	if p.headerEnded {
		p.fail(head, text.Syntax, "letters and variables must be declared before the first let, state or transition")
	} else if p.letters != nil && !isPrefix {
		p.fail(head, text.Syntax, "letters must be declared before the first view")
	}
}

// endHeader fixes the alphabet and the prefix.
func (p *parser) endHeader(at token) {
	p.fixLetters(at)
	p.headerEnded = true
}

func (p *parser) fixLetters(at token) {
	switch {
	case p.letters != nil:
	case p.plain != nil:
		p.letters = alphabet.New(alphabet.NewField(alphabet.PlainField, p.plain...))
	case p.fields != nil:
		p.letters = alphabet.New(p.fields...)
	default:
		p.fail(at, text.Syntax, "no letters are declared yet: start with alphabet, field or props")
	}
}

func (p *parser) declareLetters(head token) {
	if head.spells("alphabet") && p.fields != nil || !head.spells("alphabet") && p.plain != nil {
		p.fail(head, text.Syntax, "letters are declared either by alphabet or by field and props, not both")
	}
	switch {
	case head.spells("alphabet"):
		if p.peek().kind == end {
			p.expected("at least one letter")
		}
		p.plain = append(p.plain, p.distinctNames("a letter")...)
	case head.spells("field"):
		name := p.name("the name of the field")
		field := alphabet.NewField(name.text, p.distinctNames("a value")...)
		field.Open = len(field.Values) == 0
		p.addField(name, field)
	default:
		if p.fields == nil {
			p.fields = []alphabet.Field{} // with no names, the one letter {}
		}
		p.names("a proposition", alphabet.MaxFields, "fields and propositions", len(p.fields), func(name token) {
			p.addField(name, alphabet.Prop(name.text))
		})
	}
}

func (p *parser) addField(name token, field alphabet.Field) {
	if p.fieldSeen[field.Name] {
		p.fail(name, text.Name, "%s is declared twice", name)
	}
	p.requireAtMost(name, int64(len(p.fields))+1, alphabet.MaxFields, "fields and propositions")
	p.fieldSeen[field.Name] = true
	p.fields = append(p.fields, field)
}

func (p *parser) distinctNames(what string) []string {
	var names []string
	seen := map[string]bool{}
	p.names(what, rule.MaxNodes, "nodes", 0, func(name token) {
		if seen[name.text] {
			p.fail(name, text.Name, "%s is declared twice", name)
		}
		seen[name.text] = true
		names = append(names, name.text)
	})
	return names
}

func quantifier(t token) (exists, ok bool) {
	exists = t.spells("exists") || t.is("∃")
	return exists, exists || t.spells("forall") || t.is("∀")
}

// quantifiers reads as many as follow, as in "forall x y" or "∀x. ∃y.".
func (p *parser) quantifiers() {
	for exists, ok := quantifier(p.peek()); ok; exists, ok = quantifier(p.peek()) {
		head, before := p.take(), len(p.prefix)
		counted := p.events.atLeast > 0
		if exists && p.peek().is(">=") {
			p.countCases(head)
		}
		if !p.peek().isName() {
			p.expected("a variable")
		}
		p.nameList(rule.MaxVariables, "variables", len(p.prefix), true, func(name token) {
			if _, again := p.variables[name.text]; again {
				p.fail(name, text.Name, "variable %s is declared twice", name)
			}
			p.variables[name.text] = formula.Track(len(p.prefix))
			p.prefix = append(p.prefix, rule.Variable{Name: name.text, Exists: exists})
		})
		if counted || p.events.atLeast > 0 && len(p.prefix) > before+1 {
			p.fail(head, text.Syntax, "exists>=N binds one variable, and that must be the last")
		}
		p.accept(".")
	}
}

// names reads names and ranges to the end of the statement.
func (p *parser) names(what string, most int64, unit string, already int, each func(token)) {
	p.nameList(most, unit, already, false, each)
	if p.peek().kind != end {
		p.expected(what)
	}
}

// nameList reads names and ranges, and refuses more than most before it expands
// any.
func (p *parser) nameList(most int64, unit string, already int, untilQuantifier bool, each func(token)) {
	var spans []span
	start, total := p.peek(), int64(already)
	for p.startsValue() {
		// In "exists x.1" the dot ends the prefix, and starts no number.
		if _, stop := quantifier(p.peek()); untilQuantifier && (stop || p.indexed && p.peek().is(".")) || p.ahead(1).is("@") {
			break
		}
		s := span{name: p.valueName("a name"), count: 1}
		if p.accept("..") {
			s = p.span(s.name, p.valueName("the end of the range"))
			p.requireAtMost(s.name, total+s.count, most, unit)
			p.requireRoom(s.name, s.count, 1)
			p.expanded += s.count - 1
		}
		spans = append(spans, s)
		total += s.count
		p.accept(",")
	}
	p.requireAtMost(start, total, most, unit)
	for _, s := range spans {
		each(s.name)
		for i, name := int64(1), s.name; i < s.count; i++ {
			number := strconv.FormatInt(s.first+i, 10)
			name.text = s.stem + strings.Repeat("0", max(s.width-len(number), 0)) + number
			each(name)
		}
	}
}

func (p *parser) requireAtMost(at token, asked, most int64, unit string) {
	if asked > most {
		p.fail(at, text.Size, "this makes %d %s, and the limit is %d", asked, unit, most)
	}
}

// A span is a name, or a range that starts with it.
type span struct {
	name         token
	stem         string
	width        int
	first, count int64
}

const digits = "0123456789"

func (p *parser) span(from, to token) span {
	if isNegativeInteger(from) && (isNumber(to) || isNegativeInteger(to)) {
		return p.spanOf(span{name: from, first: p.number(from, from.text)}, p.number(to, to.text))
	}
	stem := strings.TrimRight(from.text, digits)
	if stem == from.text || stem == to.text || strings.TrimRight(to.text, digits) != stem {
		p.fail(from, text.Syntax, "a range needs one name with two numbers, as in x1..x64")
	}
	s := span{name: from, stem: stem, width: len(from.text) - len(stem), first: p.number(from, from.text[len(stem):])}
	return p.spanOf(s, p.number(to, to.text[len(stem):]))
}

// isNegativeInteger leaves out "-1" in quotes, which is a name like any other.
func isNegativeInteger(t token) bool {
	return t.kind == bare && strings.TrimRight(t.text, digits) == "-"
}

// spanOf returns s extended up to last.
func (p *parser) spanOf(s span, last int64) span {
	if last < s.first {
		p.fail(s.name, text.Syntax, "this range runs backwards")
	}
	s.count = last - s.first + 1
	return s
}

func (p *parser) number(at token, written string) int64 {
	n, err := strconv.ParseInt(written, 10, 62)
	if err != nil {
		p.fail(at, text.Size, "%s is too large: the limit is %d nodes", written, rule.MaxNodes)
	}
	return n
}
