package phrase

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/spec/guard"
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
func (d *describer) phrase(on, off bdd.Node) *guard.Expr {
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

func (d *describer) conjunction(on, off bdd.Node, alternations int) *guard.Expr {
	switch {
	case off == bdd.False:
		return guard.True
	case on == bdd.False:
		return guard.False
	case alternations == 0:
		return nil
	}
	var conjuncts []*guard.Expr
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
	after := d.Compile(guard.And(conjuncts[candidates:]...))
	for i := candidates - 1; i >= 0; i-- {
		if d.BDD.Intersects(before[i], after) {
			after = d.BDD.And(after, d.Compile(conjuncts[i]))
		} else {
			conjuncts = slices.Delete(conjuncts, i, i+1)
		}
	}
	return guard.And(conjuncts...)
}

// necessary returns simple conditions that all of letters meet, best first.
func (d *describer) necessary(letters bdd.Node) []*guard.Expr {
	var values, comparisons, padding []*guard.Expr
	eitherWay := func(list *[]*guard.Expr, atom *guard.Expr) {
		if f := d.Compile(atom); d.BDD.Implies(letters, f) {
			*list = append(*list, atom)
		} else if !d.BDD.Intersects(letters, f) {
			*list = append(*list, guard.Not(atom))
		}
	}
	fields := d.Layout.Alphabet.Fields
	for t := range guard.Track(d.Layout.Tracks()) {
		if d.BDD.Implies(letters, d.Ended(t)) {
			values = append(values, guard.Ended(t))
			continue
		}
		mayEnd := d.BDD.Intersects(letters, d.Ended(t))
		if !mayEnd {
			padding = append(padding, guard.Not(guard.Ended(t)))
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
				if condition.Op == guard.OpAnd {
					condition = condition.Args[1] // the other half is in padding
				}
				values = append(values, condition)
			}
		}
	}
	for field := -1; field < len(fields) && (field < 0 || len(fields) > 1); field++ {
		for t := range guard.Track(d.Layout.Tracks()) {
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
func (d *describer) comparison(t, u guard.Track, field int) *guard.Expr {
	key := [3]int{int(t), int(u), field}
	if d.comparisons[key] == nil {
		d.comparisons[key] = guard.SameLetter(t, u)
		if field >= 0 {
			d.comparisons[key] = guard.Same(t, u, d.Layout.Alphabet.Fields[field].Name)
		}
	}
	return d.comparisons[key]
}

// negation applies De Morgan's laws.
func negation(e *guard.Expr) *guard.Expr {
	if e.Op != guard.OpAnd && e.Op != guard.OpOr {
		return guard.Not(e)
	}
	args := make([]*guard.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = negation(arg)
	}
	if e.Op == guard.OpAnd {
		return guard.Or(args...)
	}
	return guard.And(args...)
}
