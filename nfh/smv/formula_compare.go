package smv

import (
	"slices"

	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// summand is a term on one track, or its negative.
type summand struct {
	term     *node
	track    formula.Track
	negative bool
}

// sum is the left side of a comparison minus its right side.
type sum struct {
	summands []summand
	constant decimal.Number
}

var relations = map[string]formula.Relation{
	"=": formula.Equal, "<": formula.Less, "<=": formula.AtMost, ">": formula.Greater, ">=": formula.AtLeast,
}

func (p *formulaParser) comparison(operator string, left, right *node, on formula.Track) *formula.Expr {
	if operator == "!=" {
		return formula.Not(p.comparison("=", left, right, on))
	}
	if operator == "=" && isSymbol(left, on) {
		left, right = right, left
	}
	if operator == "=" && isSymbol(right, on) {
		track := p.survey(left, on).track
		p.requireOneTrack(left, track)
		return p.hasValue(left.String(), track, right.text)
	}
	l, r := p.survey(left, on), p.survey(right, on)
	if elements := p.elementsOf(left, on); operator == "=" && elements != nil {
		return p.sameArrays(left, right, on, elements)
	}
	if l.isWord || r.isWord {
		return p.compareWords(relations[operator], left, right, on)
	}
	var s sum
	p.add(&s, left, on, false)
	p.add(&s, right, on, true)
	return p.compareWithZero(s, relations[operator], left)
}

// isSymbol reports whether n is a constant that is not a number. Where braces
// have a variable, a bare name is a field, which a model may find to be constant.
func isSymbol(n *node, on formula.Track) bool {
	return n.kind == nodeText || n.kind == nodeName && on == noTrack
}

func (p *formulaParser) add(s *sum, written *node, outer formula.Track, negative bool) {
	n, on := p.inside(written, outer)
	switch {
	case n.kind == nodeNumber:
		value, ok := decimal.Parse(n.text)
		if !ok {
			p.fail(n.at, text.Size, "this number has too many digits")
		}
		if negative {
			value = value.Neg()
		}
		s.constant = s.constant.Add(value)
	case n.kind == nodeUnary && n.text == "-":
		p.add(s, n.args[0], on, !negative)
	case n.isInfix("+", "-"):
		if on == noTrack && n.text == "+" && n.args[0].isInfix("-") && !n.args[0].bracketed && p.notes == nil {
			p.notes = append(p.notes, noteAt(p.source, n.at, "grouping", "a - b + c is read as (a - b) + c, "+
				"and AutoHyper reads it as a - (b + c); add brackets"))
		}
		p.add(s, n.args[0], on, negative)
		p.add(s, n.args[1], on, negative != (n.text == "-"))
	case !p.survey(n, on).varies && !p.survey(n, on).isWord:
		e := p.evaluate(n)
		if !e.Type.Numeric() {
			p.fail(n.start(), text.Invalid, "this is %s, where a number is needed", e.Type)
		}
		p.add(s, &node{kind: nodeNumber, text: e.Value.String(), at: n.at}, on, negative)
	default:
		s.summands = append(s.summands, summand{term: n, track: p.survey(n, on).track, negative: negative})
	}
}

// compareWithZero makes a field of each side of s. The comparison starts at first.
func (p *formulaParser) compareWithZero(s sum, relation formula.Relation, first *node) *formula.Expr {
	if s.summands == nil {
		return constant(relation.Holds(s.constant, decimal.Number{}))
	}
	if s.summands[0].negative {
		for i := range s.summands {
			s.summands[i].negative = !s.summands[i].negative
		}
		s.constant, relation = s.constant.Neg(), relation.Mirrored()
	}
	if p.readsThreeTracks(s.summands) {
		return p.longSum(s, relation, first)
	}
	left, right := p.sides(s.summands)
	field, offset := fieldOf(left.summands), s.constant.Neg()
	switch {
	case right.summands == nil && relation == formula.Equal:
		return p.hasValue(field, left.track, offset.String())
	case right.summands == nil:
		return formula.Bound(left.track, p.fields.use(field), relation, offset)
	}
	field, other := p.fields.use(field), p.fields.use(fieldOf(right.summands))
	if relation == formula.Equal && offset.Sign() == 0 {
		return formula.SameText(left.track, field, right.track, other)
	}
	return formula.Compare(left.track, field, relation, right.track, other, offset)
}

func (p *formulaParser) readsThreeTracks(summands []summand) bool {
	tracks := map[formula.Track]bool{}
	for _, s := range summands {
		if s.track >= 0 {
			tracks[s.track] = true
		}
	}
	return len(tracks) > 2
}

// longSum makes a field of each summand.
func (p *formulaParser) longSum(s sum, relation formula.Relation, first *node) *formula.Expr {
	total := formula.Sum{Number: s.constant}
	for _, part := range s.summands {
		if p.survey(part.term, part.track).isWord {
			p.fail(first.start(), text.Invalid, "a sum of words wraps around, so it can read at most two variables; toint makes a word an integer")
		}
		p.requireOneTrack(part.term, part.track)
		term := formula.Sum{Added: []*formula.Expr{formula.Term(part.track, p.fields.use(part.term.String()))}}
		if part.negative {
			term = term.Negated()
		}
		total = total.Plus(term)
	}
	p.hasSums = true
	return formula.CompareWithZero(total, relation, text.Span{Source: p.source, Start: first.start(), End: first.start()})
}

// side is a sum on one track.
type side struct {
	track    formula.Track
	summands []summand
}

// sides moves the summands of a second track to the right. So it does in a - b,
// whose terms a log then need not subtract.
func (p *formulaParser) sides(summands []summand) (left, right side) {
	onTrack := slices.IndexFunc(summands, func(s summand) bool { return s.track != noTrack })
	if onTrack < 0 {
		p.requireOneTrack(summands[0].term, noTrack)
	}
	left.track, right.track = summands[onTrack].track, noTrack
	isDifference := len(summands) == 2 && onTrack == 0 && summands[1].negative
	for i, s := range summands {
		switch {
		case s.track == severalTracks:
			p.requireOneTrack(s.term, s.track)
		case s.track == noTrack, s.track == left.track && (i == 0 || !isDifference):
			left.summands = append(left.summands, s)
		default:
			s.negative = !s.negative
			right.track, right.summands = s.track, append(right.summands, s)
		}
	}
	return left, right
}

// fieldOf writes a sum in the syntax of SMV.
func fieldOf(summands []summand) string {
	total := summands[0].term
	if summands[0].negative {
		total = &node{kind: nodeUnary, text: "-", args: []*node{total}}
	}
	for _, s := range summands[1:] {
		total = &node{kind: nodeInfix, text: "+", args: []*node{total, s.term}}
		if s.negative {
			total.text = "-"
		}
	}
	return total.String()
}
