package join

import (
	"cmp"
	"slices"
)

// noEvent is the value of an event that does not exist: padding, or the first of none.
const noEvent = -1

// A variable ranges over the cases of the log, or over the events of one case.
type variable struct {
	id   int
	name string
	// owner and view are set for an event: it is one of that view of that case.
	owner *variable
	view  *view
	// mayBeMissing marks the event of a track at a position, which can be padding.
	mayBeMissing bool
	// at is its present value, which conditions and terms read.
	at int32
}

func (q *Query) caseVariable(name string) *variable {
	q.variables++
	return &variable{id: q.variables, name: name}
}

func (q *Query) eventVariable(name string, of track) *variable {
	v := q.caseVariable(name)
	v.owner, v.view = of.owner, of.view
	return v
}

// track returns the word that has an event.
func (v *variable) track() track { return track{owner: v.owner, view: v.view} }

// itsCase returns a case variable itself, and the owner of an event variable.
func (v *variable) itsCase() *variable { return cmp.Or(v.owner, v) }

// variables is a set, in the order of their ids.
type variables []*variable

func setOf(some ...*variable) variables {
	set := slices.Clone(some)
	slices.SortFunc(set, func(a, b *variable) int { return a.id - b.id })
	return slices.Compact(set)
}

func (s variables) has(v *variable) bool { return slices.Contains(s, v) }

func (s variables) with(others ...*variable) variables { return setOf(slices.Concat(s, others)...) }

func (s variables) without(others variables) variables {
	return slices.DeleteFunc(slices.Clone(s), others.has)
}

func (s variables) meets(others variables) bool { return slices.ContainsFunc(s, others.has) }

func (s variables) within(others variables) bool {
	return !slices.ContainsFunc(s, func(v *variable) bool { return !others.has(v) })
}

// cases returns the case of each variable.
func (s variables) cases() variables {
	cases := make(variables, len(s))
	for i, v := range s {
		cases[i] = v.itsCase()
	}
	return setOf(cases...)
}

// keeping returns compute, changed to leave the values of some variables as they were.
// A plan may use a variable both in its own loop and in a condition inside that.
func keeping[T any](kept variables, compute func() T) func() T {
	saved := make([]int32, len(kept))
	return func() T {
		for i, v := range kept {
			saved[i] = v.at
		}
		result := compute()
		for i, v := range kept {
			v.at = saved[i]
		}
		return result
	}
}

// remembered returns compute with a memory: of every case if it reads one case alone,
// and otherwise of its last call.
func remembered[T any](q *Query, free variables, compute func() T) func() T {
	if len(free) == 1 && free[0].owner == nil {
		var results []T
		var isKnown []bool
		return func() T {
			if isKnown == nil {
				results, isKnown = make([]T, len(q.words.First)), make([]bool, len(q.words.First))
			}
			word := q.words.Of[free[0].at]
			if !isKnown[word] {
				results[word], isKnown[word] = compute(), true
			}
			return results[word]
		}
	}
	return rememberedOnce(free, compute)
}

// rememberedOnce returns compute with a memory of its last call.
func rememberedOnce[T any](free variables, compute func() T) func() T {
	var result T
	arguments, isKnown := make([]int32, len(free)), false
	return func() T {
		for i, v := range free {
			isKnown = isKnown && arguments[i] == v.at
			arguments[i] = v.at
		}
		if !isKnown {
			result, isKnown = compute(), true
		}
		return result
	}
}
