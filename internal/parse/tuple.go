package parse

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// startsTuple tells "(a, b)" from a bracket by the comma after the first cell.
func (p *parser) startsTuple() bool {
	n := 1
	if p.ahead(n).is("!") {
		n++
	}
	n += max(p.literalLength(n)-1, 0)
	for open := 0; ; n++ {
		switch t := p.ahead(n); {
		case t.kind == end, t.is("("), t.is("["):
			return false
		case t.is("{"):
			open++
		case t.is("}"):
			open--
		}
		if open <= 0 {
			return p.letters != nil && p.ahead(n+1).is(",")
		}
	}
}

func (p *parser) tuple() *formula.Expr {
	opening := p.take()
	var cells []*formula.Expr
	for more := true; more; more = p.accept(",") {
		p.nodes++
		cells = append(cells, p.cell(p.trackAt(len(cells))))
	}
	p.close(opening, ")")
	if len(cells) != p.width() {
		p.fail(opening, text.Syntax, "this tuple has %s for %s", text.Count(len(cells), "cell"), text.Count(p.width(), "variable"))
	}
	return formula.And(cells...)
}

func (p *parser) cell(track formula.Track) *formula.Expr {
	running := formula.Not(p.ended(track))
	switch {
	case p.accept("."):
		return running
	case p.peek().spells("_"):
		p.take()
		return formula.True
	case p.accept("!"):
		return formula.And(running, formula.Not(p.letterOrSet(track)))
	}
	return p.letterOrSet(track)
}

func (p *parser) letterOrSet(track formula.Track) *formula.Expr {
	// Where letters have parts, {a, b} is one letter and {{a}, {b}} a set.
	if p.peek().is("{") && (p.namedLetters() != nil || p.ahead(1).is("{") || p.ahead(1).is("#")) {
		return p.letterSet(track)
	}
	return p.letter(track)
}

func (p *parser) letterSet(track formula.Track) *formula.Expr {
	return p.set(func() *formula.Expr { return p.letter(track) })
}

// set reads {…}, and gathers the values of one field into one atom.
func (p *parser) set(member func() *formula.Expr) *formula.Expr {
	opening := p.peek()
	p.expect("{")
	var members []*formula.Expr
	var values *formula.Expr
	for !p.peek().is("}") && p.peek().kind != end {
		p.nodes++
		e := member()
		if e.Op != formula.OpIn {
			members = append(members, e)
		} else if values == nil {
			values, members = e, append(members, e)
		} else {
			values.Values = append(values.Values, e.Values...)
		}
		p.accept(",")
	}
	p.close(opening, "}")
	return formula.Or(members...)
}

// namedLetters returns the only field, if a letter is one of its values.
func (p *parser) namedLetters() *alphabet.Field {
	if fields := p.letters.Fields; len(fields) == 1 && !fields[0].Prop {
		return &fields[0]
	}
	return nil
}

func (p *parser) openLetters() bool { return p.namedLetters() != nil && p.namedLetters().Open }

func (p *parser) isLetter(name string) bool {
	if f := p.namedLetters(); f != nil {
		_, ok := f.Index(name)
		return ok
	}
	return false
}

// letter reads padding, a letter by name, or a letter with parts.
func (p *parser) letter(track formula.Track) *formula.Expr {
	opening := p.peek()
	if f := p.namedLetters(); f != nil && (p.letters.Plain() || !opening.is("{")) {
		return p.value(track, *f)
	} else if p.accept("#") {
		return p.ended(track)
	} else if !p.accept("{") {
		p.fail(opening, text.Syntax, "letters here have parts: expected # or a letter such as {f=v, p}, found %s", opening)
	}
	var parts []alphabet.Part
	for p.peek().isName() {
		part := alphabet.Part{Field: p.field(p.take()).Name, Value: alphabet.True}
		if p.accept("=") {
			part.Value = p.valueName("a value").text
		}
		parts = append(parts, part)
		p.accept(",")
	}
	p.close(opening, "}")
	parts, err := p.letters.Resolve(parts)
	if err != nil {
		panic(p.source.Place(opening.start, err))
	}
	p.expand(opening, int64(len(parts)))
	conditions := []*formula.Expr{formula.Not(p.ended(track))}
	for i, part := range parts {
		conditions = append(conditions, p.constant(track, p.letters.Fields[i], part.Value))
	}
	return formula.And(conditions...)
}

// value reads padding or one value of a field.
func (p *parser) value(track formula.Track, f alphabet.Field) *formula.Expr {
	if !p.columns && p.accept("#") {
		return p.ended(track)
	}
	what := "a value"
	if p.letters.Plain() {
		what = "a letter"
	}
	name := p.valueName(what)
	if f.Prop && name.spells(alphabet.True) {
		name.text = alphabet.True
	} else if f.Prop && name.spells(alphabet.False) {
		name.text = alphabet.False
	}
	if _, ok := f.Index(name.text); !ok && !f.Open {
		panic(p.source.Place(name.start, p.letters.UnknownValue(f, name.text)))
	}
	return p.constant(track, f, name.text)
}

func (p *parser) constant(track formula.Track, f alphabet.Field, value string) *formula.Expr {
	atom := formula.In(track, f.Name, value)
	if f.Open {
		p.constants[f.Name] = append(p.constants[f.Name], value)
	} else if !f.Prop {
		p.textTests = append(p.textTests, atom)
	}
	return atom
}

// ended shares the commonest atom, so that it is compiled once for each track.
func (p *parser) ended(track formula.Track) *formula.Expr {
	for t := len(p.padding); t <= int(track); t++ {
		p.padding = append(p.padding, formula.Ended(formula.Track(t)))
	}
	return p.padding[track]
}
