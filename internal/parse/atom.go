package parse

import (
	"maps"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

func (p *parser) guardAtom() *formula.Expr {
	t := p.peek()
	isVariable := p.startsReference(0)
	switch {
	case t.is("("):
		return p.tuple()
	case (t.spells("all") || t.spells("any")) && p.ahead(1).is("("):
		return p.quantified()
	case p.startsComparison() && (isVariable || p.width() > 1), t.isName() && p.ahead(1).is("."):
		track := p.reference()
		if p.accept(".") {
			return p.fieldTest(track)
		}
		return p.comparison(func() *formula.Expr { return p.wholeLetter(track) }, func() *formula.Expr { return p.letterSet(track) })
	case p.startsComparison():
		return p.fieldTest(p.trackAt(0))
	case isVariable && (!p.standsAlone(t.text) || p.skipReference(0) > 1):
		p.reference()
		p.expected("==, !=, in or a dot after variable " + t.String())
	}
	return p.simpleAtom()
}

// simpleAtom reads what needs no operator: a let name or, with one track, a
// proposition or a cell.
func (p *parser) simpleAtom() *formula.Expr {
	t := p.peek()
	_, isField := p.letters.Index(t.text)
	isField = isField && t.isName() && !p.isLetter(t.text)
	isOwn := p.width() == 1 && (isField || p.isLetter(t.text))
	switch {
	case p.startsPart():
		return p.usePart()
	case t.isName() && p.lets[t.text] != nil && (t.kind == bare || !isOwn):
		return p.lets[p.take().text]
	case p.width() == 1 && isField:
		return p.fieldTest(p.trackAt(0))
	case t.isName() && !isOwn && !t.spells("_") && (p.width() > 1 || p.namedLetters() == nil || p.temporal && len(p.parts) > 0):
		p.failUnknown(t)
	case p.width() > 1 || !t.isName() && !t.is("#") && !t.is(".") && !t.is("{") && !t.is("!"):
		p.expected("a guard")
	}
	return p.cell(p.trackAt(0))
}

func (p *parser) failUnknown(t token) {
	if p.width() > 1 && p.fieldSeen[t.text] {
		p.fail(t, text.Syntax, "say whose %s is meant, as in %s.%s", t, p.prefix[0].Name, text.QuoteIfNeeded(t.text))
	} else if p.width() > 1 && p.isLetter(t.text) {
		p.fail(t, text.Syntax, "with %d variables a letter needs a tuple or a comparison, as in %s == %s",
			p.width(), p.prefix[0].Name, text.QuoteIfNeeded(t.text))
	}
	if !p.temporal && formula.Prefixes[t.text] != nil {
		p.fail(t, text.Syntax, "%s is a temporal operator, and can stand only in a formula", t.text)
	}
	known := slices.Concat(slices.Sorted(maps.Keys(p.lets)), slices.Sorted(maps.Keys(p.parts)), p.letters.Names(), p.prefix.Names(), []string{"true", "false"})
	p.fail(t, text.Name, "unknown name %s%s", t, text.Suggest(t.text, known))
}

func (p *parser) variable(name token) formula.Track {
	track, ok := p.variables[name.text]
	if !ok && len(p.prefix) == 0 {
		p.fail(name, text.Name, "unknown variable %s: the file has no forall or exists line", name)
	} else if !ok && p.events.depth > 0 {
		p.fail(name, text.Name, "unknown event or variable %s%s", name, text.Suggest(name.text, slices.Sorted(maps.Keys(p.variables))))
	} else if !ok {
		p.fail(name, text.Name, "unknown variable %s%s", name, text.Suggest(name.text, p.prefix.Names()))
	}
	return track
}

// comparison reads the operator and then the right side.
func (p *parser) comparison(one, set func() *formula.Expr) *formula.Expr {
	switch {
	case p.accept("=="):
		return one()
	case p.accept("!="):
		return formula.Not(one())
	case !isIn(p.peek()):
		p.expected("==, != or in")
	}
	p.take()
	return set()
}

// wholeLetter reads the right side of x == …. Where a letter and a variable
// share a name, quotes mean the letter.
func (p *parser) wholeLetter(track formula.Track) *formula.Expr {
	t := p.peek()
	if p.startsReference(0) && (t.kind == bare || p.ahead(1).is("@") || !p.isLetter(t.text) && !p.openLetters()) {
		return formula.SameLetter(track, p.reference())
	}
	isUnknown := t.isName() && p.literalLength(0) < 2 && !p.isLetter(t.text) && !p.openLetters()
	if isUnknown && (p.namedLetters() == nil || text.Suggest(t.text, p.prefix.Names()) != "") {
		p.variable(t) // fails, since a variable was more likely meant than a letter
	}
	return p.letter(track)
}

// fieldTest reads a field or proposition and what it is compared with.
func (p *parser) fieldTest(track formula.Track) *formula.Expr {
	field := p.takeField()
	if t := p.peek(); field.Prop && !t.is("==") && !t.is("!=") && !isIn(t) {
		return formula.In(track, field.Name, alphabet.True)
	}
	one := func() *formula.Expr {
		if !p.startsOtherField() {
			return p.value(track, field)
		}
		other := p.reference()
		p.take()
		name := p.name("a field or proposition")
		return p.sameValue(track, field, other, p.field(name), name)
	}
	return p.comparison(one, func() *formula.Expr {
		return p.set(func() *formula.Expr { return p.value(track, field) })
	})
}

// startsOtherField tells y.f from a value such as 1.5.
func (p *parser) startsOtherField() bool {
	_, isVariable := p.variables[p.peek().text]
	isNumber := !isVariable && !p.inStep && p.literalLength(0) > 1
	return !p.columns && !isNumber && p.peek().isName() && p.ahead(p.skipReference(0)).is(".")
}

func (p *parser) takeField() alphabet.Field {
	if p.columns {
		return p.column()
	}
	return p.field(p.name("a field or proposition"))
}

func (p *parser) field(name token) alphabet.Field {
	i, ok := p.letters.Index(name.text)
	if !ok {
		hint := text.Suggest(name.text, p.letters.Names())
		if before, _, joined := strings.Cut(name.text, "-"); joined && p.hasField(before) {
			hint = "; to subtract, put spaces around the -"
		} else if p.peek().is(":") {
			hint += " (a name that has a colon needs double quotes)"
		}
		p.fail(name, text.Name, "unknown field or proposition %s%s", name, hint)
	}
	return p.letters.Fields[i]
}

func (p *parser) sameValue(track formula.Track, f alphabet.Field, other formula.Track, g alphabet.Field, at token) *formula.Expr {
	switch {
	case f.Name == g.Name:
		p.textTests = append(p.textTests, formula.Same(track, other, f.Name))
		return p.textTests[len(p.textTests)-1]
	case f.Prop != g.Prop:
		p.fail(at, text.Alphabet, "%s can be compared with %s only if both are propositions or both are fields", text.Quote(f.Name), at)
	case f.Open || g.Open:
		return p.remember(formula.SameText(track, f.Name, other, g.Name))
	}
	p.textTests = append(p.textTests, formula.SameText(track, f.Name, other, g.Name))
	p.expand(at, int64(len(f.Values)))
	cases := []*formula.Expr{formula.And(formula.Ended(track), formula.Ended(other))}
	for _, v := range f.Values {
		if _, shared := g.Index(v); shared {
			cases = append(cases, formula.And(formula.In(track, f.Name, v), formula.In(other, g.Name, v)))
		}
	}
	return formula.Or(cases...)
}
