package parse

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// spotSpellings adds the symbols of Spot, as RVHyper's formulas use them.
var spotSpellings = slices.Concat([]spelling{
	{"<-->", "<->"}, {"-->", "->"}, {"⟶", "->"}, {"⟹", "->"},
	{`/\`, "&"}, {"*", "&"}, {"∩", "&"},
	{`\/`, "|"}, {"+", "|"}, {"∪", "|"},
	{"^", "xor"}, {"⊕", "xor"},
	{"<>", "F"}, {"◇", "F"}, {"◊", "F"}, {"⋄", "F"}, {"♢", "F"},
	{"[]", "G"}, {"□", "G"}, {"⬜", "G"}, {"◻", "G"},
	{"()", "X"}, {"○", "X"}, {"◯", "X"},
}, commonSpellings)

func (p *parser) hyperLTL() *rule.Rule {
	p.atom, p.spellings = p.indexedProposition, spotSpellings
	p.temporal, p.indexed = true, true
	p.restOfFile()
	if len(p.tokens) == 0 {
		panic(p.source.Errorf(text.Syntax, "the file holds no formula"))
	}
	p.quantifiers()
	if len(p.prefix) == 0 {
		p.expected("forall or exists")
	}
	content := p.wholeFormula()
	if p.peek().kind != end {
		p.expected("an operator or the end of the formula")
	}
	return p.finish(&rule.Rule{
		Alphabet:   alphabet.NewInferred(p.fields...),
		Prefix:     p.prefix,
		Body:       content,
		BareNames:  p.bareNames,
		IsHyperLTL: true,
		Notes:      append(p.groupingNotes, p.nextNotes()...),
	})
}

// indexedProposition reads a_x, "a"_x, "a_x", 1 or 0.
func (p *parser) indexedProposition() *formula.Expr {
	if _, nested := quantifier(p.peek()); nested {
		p.fail(p.peek(), text.Syntax, "all quantifiers must come before the formula")
	}
	t := p.name("a proposition such as a_x")
	name, variable := t, p.peek()
	switch {
	case t.spells("1"):
		return formula.True
	case t.spells("0"):
		return formula.False
	case t.kind == quoted && variable.kind == bare && variable.text[0] == '_':
		variable.text = p.take().text[1:]
	case strings.LastIndexByte(t.text, '_') > 0:
		cut := p.indexCut(t.text)
		name.text, variable = t.text[:cut], token{kind: bare, text: t.text[cut+1:], start: t.start + cut + 1}
	default:
		p.fail(t, text.Syntax, "proposition %s needs a variable, as in %s_%s", t, text.QuoteIfNeeded(t.text), p.prefix[0].Name)
	}
	if !p.fieldSeen[name.text] {
		p.addField(name, alphabet.Prop(name.text))
		if name.kind == bare {
			p.bareNames = append(p.bareNames, name.text)
		}
	}
	return formula.In(p.variable(variable), name.text, alphabet.True)
}

// indexCut finds the underscore before the variable, which may itself have some.
func (p *parser) indexCut(atom string) int {
	last := strings.LastIndexByte(atom, '_')
	for cut := last; cut > 0; cut = strings.LastIndexByte(atom[:cut], '_') {
		if _, ok := p.variables[atom[cut+1:]]; ok {
			return cut
		}
	}
	return last
}
