package phrase

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/symbolic"
)

// mostValuesTried is the widest field whose values a phrase may name.
const mostValuesTried = 100

// phrase tries to say, as a person would, what holds on the letters in on and
// fails on those in off: by conditions such as x == y that all of on meet, and
// then by those that all of the remaining off meet, and so on. It returns nil
// if that does not come out, or if there are too many conditions to try.
func (d *describer) phrase(on, off bdd.Node) *guard.Expr {
	const mostTracks, mostConditions, mostAlternations = 6, 1000, 4
	k, conditions := d.Layout.Tracks(), 0
	for _, f := range d.Layout.Alphabet.Fields {
		if conditions += k * (k - 1) / 2; len(f.Values) <= mostValuesTried {
			conditions += k * len(f.Values)
		}
	}
	if k > mostTracks || conditions > mostConditions {
		return nil
	}
	direct, negated := d.conjunction(on, off, mostAlternations), d.conjunction(off, on, mostAlternations)
	if negated != nil {
		if negated = negation(negated); direct == nil || d.size(negated) < d.size(direct) {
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
			conjuncts, left = append(conjuncts, condition), d.BDD.And(left, letters)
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
		if d.comparisons[key] = guard.SameLetter(t, u); field >= 0 {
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

// Stated returns the automaton of a formula with guards that are made of the
// formula's own words, or described anew where that is shorter. Unlike Graph, it
// needs no field to be listed.
func Stated(s *symbolic.Space, f body.Formula) *body.Graph {
	w := wording{s.NewCompiler(symbolic.Tracks(s.Layout.Tracks())), map[bdd.Node]*guard.Expr{bdd.True: guard.True}}
	padding := s.AllEnded(symbolic.Tracks(s.Layout.Tracks()))
	a := s.MapGuards(body.Build(s.Meter, f, w), func(g bdd.Node) bdd.Node {
		if g == padding {
			return bdd.False
		}
		return g
	}).Trim()
	g, d := &body.Graph{}, newDescriber(s, padding)
	listed := s.Layout.Alphabet.RequireListed() == nil
	g.Initial, g.Accepting, g.Edges = a.Initial, a.Accepting, make([][]body.Edge[*guard.Expr], len(a.Edges))
	for q, edges := range a.Edges {
		for _, e := range edges {
			said := w.said[e.Guard]
			if listed && d.size(d.describe(e.Guard)) < d.size(said) {
				said = d.describe(e.Guard)
			}
			g.AddEdge(symbolic.State(q), e.To, said)
		}
	}
	return g
}

// wording is an algebra that remembers how each set of letters was first said.
type wording struct {
	*symbolic.Compiler
	said map[bdd.Node]*guard.Expr
}

func (w wording) note(f bdd.Node, e *guard.Expr) bdd.Node {
	if w.said[f] == nil {
		w.said[f] = e
	}
	return f
}

func (w wording) Compile(e *guard.Expr) bdd.Node { return w.note(w.Compiler.Compile(e), e) }
func (w wording) Not(f bdd.Node) bdd.Node        { return w.note(w.BDD.Not(f), guard.Not(w.said[f])) }
func (w wording) And(f, g bdd.Node) bdd.Node {
	return w.note(w.BDD.And(f, g), guard.And(w.said[f], w.said[g]))
}
func (w wording) Or(f, g bdd.Node) bdd.Node {
	return w.note(w.BDD.Or(f, g), guard.Or(w.said[f], w.said[g]))
}
