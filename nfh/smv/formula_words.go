package smv

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// Comparisons of words and of whole arrays in a formula. Sums of words wrap
// around, so no term is moved to the other side of an inequality, as it is for
// integers. Each side is one field, and the two are compared as numbers.

// readFormula reads a formula before its models are known, as one on booleans and
// integers or, if its names cannot be those, as one on words.
func readFormula(source *text.Source) (*rule.Rule, error) {
	s, err := formulaOf(source, func(formula.Track, string) rule.Shape { return rule.Shape{} })
	if err != nil {
		var asWords error
		if s, asWords = formulaOf(source, nil); asWords != nil {
			return nil, namingDialect(source, err)
		}
	}
	s.Reread = func(shapes rule.Shapes) (*rule.Rule, error) { return formulaOf(source, shapes) }
	return s, nil
}

func (p *formulaParser) shapeOf(n *node, track formula.Track) rule.Shape {
	if p.shapes == nil {
		return rule.Shape{}
	}
	return p.shapes(track, n.String())
}

// givesWord reports whether n, which is on a track, is a word or has one for an
// operand of arithmetic or of a connective.
func (p *formulaParser) givesWord(n *node, on, track formula.Track) bool {
	isWord := func(arg *node) bool { return p.survey(arg, on).isWord }
	switch {
	case n.kind == nodeWord, n.kind == nodeBits, n.isInfix("::", "<<", ">>"), n.isCall(wordFunctions...):
		return true
	case n.isName(), n.isCall("READ"):
		return track >= 0 && (p.shapes == nil || p.shapes(track, n.String()).Width > 0)
	case n.kind == nodeIte, n.kind == nodeCase:
		return isWord(n.args[1])
	case n.isInfix("+", "-", "*", "/", "mod"), n.isCall("min", "max"), n.kind == nodeUnary:
		return slices.ContainsFunc(n.args, isWord)
	case n.isInfix("&", "|", "xor", "xnor", "->", "<->"):
		// Beside a boolean, a word of one bit is a boolean too.
		return slices.ContainsFunc(n.args, isWord) && !slices.ContainsFunc(n.args, func(arg *node) bool { return p.isCondition(arg, on) })
	}
	return false
}

func (p *formulaParser) compareWords(relation formula.Relation, left, right *node, on formula.Track) *formula.Expr {
	l, r := p.survey(left, on), p.survey(right, on)
	var s sum
	if l.track == severalTracks || r.track == severalTracks {
		p.add(&s, left, on, false)
		p.add(&s, right, on, true)
		if relation != formula.Equal || s.constant.Sign() != 0 {
			p.fail(left.start(), text.Invalid, "a sum of words wraps around, so each side of this comparison must read "+
				"one variable; toint makes a word an integer")
		}
		return p.compareWithZero(s, relation, left)
	}
	x, y := p.addSide(&s, left, on, false), p.addSide(&s, right, on, true)
	// The models of two variables may differ, so their words need not be alike.
	twoModels := l.track >= 0 && r.track >= 0 && l.track != r.track
	if x.IsWord() && y.IsWord() && x.Word != y.Word && !twoModels {
		p.fail(right.start(), text.Invalid, "this compares %s with %s", x, y)
	}
	return p.compareWithZero(s, relation, left)
}

// addSide adds one side of a comparison as a whole. It returns its type if that is
// known to be a word.
func (p *formulaParser) addSide(s *sum, written *node, outer formula.Track, negative bool) model.Type {
	whole := p.survey(written, outer)
	n, on := p.inside(written, outer)
	switch {
	case whole.varies:
		p.requireOneTrack(n, whole.track)
		s.summands = append(s.summands, summand{term: n, track: whole.track, negative: negative})
		shape := p.shapeOf(n, whole.track)
		return model.Type{Word: model.Word{Width: shape.Width, Signed: shape.Signed}}
	case whole.isWord:
		e := p.evaluate(n)
		p.add(s, &node{kind: nodeNumber, text: e.Value.String(), at: n.at}, on, negative)
		return e.Type
	}
	p.add(s, n, on, negative)
	return model.Type{}
}

// elementsOf returns the indexes of a name that is an array, and otherwise nil.
func (p *formulaParser) elementsOf(written *node, outer formula.Track) []string {
	n, _ := p.inside(written, outer)
	if track := p.survey(written, outer).track; n.isName() && track >= 0 {
		return p.shapeOf(n, track).Elements
	}
	return nil
}

// sameArrays holds when two arrays agree in each of the elements of the left one.
func (p *formulaParser) sameArrays(left, right *node, on formula.Track, elements []string) *formula.Expr {
	if !slices.Equal(elements, p.elementsOf(right, on)) {
		p.fail(right.start(), text.Invalid, "%s is an array, and %s is no array with the same indexes", left, right)
	}
	l, r := p.survey(left, on).track, p.survey(right, on).track
	agreements := make([]*formula.Expr, len(elements))
	for i, index := range elements {
		agreements[i] = formula.SameText(l, p.fields.use(left.String()+index), r, p.fields.use(right.String()+index))
	}
	return formula.And(agreements...)
}
