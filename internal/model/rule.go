package model

import (
	"fmt"
	"slices"

	"github.com/symnfh/symnfh/internal/text"
)

// Rule is a constraint or an assignment.
type Rule struct {
	// Value is a condition if Var is nil, and otherwise what Var is offered.
	Value *Expr
	Var   *Var
	Place Place
	// Kind says which states it reads.
	Kind RuleKind
}

// RuleKind says when a Rule applies.
type RuleKind uint8

// The kinds of rule.
const (
	// AtStart holds in an initial state.
	AtStart RuleKind = iota
	// OnStep holds on a step. Its Var is that of the second state.
	OnStep
	// AfterStep holds in the second state of a step.
	AfterStep
)

// Rules returns all that makes a state initial, or a pair of states a step.
func (m *Model) Rules() []Rule {
	var rules []Rule
	constrain := func(conditions []*Expr, kind RuleKind) {
		for _, condition := range conditions {
			for _, conjunct := range Conjuncts(condition) {
				rules = append(rules, Rule{Value: conjunct, Kind: kind})
			}
		}
	}
	assign := func(v *Var, a *Assignment, kind RuleKind) {
		if a != nil {
			rules = append(rules, Rule{Value: a.Value, Var: v, Place: a.Place, Kind: kind})
		}
	}
	constrain(m.Init, AtStart)
	constrain(m.Invar, AtStart)
	constrain(m.Invar, AfterStep)
	constrain(m.Trans, OnStep)
	for _, v := range m.Vars {
		assign(v, v.Init, AtStart)
		assign(v, v.Always, AtStart)
		assign(v, v.Always, AfterStep)
		assign(v, v.Next, OnStep)
	}
	return rules
}

// Conjuncts returns the distinct parts of a nested conjunction.
func Conjuncts(e *Expr) (conjuncts []*Expr) {
	seen := map[*Expr]bool{}
	var split func(*Expr)
	split = func(e *Expr) {
		if seen[e] {
			return
		}
		seen[e] = true
		if e.Op != OpAnd {
			conjuncts = append(conjuncts, e)
			return
		}
		for _, arg := range e.Args {
			split(arg)
		}
	}
	split(e)
	return conjuncts
}

// Support returns the variables that roots read, in either state.
func Support(roots ...*Expr) (variables []*Var) {
	seen := map[*Var]bool{}
	Walk(roots, func(e *Expr) {
		if e.Var != nil && !seen[e.Var] {
			seen[e.Var], variables = true, append(variables, e.Var)
		}
	})
	return variables
}

// Judge reports whether rules allow a step or, if from is nil, a first state.
// Where none of them says no and one fails, fault says why.
func Judge(rules []Rule, from, to State) (allowed bool, fault *text.Error) {
	inState, onStep := Read(to, nil), Read(from, to)
	for _, rule := range rules {
		if (rule.Kind == AtStart) != (from == nil) {
			continue
		}
		reading := inState
		if rule.Kind == OnStep {
			reading = onStep
		}
		holds, failure := rule.judge(reading, to)
		if !holds && failure == nil {
			return false, nil
		}
		if fault == nil {
			fault = failure
		}
	}
	return fault == nil, fault
}

func (rule Rule) judge(r *Reading, to State) (holds bool, failure *text.Error) {
	offered, failed := r.Offers(rule.Value)
	if failed != nil {
		return false, failed.Fault()
	}
	if rule.Var == nil {
		return offered[0].Has(True), nil
	}
	for _, values := range offered {
		if outside, found := values.firstOutside(rule.Var.Domain); found {
			return false, rule.placeIn(r).Errorf(text.Invalid, "this gives %s the value %s, which is outside %s",
				rule.Var.Name, outside, rule.Var.Domain)
		}
	}
	return slices.ContainsFunc(offered, func(values Domain) bool { return values.Has(to.Value(rule.Var)) }), nil
}

// placeIn returns the place of the assignment that takes effect.
func (rule Rule) placeIn(r *Reading) Place {
	if rule.Kind == OnStep {
		for _, part := range rule.Var.Next.Parts {
			if r.Holds(part.Running) {
				return part.Place
			}
		}
	}
	return rule.Place
}

