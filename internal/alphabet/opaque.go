package alphabet

// An open field has no list of values to try, so whether comparisons of it can
// hold together is arithmetic that no engine does. For building an automaton it is
// enough to err on the side of "they can": that leaves transitions that no letter
// takes, and changes no language. So the outcome of each comparison becomes a new
// field, and only comparisons of the same two things are known to be related.

import (
	"slices"
	"strconv"

	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
)

// Unfolded returns an alphabet that stands for every value of a's open fields on
// so many tracks, and a function that says guards in it. Guards that mean the same
// there do in a. The guards must be made of the given ones.
func (a *Alphabet) Unfolded(tracks int, guards []*formula.Expr) (*Alphabet, func(*formula.Expr) *formula.Expr) {
	if a.RequireListed() == nil {
		return a, func(e *formula.Expr) *formula.Expr { return e }
	}
	var inOrder []*outcome
	outcomes := map[formula.AtomKey]*outcome{}
	formula.Walk(guards, func(e *formula.Expr) {
		if !a.comparesOpenField(e) {
			return
		}
		key, _, bound := subjectOf(e)
		if outcomes[key] == nil {
			outcomes[key] = &outcome{name: spare(len(inOrder))}
			inOrder = append(inOrder, outcomes[key])
		}
		outcomes[key].bounds = append(outcomes[key].bounds, bound)
	})
	fields := a.WithSpares(tracks).Fields
	for _, o := range inOrder {
		slices.SortFunc(o.bounds, decimal.Number.Compare)
		o.bounds = slices.Compact(o.bounds)
		fields = append(fields, NewField(o.name, o.regions()...).With(""))
	}
	return New(fields...), formula.Rewriter(func(e *formula.Expr) *formula.Expr {
		if !a.comparesOpenField(e) {
			return e
		}
		key, _, _ := subjectOf(e)
		return outcomes[key].say(e)
	})
}

func (a *Alphabet) comparesOpenField(e *formula.Expr) bool {
	return e.Comparison != nil && slices.ContainsFunc(e.Fields(), func(name string) bool { return a.Field(name).Open })
}

// subjectOf reads a comparison as "subject relation bound", where the subject is a
// field or the difference of two.
func subjectOf(e *formula.Expr) (subject formula.AtomKey, r formula.Relation, bound decimal.Number) {
	bare := *e
	bare.Comparison = &formula.Comparison{Relation: formula.Equal, OtherField: e.OtherField}
	if e.IsMirrored() {
		return bare.Key(), e.Relation.Mirrored(), e.Number.Neg()
	}
	return bare.Key(), e.Relation, e.Number
}

// An outcome is a field that tells where a subject lies among its bounds. Value
// 2i+1 is bound i, the even ones lie between, and the empty one is no number.
type outcome struct {
	name   string
	bounds []decimal.Number
}

func (o *outcome) regions() []string {
	regions := make([]string, 2*len(o.bounds)+1)
	for i := range regions {
		regions[i] = strconv.Itoa(i)
	}
	return regions
}

func (o *outcome) say(e *formula.Expr) *formula.Expr {
	_, relation, bound := subjectOf(e)
	i, _ := slices.BinarySearchFunc(o.bounds, bound, decimal.Number.Compare)
	regions, at := o.regions(), 2*i+1
	var values []string
	if relation&formula.Less != 0 {
		values = append(values, regions[:at]...)
	}
	if relation&formula.Equal != 0 {
		values = append(values, regions[at])
	}
	if relation&formula.Greater != 0 {
		values = append(values, regions[at+1:]...)
	}
	holds := formula.In(e.Track, o.name, values...)
	switch e.Op {
	case formula.OpCompare:
		return formula.And(holds, formula.Not(formula.Ended(e.Other)))
	case formula.OpSameText:
		return formula.Ite(formula.Ended(e.Other), formula.Ended(e.Track), holds)
	}
	return holds
}
