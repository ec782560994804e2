package phrase

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/symbolic"
)

const (
	// mostValuesTried is the widest field whose values a phrase may name.
	mostValuesTried = 100
	// mostTracks keeps the comparisons between pairs of tracks to 15 a field.
	mostTracks = 6
	// mostConditions bounds the BDD operations spent on one guard.
	mostConditions = 1000
	// mostAlternations is as deep a nesting of & and | as is easier to read than a BDD.
	mostAlternations = 4
)

// phrase tries to say, as a person would, what holds on the letters in on and
// fails on those in off: by conditions such as x == y that all of on meet, and
// then by those that all of the remaining off meet, and so on. It returns nil
// if that does not come out, or if there are too many conditions to try.
func (d *describer) phrase(on, off bdd.Node) *formula.Expr {
	k, conditions := d.Layout.Tracks(), 0
	for _, f := range d.Layout.Alphabet.Fields {
		conditions += k * (k - 1) / 2
		if len(f.Values) <= mostValuesTried {
			conditions += k * len(f.Values)
		}
	}
	if k > mostTracks || conditions > mostConditions {
		return nil
	}
	direct, negated := d.conjunction(on, off, mostAlternations), d.conjunction(off, on, mostAlternations)
	if negated != nil {
		negated = negation(negated)
		if direct == nil || d.size(negated) < d.size(direct) {
			return negated
		}
	}
	return direct
}

func (d *describer) conjunction(on, off bdd.Node, alternations int) *formula.Expr {
	switch {
	case off == bdd.False:
		return formula.True
	case on == bdd.False:
		return formula.False
	case alternations == 0:
		return nil
	}
	var conjuncts []*formula.Expr
	left := off
	for _, condition := range d.necessary(on) {
		if letters := d.Compile(condition); !d.BDD.Implies(off, letters) {
			conjuncts = append(conjuncts, condition)
			left = d.BDD.And(left, letters)
		}
	}
	if conjuncts == nil {
		return nil
	}
	// The later conditions are the first to go if the others do their work.
	candidates := len(conjuncts)
	if left != bdd.False {
		rest := d.conjunction(left, on, alternations-1)
		if rest == nil {
			return nil
		}
		conjuncts = append(conjuncts, negation(rest))
	}
	before := []bdd.Node{off}
	for _, c := range conjuncts[:candidates] {
		before = append(before, d.BDD.And(before[len(before)-1], d.Compile(c)))
	}
	after := d.Compile(formula.And(conjuncts[candidates:]...))
	for i := candidates - 1; i >= 0; i-- {
		if d.BDD.Intersects(before[i], after) {
			after = d.BDD.And(after, d.Compile(conjuncts[i]))
		} else {
			conjuncts = slices.Delete(conjuncts, i, i+1)
		}
	}
	return formula.And(conjuncts...)
}

// necessary returns simple conditions that all of letters meet, best first.
func (d *describer) necessary(letters bdd.Node) []*formula.Expr {
	var values, comparisons, padding []*formula.Expr
	eitherWay := func(list *[]*formula.Expr, atom *formula.Expr) {
		if f := d.Compile(atom); d.BDD.Implies(letters, f) {
			*list = append(*list, atom)
		} else if !d.BDD.Intersects(letters, f) {
			*list = append(*list, formula.Not(atom))
		}
	}
	fields := d.Layout.Alphabet.Fields
	for t := range formula.Track(d.Layout.Tracks()) {
		if d.BDD.Implies(letters, d.Ended(t)) {
			values = append(values, formula.Ended(t))
			continue
		}
		mayEnd := d.BDD.Intersects(letters, d.Ended(t))
		if !mayEnd {
			padding = append(padding, formula.Not(formula.Ended(t)))
		}
		for field, f := range fields {
			if len(f.Values) > mostValuesTried {
				continue
			}
			c := cell{padding: mayEnd}
			for value := range int32(len(f.Values)) {
				if d.BDD.Intersects(letters, d.In(t, field, []int32{value})) {
					c.values = append(c.values, value)
				}
			}
			if len(c.values) < len(f.Values) {
				condition := d.condition(symbolic.Bit{Track: t, Field: int32(field)}, c)
				if condition.Op == formula.OpAnd {
					condition = condition.Args[1] // the other half is in padding
				}
				values = append(values, condition)
			}
		}
	}
	for field := -1; field < len(fields) && (field < 0 || len(fields) > 1); field++ {
		for t := range formula.Track(d.Layout.Tracks()) {
			for u := t + 1; int(u) < d.Layout.Tracks(); u++ {
				eitherWay(&comparisons, d.comparison(t, u, field))
			}
		}
	}
	// With whole letters first, x == y wins over its fields, and x.f != y.f over x != y.
	return slices.Concat(values, comparisons, padding)
}

// comparison returns the one expression for two tracks agreeing on a field or,
// if that is negative, on all.
func (d *describer) comparison(t, u formula.Track, field int) *formula.Expr {
	key := [3]int{int(t), int(u), field}
	if d.comparisons[key] == nil {
		d.comparisons[key] = formula.SameLetter(t, u)
		if field >= 0 {
			d.comparisons[key] = formula.Same(t, u, d.Layout.Alphabet.Fields[field].Name)
		}
	}
	return d.comparisons[key]
}

// negation applies De Morgan's laws.
func negation(e *formula.Expr) *formula.Expr {
	if e.Op != formula.OpAnd && e.Op != formula.OpOr {
		return formula.Not(e)
	}
	args := make([]*formula.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = negation(arg)
	}
	if e.Op == formula.OpAnd {
		return formula.Or(args...)
	}
	return formula.And(args...)
}
