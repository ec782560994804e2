package parse

import (
	"maps"
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// A part is a body between "part NAME" and "end", which a formula uses as a truth value.

// openPart is one whose end has not come yet.
type openPart struct {
	head, name token
	// zip has the tracks that it reads.
	zip []formula.Track
	// content is set once a match or a formula has been read.
	content body.Body
	// outerLets are restored at its end.
	outerLets map[string]*formula.Expr
}

// width is the number of cells in a tuple, and trackAt the track of each.
func (p *parser) width() int {
	if p.open != nil {
		return len(p.open.zip)
	}
	return p.tracks()
}

func (p *parser) trackAt(cell int) formula.Track {
	if p.open != nil && cell < len(p.open.zip) {
		return p.open.zip[cell]
	}
	return formula.Track(cell)
}

func (p *parser) startPart(head token) {
	p.endHeader(head)
	p.requireOutsidePart(head)
	if p.graph != nil {
		p.fail(head, text.Syntax, "only a formula can use a part, and this file already has an automaton for its body")
	}
	name := p.name("the name of the part")
	p.requireNew(name)
	zip := formula.FirstTracks(p.tracks())
	if p.peek().kind != end {
		zip = p.listedVariables()
	}
	p.open = &openPart{head: head, name: name, zip: zip, outerLets: p.lets}
	p.lets = maps.Clone(p.lets)
	clear(p.guards) // the same text now reads other tracks
}

func (p *parser) requireNew(name token) {
	if _, isVariable := p.variables[name.text]; isVariable || p.lets[name.text] != nil || p.parts[name.text] != nil {
		p.fail(name, text.Name, "%s is declared twice", name)
	}
}

func (p *parser) requireOutsidePart(head token) {
	if p.open != nil {
		p.fail(p.open.head, text.Syntax, `part %s is never closed: a line "end" is missing before the next %s`, p.open.name, head)
	}
}

func (p *parser) endPart(head token) {
	part := p.open
	switch {
	case part == nil:
		p.fail(head, text.Syntax, "this end closes no part")
	case p.graph != nil:
		part.content = &p.graph.Graph
	case part.content == nil:
		p.fail(part.head, text.Syntax, "part %s has no body: an automaton, match or formula", part.name)
	}
	p.parts[part.name.text] = body.AsPart(limit.Unlimited(), part.content, part.name.text, part.zip)
	p.open, p.graph, p.lets = nil, nil, part.outerLets
}

// restOfPart extends the statement up to the line "end".
func (p *parser) restOfPart() {
	p.offset, p.tokens = p.End(), p.tokens[:p.next] // a line that ends in + has taken in the next
	for {
		before := p.offset
		t, startsLine := p.scan()
		after := p.offset
		following, endsLine := p.scan()
		switch {
		case t.kind == end, startsLine && p.startsStatementAfterPart(t, following):
			p.fail(p.open.head, text.Syntax, `part %s is never closed: a line "end" is missing`, p.open.name)
		case startsLine && t.spells("end") && (endsLine || following.kind == end):
			p.offset = before
			return
		}
		p.offset, p.tokens = after, append(p.tokens, t)
	}
}

// startsStatementAfterPart finds the missing end of a part where it is missing.
func (p *parser) startsStatementAfterPart(t, following token) bool {
	_, isVariable := p.variables[t.text]
	return (t.spells("formula") || t.spells("part")) && !isVariable && !p.standsAlone(t.text) && following.kind != end
}

// requireListed refuses a guard of a part that reads a word outside its zip.
func (p *parser) requireListed(at token, e *formula.Expr) {
	if p.open == nil {
		return
	}
	for _, atom := range formula.Atoms(e) {
		for _, t := range atom.TracksRead() {
			for p.isEvent(t) {
				t = p.sourceOf(t).Of
			}
			if !slices.Contains(p.open.zip, t) {
				p.fail(at, text.Name, "this reads %s, which part %s does not list", p.nameOf(t), p.open.name)
			}
		}
	}
}

// startsPart reports whether the next token names one.
func (p *parser) startsPart() bool {
	t := p.peek()
	return t.isName() && p.parts[t.text] != nil && (t.kind == bare || !p.isLetter(t.text))
}

func (p *parser) usePart() *formula.Expr {
	name := p.take()
	if !p.temporal || p.events.depth > 0 {
		p.fail(name, text.Syntax, "%s is a part, which is about whole words, and can stand only in a formula, outside its temporal operators", name)
	}
	p.partUses = append(p.partUses, name)
	return p.parts[name.text]
}

// requireNoPart refuses a part in the operands of a temporal operator, which start at an offset.
func (p *parser) requireNoPart(start int) {
	if n := len(p.partUses); n > 0 && p.partUses[n-1].start >= start {
		name := p.partUses[n-1]
		p.fail(name, text.Syntax, "%s is a part, which is about whole words, and cannot stand under a temporal operator", name)
	}
}
