package lower

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/model"
)

// isFunction reports whether the next value of v is determined.
func isFunction(v *model.Var) bool { return v.Next != nil && !v.Next.Value.Choice }

// MayFail reports whether the types leave open that an assignment to v fails.
func MayFail(v *model.Var) bool {
	return slices.ContainsFunc(v.Assigned(), func(e *model.Expr) bool { return e.CanFail || !v.Domain.Includes(e.Type) })
}

// newEncoder gives each variable a next-state function if it can, unless it is to be
// kept as a relation.
func (t *Track) newEncoder(ts *Tracks, asRelation func(*model.Var) bool) *encoder {
	c, known := &encoder{Tracks: ts, track: t, done: map[*model.Expr]value{}}, map[*model.Var][]circuit.Lit{}
	c.next = func(v *model.Var) []circuit.Lit {
		if known[v] != nil {
			return known[v]
		}
		bits := mapped(t.latches[v.Index], func(l circuit.Latch) circuit.Lit { return l.Next })
		if v.Constant() {
			bits = t.Bits(v)
		} else if isFunction(v) && !asRelation(v) {
			bits = c.assignment(v, bits).index(v.Next.Value).number[:len(bits)]
		}
		known[v] = bits
		return bits
	}
	return c
}

// failures say where the rules of a model fail.
type failures struct{ atStart, inState, onStep []circuit.Lit }

// Circuit returns the circuit whose fair runs are those of the model, if that has no fault.
func (t *Track) Circuit() *circuit.Circuit {
	c, _ := t.lower(t.encoder, func(*model.Var) bool { return false })
	return c
}

// lower lets a constraint that fails allow anything.
func (t *Track) lower(e *encoder, asRelation func(*model.Var) bool) (*circuit.Circuit, failures) {
	c, f := &circuit.Circuit{Graph: e.Graph, Fairness: mapped(t.Model.Fairness, e.holds)}, failures{}
	for _, v := range t.Variables() {
		for i, next := range e.next(v) {
			c.Latches = append(c.Latches, circuit.Latch{Lit: t.latches[v.Index][i].Lit, Next: next})
		}
		valid := e.valid(v.Domain, t.Bits(v))
		if !v.Constant() && (!isFunction(v) || asRelation(v)) {
			c.Invariants = append(c.Invariants, valid)
			continue
		}
		c.Lemmas = append(c.Lemmas, valid) // by induction
		if v.Init == nil || v.Init.Value.Op != model.OpConst || MayFail(v) {
			c.Init = append(c.Init, valid)
		}
	}
	inEveryState := map[model.Rule]bool{}
	rules := t.Rules()
	for _, rule := range rules {
		if rule.Kind == model.AfterStep {
			rule.Kind = model.AtStart
			inEveryState[rule] = true
		}
	}
	for _, rule := range rules {
		var v value
		switch {
		case inEveryState[rule]:
			continue
		case rule.Var == nil:
			v = e.encode(rule.Value)
		case rule.Kind != model.OnStep:
			v = e.assignment(rule.Var, t.Bits(rule.Var)).offers(rule.Value)
		case isFunction(rule.Var) && !asRelation(rule.Var):
			continue
		default:
			v = e.assignment(rule.Var, e.next(rule.Var)).offers(rule.Value)
		}
		allows := e.Or(v.number[0], v.fails)
		switch rule.Kind {
		case model.AtStart:
			c.Init, f.atStart = append(c.Init, allows), append(f.atStart, v.fails)
		case model.OnStep:
			c.Constraints, f.onStep = append(c.Constraints, allows), append(f.onStep, v.fails)
		case model.AfterStep:
			c.Invariants, f.inState = append(c.Invariants, allows), append(f.inState, v.fails)
		}
	}
	for _, list := range []*[]circuit.Lit{&c.Init, &c.Invariants, &c.Constraints, &c.Lemmas} {
		*list = slices.DeleteFunc(*list, func(l circuit.Lit) bool { return l == circuit.True })
	}
	return c, f
}

