package smv

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/formula"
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
	notes   []text.Note
}

func formulaOf(source *text.Source) (s *rule.Rule, err error) {
	defer text.Catch(&err)
	p := &formulaParser{parser: newParser(source), tracks: map[string]formula.Track{}, surveys: map[*node]survey{}}
	p.inFormula = true
	p.quantifiers()
	formula := p.level(0)
	if p.next.kind != endOfText {
		p.expected("an operator or the end of the formula")
	}
	notes := slices.Concat(source.Notes, p.notes)
	return &rule.Rule{Alphabet: p.alphabet(formula), Prefix: p.prefix, Body: body.Formula{Expr: formula}, Notes: notes}, nil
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

// levels has AutoHyper's infix operators, loosest first. All group to the left.
var levels = [][]string{{"<->", "xor"}, {"->"}, {"|", "||"}, {"&", "&&"}, {"U", "W", "M", "R"}}

func (p *formulaParser) level(i int) *formula.Expr {
	if i == len(levels) {
		return p.prefixed()
	}
	operands := []*formula.Expr{p.level(i + 1)}
	var operators []token
	for slices.ContainsFunc(levels[i], p.next.is) {
		operators = append(operators, p.take())
		operands = append(operands, p.level(i+1))
	}
	switch levels[i][0] {
	case "|":
		return formula.Or(operands...)
	case "&":
		return formula.And(operands...)
	}
	left := operands[0]
	for j, operator := range operators {
		left = connect(operator.text, left, operands[j+1])
		if left.Depth > maxDepth {
			p.fail(operator.start, text.Size, "this formula is more than %d operators deep, which is the limit", maxDepth)
		}
	}
	return left
}

func connect(operator string, a, b *formula.Expr) *formula.Expr {
	switch operator {
	case "<->", "xnor", "=":
		return formula.Iff(a, b)
	case "xor", "!=":
		return formula.Not(formula.Iff(a, b))
	case "->":
		return formula.Implies(a, b)
	case "U":
		return formula.Until(a, b)
	case "W":
		return formula.WeakUntil(a, b)
	case "M":
		return formula.Until(b, formula.And(a, b))
	}
	return formula.Release(a, b)
}

var prefixOperators = map[byte]func(*formula.Expr) *formula.Expr{
	'!': formula.Not, 'X': formula.Next, 'F': formula.Eventually, 'G': formula.Always,
}

// prefixed reads an operand with the operators before it, which may run
// together as in GF.
func (p *formulaParser) prefixed() *formula.Expr {
	t := p.next
	if !t.is("!") && (t.kind != word || strings.Trim(t.text, "XFG") != "") {
		return p.operand()
	}
	for range t.text {
		p.enter()
	}
	p.take()
	e := p.prefixed()
	for _, operator := range slices.Backward([]byte(t.text)) {
		e = prefixOperators[operator](e)
		p.leave()
	}
	return e
}

func (p *formulaParser) operand() *formula.Expr {
	t := p.next
	switch {
	case p.accept("("):
		p.enter()
		defer p.leave()
		e := p.level(0)
		p.expect(")")
		return e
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
	if operator := p.next; operator.kind == symbol && binding[operator.text] == bindsComparison {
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
