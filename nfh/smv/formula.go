package smv

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/parse"
	"github.com/symnfh/symnfh/internal/parse/infix"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// formulaParser reads the quantifiers and the temporal part of a formula.
type formulaParser struct {
	*parser
	prefix  rule.Prefix
	tracks  map[string]formula.Track
	fields  fieldSet
	surveys map[*node]survey
	// shapes is nil to take every name for a word.
	shapes       rule.Shapes
	notes        []text.Note
	implications []rule.Implication
	hasSums      bool
}

func formulaOf(source *text.Source, shapes rule.Shapes) (s *rule.Rule, err error) {
	defer text.Catch(&err)
	p := &formulaParser{parser: newParser(source), tracks: map[string]formula.Track{}, surveys: map[*node]survey{}}
	p.inFormula, p.shapes = true, shapes
	p.quantifiers()
	whole := infix.Parser[*formula.Expr]{Dialect: p, Table: formulaOperators, Source: source}.Parse()
	if p.next.kind != endOfText {
		p.expected("an operator or the end of the formula")
	}
	notes := slices.Concat(source.Notes, p.notes)
	s = &rule.Rule{
		Alphabet: p.alphabet(whole.Value), Prefix: p.prefix, Body: body.Formula{Expr: whole.Value}, Notes: notes,
		Implications: p.implications, Conjuncts: parse.Conjuncts(source, whole), IsHyperLTL: true,
	}
	if p.hasSums {
		s.Events = &rule.Events{}
		s.Survey(nil, text.Span{})
	}
	return s, nil
}

func isQuantifier(t token) bool {
	return t.kind == word && (strings.EqualFold(t.text, "forall") || strings.EqualFold(t.text, "exists"))
}

func (p *formulaParser) quantifiers() {
	for isQuantifier(p.next) {
		exists := strings.EqualFold(p.take().text, "exists")
		name := p.identifier("a variable")
		if _, taken := p.tracks[name.text]; taken {
			p.fail(name.start, text.Name, "variable %s is quantified twice", name)
		}
		if len(p.prefix) == rule.MaxVariables {
			p.fail(name.start, text.Size, "there are more than %d variables, which is the limit", rule.MaxVariables)
		}
		p.tracks[name.text] = formula.Track(len(p.prefix))
		p.prefix = append(p.prefix, rule.Variable{Name: name.text, Exists: exists})
		p.expect(".")
	}
	if (p.next.is("A") || p.next.is("E")) && p.scan(p.next).kind == word {
		p.refuse(p.next, "quantifiers over propositions or trajectories")
	}
	if len(p.prefix) == 0 {
		p.expected("forall or exists")
	}
}

// formulaOperators are AutoHyper's. All group to the left.
var formulaOperators = infix.Table{
	infix.Left("U", "W", "M", "R", "S", "T"), infix.Left("&"), infix.Left("|"), infix.Left("->"), infix.Left("<->", "xor"),
}

func (p *formulaParser) Start() infix.Start[*formula.Expr] {
	t := p.next
	start := infix.Start[*formula.Expr]{Token: infix.Token{Text: t.text, At: t.start}}
	switch run := parse.OperatorRun(t.text); {
	case run != nil && (t.kind == word || t.kind == symbol):
		p.take()
		start.Prefix = func(e *formula.Expr) *formula.Expr { return p.shallow(t.start, parse.ApplyRun(run, e)) }
	case p.accept("("):
		start.Close = func(inside *formula.Expr) *formula.Expr {
			p.expect(")")
			return inside
		}
	default:
		start.Value = p.operand()
	}
	return start
}

func (p *formulaParser) Infix() infix.Token {
	if p.next.is("&&") || p.next.is("||") {
		return infix.Token{Text: p.next.text[:1], At: p.next.start}
	} else if p.next.kind != word && p.next.kind != symbol {
		return infix.Token{}
	}
	return infix.Token{Text: p.next.text, At: p.next.start}
}

func (p *formulaParser) Skip(infix.Token) *formula.Expr {
	p.take()
	return nil
}

func (p *formulaParser) Join(operator infix.Token, operands []infix.Operand[*formula.Expr]) *formula.Expr {
	if operator.Text == "->" {
		p.implications = append(p.implications, parse.Implication(p.source, operands[0]))
	}
	return p.shallow(operator.At, formula.Connect(operator.Text, infix.Values(operands)))
}

func (p *formulaParser) shallow(at int, e *formula.Expr) *formula.Expr {
	if e.Depth > maxDepth {
		p.fail(at, text.Size, "this formula is more than %d operators deep, which is the limit", maxDepth)
	}
	return e
}

func (p *formulaParser) operand() *formula.Expr {
	switch t := p.next; {
	case t.kind == number && t.text == "1", t.is("true"), t.is("TRUE"):
		p.take()
		return formula.True
	case t.kind == number && t.text == "0", t.is("false"), t.is("FALSE"):
		p.take()
		return formula.False
	case isQuantifier(t):
		p.fail(t.start, text.Syntax, "all quantifiers must come before the formula")
	}
	atom := p.side()
	if operator := p.next; operator.kind == symbol && isComparison(operator.text) {
		p.take()
		if p.next.kind == number {
			return p.condition(p.node(nodeInfix, operator, atom, p.number()), noTrack)
		}
		atom = p.node(nodeInfix, operator, atom, p.side())
	}
	return p.condition(atom, noTrack)
}

// side reads "x"_A, {…}_A or {…}.
func (p *formulaParser) side() *node {
	if p.next.kind == quoted {
		n := p.quoted()
		if n.kind != nodeOn {
			p.fail(n.at, text.Syntax, "this name needs a variable, as in %s_%s", text.Quote(n.text), p.prefix[0].Name)
		}
		return n
	}
	if !p.accept("{") {
		p.expected(`a formula such as "x"_` + p.prefix[0].Name + ` or {x = 1}_` + p.prefix[0].Name)
	}
	n := p.expression()
	p.expect("}")
	if p.next.kind == suffix {
		return p.node(nodeOn, p.take(), n)
	}
	return n
}
