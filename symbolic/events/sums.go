package events

// A sum is read one term at a time, and the ways to one subtotal share what follows. So
// its size is the number of terms, times the subtotals, times the values of a field.

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
)

type term struct {
	*formula.Expr
	isSubtracted bool
}

func (t term) signed(n decimal.Number) decimal.Number {
	if t.isSubtracted {
		return n.Neg()
	}
	return n
}

// sum returns an OpSum as tests of single values, and of what atLeast makes of its count.
func (l *lowering) sum(e *formula.Expr, atLeast func(count *formula.Expr, n int) *formula.Expr) *formula.Expr {
	terms := make([]term, len(e.Args))
	for i, arg := range e.Args {
		terms[i] = term{Expr: arg, isSubtracted: i >= len(e.Sum.Added)}
	}
	// A count has no list of values, so it can only come last.
	place := func(t term) int {
		if t.BindsEvent() {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(place(a), place(b)) })

	type subtotal struct {
		terms int
		value decimal.Number
	}
	known := map[subtotal]*formula.Expr{}
	var from func(subtotal) *formula.Expr
	from = func(s subtotal) *formula.Expr {
		switch {
		case s.terms == len(terms):
			return formula.Constant(e.Relation.Holds(s.value, decimal.Number{}))
		case known[s] != nil:
		case terms[s.terms].BindsEvent():
			known[s] = countWith(terms[s.terms], s.value, e.Relation, atLeast)
		default:
			next := terms[s.terms]
			known[s] = l.byValue(next.Track, next.Field, func(value string) *formula.Expr {
				n, isNumber := decimal.Parse(value)
				if !isNumber {
					return formula.False
				}
				return from(subtotal{terms: s.terms + 1, value: s.value.Add(next.signed(n))})
			})
		}
		return known[s]
	}
	return from(subtotal{value: e.Sum.Number})
}

// byValue holds if a track has a letter, and what rest returns for its value holds.
func (l *lowering) byValue(t formula.Track, field string, rest func(value string) *formula.Expr) *formula.Expr {
	var cases []*formula.Expr
	values := map[*formula.Expr][]string{}
	for _, value := range l.listed(field) {
		l.meter.Work(8)
		c := rest(value)
		if values[c] == nil {
			cases = append(cases, c)
		}
		values[c] = append(values[c], value)
	}
	return formula.Or(formula.Map(cases, func(c *formula.Expr) *formula.Expr { return formula.And(formula.In(t, field, values[c]...), c) })...)
}

// countWith holds if a count and the rest of its sum have the relation to zero.
func countWith(count term, rest decimal.Number, r formula.Relation, atLeast func(*formula.Expr, int) *formula.Expr) *formula.Expr {
	bound := count.signed(rest.Neg())
	if count.isSubtracted {
		r = r.Mirrored()
	}
	has := func(r formula.Relation) *formula.Expr {
		least := sort.Search(math.MaxInt32, func(n int) bool { return r.Holds(decimal.Scaled(int64(n), 0), bound) })
		if least == 0 {
			return formula.True
		}
		return atLeast(count.Expr, least)
	}
	switch r {
	case formula.Less:
		return formula.Not(has(formula.AtLeast))
	case formula.AtMost:
		return formula.Not(has(formula.Greater))
	case formula.Equal:
		return formula.And(has(formula.AtLeast), formula.Not(has(formula.Greater)))
	}
	return has(r)
}
