package prove

// A walk builds a lasso piece by piece. From the state that it has come to, it asks for a
// few steps that meet one more condition of fairness, and after the last for a way back to
// where that round began. Failing that it just goes on, until some state repeats. Each query
// is as small as the horizon, so it finds loops that are far too long to be unrolled whole.
// It proves nothing when there is no run.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/cnf"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

const (
	// A walk looks twice as far as its stride, so as not to stop before a dead end.
	firstStride, longestStride = 4, 256
	// strideWork, for each step of the stride, is spent before the stride doubles.
	strideWork = 1 << 21
	// longestWalk and mostWalkValues keep a path to about 200 MiB.
	longestWalk    = 1 << 19
	mostWalkValues = 1 << 26
)

// Walk looks for a fair run, which may be hundreds of thousands of steps long.
func Walk(m *limit.Meter, c *circuit.Circuit) circuit.Answer {
	d := reduced(m, c)
	w := newWalk(m, d.Circuit)
	for stride := firstStride; stride <= longestStride && 2*stride*d.Nodes() <= mostVariables; stride *= 2 {
		h := newHorizon(m, d.Circuit, stride)
		for deadline := m.Spent() + int64(stride)*strideWork; m.Spent() < deadline || stride == longestStride; {
			if steps := len(w.steps); steps > longestWalk || steps*len(c.Vars) > mostWalkValues {
				return circuit.Answer{}
			}
			run, outcome := w.advance(h)
			if outcome == circuit.Found {
				return d.answer(m, c, run, outcome)
			}
			if outcome == circuit.Impossible {
				w = newWalk(m, d.Circuit)
				break
			}
		}
	}
	return circuit.Answer{}
}

type walk struct {
	*history
	// state follows the last step, and anchor began this round of fairness. Both are nil at the start.
	state, anchor circuit.Values
	anchorAt      int
}

func newWalk(m *limit.Meter, c *circuit.Circuit) *walk { return &walk{history: newHistory(m, c)} }

func (w *walk) isUnmet(condition int) bool { return w.lastMet[condition] < w.anchorAt }

func (w *walk) hasBeenHere() bool {
	if w.state == nil {
		return false
	}
	_, repeats := w.firstAt[w.key(w.state)]
	return repeats
}

// advance adds up to a stride of steps. Impossible means that this walk is stuck.
func (w *walk) advance(h *horizon) (circuit.Run, circuit.Outcome) {
	here := []sat.Lit{h.isInitial}
	if w.state != nil {
		here = h.spelled(h.first, w.state)
	}
	goal, isRoundOver := w.goal(h)
	arrives := h.solve(slices.Concat(here, goal))
	if !arrives && (!isRoundOver && w.hasBeenHere() || !h.solve(here)) {
		return circuit.Run{}, circuit.Impossible
	}
	length := h.stride
	if arrives && !isRoundOver {
		length = w.lastGain(h) + 1
	}
	steps := h.u.Steps(length + 1)
	for _, step := range steps[:length] {
		if run, found := w.add(step); found {
			return run, circuit.Found
		}
	}
	w.state = steps[length]
	if w.anchor == nil || isRoundOver && !arrives {
		w.anchor, w.anchorAt = w.state, len(w.steps)
	}
	return circuit.Run{}, circuit.Undecided
}

// goal returns the assumptions that ask for more fairness, or else for the anchor.
func (w *walk) goal(h *horizon) (assumptions []sat.Lit, isRoundOver bool) {
	isRoundOver = true
	for i, wanted := range h.wanted {
		assumptions, isRoundOver = append(assumptions, wanted.Is(w.isUnmet(i))), isRoundOver && !w.isUnmet(i)
	}
	switch {
	case !isRoundOver:
		return append(assumptions, h.gains), false
	case w.anchor == nil:
		return nil, true
	}
	return append(h.spelled(h.target, w.anchor), h.returns), true
}

// lastGain returns the last step of the solver's model that is the first to meet some condition.
func (w *walk) lastGain(h *horizon) (last int) {
	w.meter.Work(len(h.meets) * h.stride / 4)
	for i, atStep := range h.meets {
		if w.isUnmet(i) {
			last = max(last, slices.IndexFunc(atStep, h.u.Solver.Value))
		}
	}
	return last
}

// A horizon is two strides of steps from any state.
type horizon struct {
	c      *circuit.Circuit
	u      *cnf.Unrolling
	stride int
	// first and target have a literal for each latch.
	first, target []sat.Lit
	isInitial     sat.Lit
	// meets has, for each condition of fairness, its literal at each step of the first stride.
	meets  [][]sat.Lit
	wanted []sat.Lit
	// gains means that a wanted condition is met in the first stride, and returns that it has the target.
	gains, returns sat.Lit
	// wishes take on no obligation that can be avoided, so that states repeat sooner.
	wishes []sat.Lit
}

func newHorizon(m *limit.Meter, c *circuit.Circuit, stride int) *horizon {
	u := cnf.Unroll(m, c)
	s, latches := u.Solver, mapped(c.Latches, func(l circuit.Latch) circuit.Lit { return l.Lit })
	h := &horizon{c: c, u: u, stride: stride, first: u.At(0).Lits(latches), isInitial: s.And(u.At(0).Lits(c.Init)...)}
	for step := range 2 * stride {
		u.Constrain(step)
		for _, l := range c.Latches {
			if l.Obligation {
				h.wishes = append(h.wishes, u.At(step).Lit(l.Next).Not())
			}
		}
	}
	var gains, returns []sat.Lit
	for _, fair := range c.Fairness {
		atStep, wanted := make([]sat.Lit, stride), s.Var()
		for step := range atStep {
			atStep[step] = u.At(step).Lit(fair)
		}
		h.meets, h.wanted, gains = append(h.meets, atStep), append(h.wanted, wanted), append(gains, s.And(wanted, s.Or(atStep...)))
	}
	h.target = mapped(latches, func(circuit.Lit) sat.Lit { return s.Var() })
	for step := range stride {
		returns = append(returns, s.Var())
		for i, value := range u.At(step).Lits(latches) {
			equalIf(s, returns[step], value, h.target[i])
		}
	}
	h.gains, h.returns = s.Or(gains...), s.Or(returns...)
	return h
}

// spelled gives the literals for the latches the signs that those have in state.
func (h *horizon) spelled(lits []sat.Lit, state circuit.Values) []sat.Lit {
	signed := make([]sat.Lit, len(lits))
	for i, l := range h.c.Latches {
		signed[i] = lits[i].Is(state[h.c.Index(l.Lit)])
	}
	return signed
}

func (h *horizon) solve(assumptions []sat.Lit) bool {
	outcome := h.u.Solver.SolveWishing(leastDepthWork/4, h.wishes, assumptions...)
	if outcome == sat.Undecided {
		outcome = h.u.Solver.Solve(leastDepthWork, assumptions...)
	}
	return outcome == sat.Satisfiable
}