// Faults returns a circuit that reaches Settled exactly if a rule of the model or one
// of terms can fail, and then has a path to where it does. Risk holds at a step of
// each such path, so where it cannot hold no search is needed.
func (t *Track) Faults(terms []*model.Expr) (faults *circuit.Circuit, risk circuit.Lit) {
	e := t.encoder
	if slices.ContainsFunc(t.Variables(), MayFail) {
		// A failing assignment allows any value, and other constraints choose among those.
		e = t.newEncoder(e.Tracks, MayFail)
	}
	c, f := t.lower(e, MayFail)
	for _, term := range terms {
		f.inState = append(f.inState, e.encode(term).fails)
	}
	atStart, inState, onStep := e.Or(f.atStart...), e.Or(f.inState...), e.Or(f.onStep...)
	stepping := []circuit.Lit{onStep}
	for _, v := range t.Variables() {
		stepping = append(stepping, e.valid(v.Domain, e.next(v)))
	}
	risk = e.And(e.Or(e.And(atStart, e.And(c.Init...)), inState, e.And(stepping...)), e.And(c.Invariants...), e.And(c.Lemmas...))
	if risk == circuit.False {
		return nil, risk
	}
	failed := e.NewVar(circuit.Var{Track: circuit.NoTrack})
	settled := e.Or(failed, inState)
	c = c.Paused(settled)
	c.Latches = append(c.Latches, circuit.Latch{Lit: failed, Next: e.Or(settled, onStep)})
	c.Init = append(c.Init, e.Iff(failed, atStart))
	c.Fairness, c.Settled, c.Finite, c.Weak = []circuit.Lit{settled}, settled, true, true
	return c, risk
}

// Padded turns a circuit of the model, in which every reachable state leads to the end
// of a word, into one whose runs are those words. Each is followed for ever by one
// state, in which only Ended and the frozen latches are set.
func (t *Track) Padded(c *circuit.Circuit) *circuit.Circuit {
	g, ended := c.Graph, t.Ended
	p := &circuit.Circuit{Graph: g, Fairness: []circuit.Lit{ended.Lit}, Settled: circuit.True, Weak: true, Deep: c.Deep, Order: c.Order}
	if t.Model.Words == model.Halting {
		ended.Next = g.Or(ended.Lit, t.Holds(t.Model.Halt))
	} else {
		p.Constraints = []circuit.Lit{g.Implies(ended.Lit, ended.Next)}
	}
	blank := []circuit.Lit{ended.Lit}
	for _, l := range c.Latches {
		if !l.Frozen() {
			blank = append(blank, l.Lit.Not())
			if c.IsRelational(l) {
				p.Constraints = append(p.Constraints, g.Implies(ended.Next, l.Next.Not()))
			} else {
				l.Next = g.And(ended.Next.Not(), l.Next)
			}
		}
		p.Latches = append(p.Latches, l)
	}
	unless := func(over circuit.Lit, list []circuit.Lit) []circuit.Lit {
		return mapped(list, func(l circuit.Lit) circuit.Lit { return g.Or(over, l) })
	}
	p.Latches, p.Init = append(p.Latches, ended), append(slices.Clone(c.Init), ended.Lit.Not())
	if t.Model.EmptyWord {
		p.Init = []circuit.Lit{g.Or(g.And(p.Init...), g.And(blank...))}
	}
	p.Constraints = append(p.Constraints, unless(ended.Next, c.Constraints)...)
	p.Invariants, p.Lemmas = unless(ended.Lit, c.Invariants), unless(ended.Lit, c.Lemmas)
	return p
}

// Frozen returns the circuit that keeps any one state of the track for ever, or has ended.
func (t *Track) Frozen() *circuit.Circuit {
	c, bits := &circuit.Circuit{Graph: t.encoder.Graph}, []circuit.Lit{t.Ended.Lit}
	for _, v := range t.Variables() {
		bits, c.Init = append(bits, t.Bits(v)...), append(c.Init, t.encoder.valid(v.Domain, t.Bits(v)))
	}
	c.Latches = mapped(bits, func(l circuit.Lit) circuit.Latch { return circuit.Latch{Lit: l, Next: l} })
	return c
}
