package parse

import (
	"strings"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// sized is a regular expression with its node count once {n} is expanded.
type sized struct {
	*body.Regex
	nodes int64
}

func combine(op body.RegexOp, parts []sized) sized {
	if len(parts) == 1 {
		return parts[0]
	}
	r := sized{&body.Regex{Op: op}, 1}
	for _, part := range parts {
		r.Args, r.nodes = append(r.Args, part.Regex), r.nodes+part.nodes
	}
	return r
}

func step(g *formula.Expr) sized { return sized{&body.Regex{Op: body.Step, Guard: g}, 1} }

func (p *parser) choice() sized {
	options := []sized{p.sequence()}
	for p.accept("|") {
		options = append(options, p.sequence())
	}
	return combine(body.Choice, options)
}

func (p *parser) sequence() sized {
	var parts []sized
	for t := p.peek(); len(parts) == 0 || t.kind != end && !t.is("|") && !t.is(")"); t = p.peek() {
		parts = append(parts, p.regexAtoms()...)
		parts[len(parts)-1] = p.repeated(parts[len(parts)-1])
	}
	return combine(body.Concat, parts)
}

// regexAtoms reads one atom, or the letters of "abba".
func (p *parser) regexAtoms() []sized {
	switch t := p.peek(); {
	case t.is("(") && p.startsTuple():
		return []sized{step(p.tuple())}
	case t.is("("):
		defer p.enter(p.take())()
		r := p.choice()
		p.close(t, ")")
		return []sized{r}
	case p.accept("["):
		g := p.expression()
		p.close(t, "]")
		p.requireNoEvents(t, g)
		return []sized{step(g)}
	case p.isKeyword(t, "eps"), t.spells("ε") && !p.standsAlone(t.text):
		p.take()
		return []sized{combine(body.Concat, nil)}
	case p.isKeyword(t, "none"):
		p.take()
		return []sized{combine(body.Choice, nil)}
	case p.isRunOfLetters(t):
		var letters []sized
		for _, letter := range p.take().text {
			letters = append(letters, step(formula.In(p.trackAt(0), p.namedLetters().Name, string(letter))))
		}
		return letters
	case t.kind == end, t.kind == symbol && (p.width() > 1 || !strings.Contains("#.{!", t.text)):
		p.expected("a tuple, [GUARD], eps, none or a bracket")
	case p.width() > 1 && p.startsComparison(), isOrdering(p.ahead(1)):
		p.fail(t, text.Syntax, "in a regular expression a guard goes in square brackets")
	}
	first := p.peek()
	p.inStep = true
	g := p.simpleAtom()
	p.requireNoEvents(first, g)
	p.requireListed(first, g)
	p.inStep = false
	return []sized{step(g)}
}

func (p *parser) isRunOfLetters(t token) bool {
	if t.kind != bare || p.width() > 1 || p.standsAlone(t.text) || t.text == "_" || p.namedLetters() == nil {
		return false
	}
	for _, letter := range p.namedLetters().Values {
		if utf8.RuneCountInString(letter) != 1 {
			return false
		}
	}
	return !strings.ContainsFunc(t.text, func(r rune) bool { return !p.isLetter(string(r)) })
}

func (p *parser) repeated(r sized) sized {
	at := p.peek()
	least, most := int64(0), int64(body.Unbounded)
	switch {
	case p.accept("*"):
	case p.accept("+"):
		least = 1
	case p.accept("?"):
		most = 1
	case at.is("{") && (isNumber(p.ahead(1)) || p.width() > 1):
		least, most = p.bounds()
	default:
		return r
	}
	copies := max(least, most, 1)
	if copies > 1 {
		p.expanded -= min(p.expanded, r.nodes-1) // r is about to be counted again
		p.requireRoom(at, copies, r.nodes)
		p.expanded += copies * r.nodes
	}
	defer p.enter(at)()
	return p.repeated(sized{&body.Regex{Op: body.Repeat, Args: []*body.Regex{r.Regex}, Min: int(least), Max: int(most)}, copies*r.nodes + 1})
}

func isNumber(t token) bool { return t.kind == bare && strings.Trim(t.text, digits) == "" }

func (p *parser) count() int64 {
	if !isNumber(p.peek()) {
		p.expected("a number")
	}
	t := p.take()
	return p.number(t, t.text)
}

// bounds reads {3}, {2,5} or {2,}.
func (p *parser) bounds() (least, most int64) {
	opening := p.take()
	least = p.count()
	switch {
	case !p.accept(","):
		most = least
	case p.peek().is("}"):
		most = body.Unbounded
	default:
		most = p.count()
		if most < least {
			p.fail(opening, text.Syntax, "the least count, %d, is more than the greatest, %d", least, most)
		}
	}
	p.close(opening, "}")
	return least, most
}