// Fault is the error for an expression that is the origin of a failure.
func (e *Expr) Fault() *text.Error { return e.Place.Errorf(text.Invalid, "%s", e.Failure) }

func (d Domain) firstOutside(other Domain) (Value, bool) {
	if d.Listed == nil && other.Listed == nil {
		if d.Min < other.Min {
			return Int(d.Min), true
		}
		return Int(max(d.Min, other.Max+1)), d.Max > other.Max
	}
	for i := range d.Size() {
		if !other.Has(d.At(i)) {
			return d.At(i), true
		}
	}
	return Value{}, false
}

// Replay returns an error unless run starts in an initial state and takes steps
// of m, and its loop, if it has one, is fair.
func (m *Model) Replay(run Run) error {
	rules, path := m.Rules(), run.States
	if run.Loop != NoLoop {
		path = append(slices.Clip(path), path[run.Loop])
	}
	var from State
	for i, to := range path {
		inDomains := !slices.ContainsFunc(m.Vars, func(v *Var) bool { return !v.Domain.Has(to.Value(v)) })
		if allowed, _ := Judge(rules, from, to); !allowed || !inDomains {
			return fmt.Errorf("the model does not allow state %d of the run", i+1)
		}
		from = to
	}
	if run.Loop == NoLoop {
		return nil
	}
	for i, fair := range m.Fairness {
		if !slices.ContainsFunc(run.States[run.Loop:], func(s State) bool { return Read(s, nil).Holds(fair) }) {
			return fmt.Errorf("the loop of the run never meets fairness constraint %d", i+1)
		}
	}
	return nil
}

// Fill gives values to the variables that are not known in the state to, which
// follows from or, if that is nil, is the first. Only assignments may read those
// variables. Each keeps its value if it can, so that loops close soon.
func (m *Model) Fill(from, to State, known []bool) State {
	filled, done := slices.Clone(to), slices.Clone(known)
	var inState, onStep Reading
	valueOf := func(v *Var) Value {
		if done[v.Index] {
			return filled[v.Index]
		}
		offered := []Domain{v.Domain}
		switch {
		case v.Always != nil:
			offered, _ = inState.Offers(v.Always.Value)
		case from == nil && v.Init != nil:
			offered, _ = inState.Offers(v.Init.Value)
		case from != nil && v.Next != nil:
			offered, _ = onStep.Offers(v.Next.Value)
		}
		value := v.Domain.At(0) // an assignment that fails allows any value
		if offered != nil && v.Domain.Has(offered[0].At(0)) {
			value = offered[0].At(0)
		}
		if from != nil && slices.ContainsFunc(offered, func(values Domain) bool { return values.Has(from.Value(v)) }) {
			value = from.Value(v)
		}
		filled[v.Index], done[v.Index] = value, true
		return value
	}
	inState.Now, onStep.Now, onStep.Next = valueOf, from.Value, valueOf
	for _, v := range m.Vars {
		valueOf(v)
	}
	return filled
}

// Cone marks the variables that can influence roots. Those of the constraints
// are among them, since a constraint can cut a run short. The other variables
// follow any run of the marked ones.
func (m *Model) Cone(roots ...*Expr) []bool {
	marked, seen := make([]bool, len(m.Vars)), map[*Expr]bool{}
	pending := slices.Concat(roots, m.Init, m.Invar, m.Trans, m.Fairness)
	if m.Halt != nil {
		pending = append(pending, m.Halt)
	}
	for len(pending) > 0 {
		e := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if seen[e] {
			continue
		}
		seen[e], pending = true, append(pending, e.Args...)
		if e.Var != nil && !marked[e.Var.Index] {
			marked[e.Var.Index], pending = true, append(pending, e.Var.Assigned()...)
		}
	}
	return marked
}

// Assigned returns the right sides of the assignments to v.
func (v *Var) Assigned() (values []*Expr) {
	for _, a := range []*Assignment{v.Init, v.Next, v.Always} {
		if a != nil {
			values = append(values, a.Value)
		}
	}
	return values
}

// Constant reports whether v keeps its first value.
func (v *Var) Constant() bool {
	return v.Next != nil && v.Next.Value.Op == OpVar && v.Next.Value.Var == v
}
