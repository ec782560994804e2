package certain

// What two cases must have in common to settle a rule together. An index on it finds the few
// old cases against which a new event has to be tried.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
)

// A Link says that an event of one case has the texts of an event of the other, or that
// both have none on their tracks.
type Link struct {
	Sides [2]Side
	// IsOfWords means that this holds at every position of the two tracks.
	IsOfWords bool
	// Places are the decimal places at which the Numbers differ by one at most.
	Places int
}

// A Side is what a Link reads of one case.
type Side struct {
	Track formula.Track
	Texts []string
	// Number is a field, or empty.
	Number string
}

// mostLinks bounds the keys that each event has.
const mostLinks = 8

func (t *translator) links(goal *formula.Expr) []Link {
	if len(t.rule.Prefix) != 2 || t.rule.Events.AtLeast > 1 {
		return nil
	}
	return t.linkFinder(t.linkFinder(nil))(goal)
}

// linkFinder returns a function for the first position, given that for any position, and
// the latter if it is given nil.
func (t *translator) linkFinder(anywhere func(*formula.Expr) []Link) func(*formula.Expr) []Link {
	isFirst := anywhere != nil
	return formula.Memoized(func(e *formula.Expr, recur func(*formula.Expr) []Link) (links []Link) {
		switch {
		case e.Op == formula.OpOr:
			for _, arg := range e.Args {
				links = append(links, recur(arg)...)
				if recur(arg) == nil || len(links) > mostLinks {
					return nil
				}
			}
			return links
		case e.Op == formula.OpUntil && isFirst:
			return anywhere(e.Args[1])
		case e.Op == formula.OpRelease && isFirst && e.Args[0] == formula.False:
			return t.linkOfWords(t.conjuncts(e.Args[1]))
		}
		conjuncts := t.conjuncts(e)
		// Two words can both have padding at a position only if the zip has a third.
		links = t.linkOfEvents(conjuncts, isFirst || len(t.rule.Events.Zip) == 2)
		for _, part := range conjuncts {
			if links == nil && part != e {
				links = recur(part)
			}
		}
		return links
	})
}

// conjuncts returns formulas that all hold, for some events, if e does.
func (t *translator) conjuncts(e *formula.Expr) (parts []*formula.Expr) {
	seen := map[*formula.Expr]bool{e: true}
	for pending := []*formula.Expr{e}; len(pending) > 0; pending = pending[1:] {
		t.meter.Work(1)
		if op := pending[0].Op; op != formula.OpAnd && op != formula.OpAnyEvent {
			parts = append(parts, pending[0])
			continue
		}
		for _, arg := range pending[0].Args {
			if !seen[arg] {
				seen[arg], pending = true, append(pending, arg)
			}
		}
	}
	return parts
}

func (t *translator) linkOfWords(conjuncts []*formula.Expr) []Link {
	links := t.linkOf(conjuncts, t.isWord)
	if links != nil {
		links[0].IsOfWords = true
	}
	return links
}

func (t *translator) linkOfEvents(conjuncts []*formula.Expr, takesWords bool) []Link {
	links := t.linkOf(conjuncts, func(track formula.Track) bool {
		if t.isWord(track) {
			return takesWords
		}
		return t.rule.Source(track).Condition == nil || t.isOfOneCase[track]
	})
	if links != nil {
		links[0].addNearness(conjuncts)
	}
	return links
}

// linkOf returns at most one: of all that the first two tracks with an equality agree on.
func (t *translator) linkOf(conjuncts []*formula.Expr, isUsable func(formula.Track) bool) (links []Link) {
	for _, e := range conjuncts {
		fields := [2][]string{{e.Field}, {e.Field}}
		switch e.Op {
		case formula.OpSame:
		case formula.OpSameText:
			fields[1] = []string{e.OtherField}
		case formula.OpSameLetter:
			fields = [2][]string{t.rule.Alphabet.Names(), t.rule.Alphabet.Names()}
		default:
			continue
		}
		if links == nil && isUsable(e.Track) && isUsable(e.Other) && t.rule.VariableOf(e.Track) != t.rule.VariableOf(e.Other) {
			links = []Link{{Sides: [2]Side{{Track: e.Track}, {Track: e.Other}}}}
		}
		if links == nil {
			continue
		}
		if own, other := links[0].sidesOn(e.Track, e.Other); own != nil {
			own.Texts, other.Texts = append(own.Texts, fields[0]...), append(other.Texts, fields[1]...)
		}
	}
	return links
}

// sidesOn returns nil unless the link is between these tracks.
func (l *Link) sidesOn(a, b formula.Track) (*Side, *Side) {
	for i := range l.Sides {
		if l.Sides[i].Track == a && l.Sides[1-i].Track == b {
			return &l.Sides[i], &l.Sides[1-i]
		}
	}
	return nil, nil
}

// addNearness looks for two comparisons that bound one difference from both sides.
func (l *Link) addNearness(conjuncts []*formula.Expr) {
	type difference struct {
		larger, smaller           *Side
		largerField, smallerField string
	}
	bounds := map[difference]decimal.Number{}
	for _, e := range conjuncts {
		if e.Op != formula.OpCompare && e.Op != formula.OpSum {
			continue
		}
		sum := e.AsSum()
		if len(sum.Added) != 1 || len(sum.Subtracted) != 1 || slices.ContainsFunc(e.Args, (*formula.Expr).BindsEvent) {
			continue
		}
		d := difference{largerField: sum.Added[0].Field, smallerField: sum.Subtracted[0].Field}
		d.larger, d.smaller = l.sidesOn(sum.Added[0].Track, sum.Subtracted[0].Track)
		opposite := difference{larger: d.smaller, smaller: d.larger, largerField: d.smallerField, smallerField: d.largerField}
		offset, _ := sum.Constants()
		if e.Relation&formula.Greater == 0 {
			bounds[d] = offset
		}
		if e.Relation&formula.Less == 0 {
			bounds[opposite] = offset
		}
		_, hasUpper := bounds[d]
		_, hasLower := bounds[opposite]
		if d.larger != nil && hasUpper && hasLower {
			d.larger.Number, d.smaller.Number = d.largerField, d.smallerField
			l.Places = -max(digitsOf(bounds[d]), digitsOf(bounds[opposite]))
			return
		}
	}
}

// digitsOf returns an exponent of ten that the magnitude of n is below. For 0 any will do,
// and that of a millisecond tells most times apart.
func digitsOf(n decimal.Number) int {
	if n.Sign() == 0 {
		return -3
	}
	return n.WholeDigits()
}
