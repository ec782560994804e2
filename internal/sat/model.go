package sat

import (
	"math"
	"slices"
)

// model holds the last satisfying assignment. Saving one costs only as much as was
// assigned above level 0.
type model struct {
	// values has for each variable twice the number of the last model that gave it a
	// value, plus one if that was true.
	values []int64
	number int64
	// fixed counts the literals at the start of the trail that hold in every model.
	fixed int
}

const everyModel = math.MaxInt64 / 2

func (m *model) set(l Lit, number int64) { m.values[l.variable()] = 2*number + int64(^l&1) }

func (s *Solver) saveModel() {
	m, fixed := &s.model, len(s.trail)
	if len(s.decisions) > 0 {
		fixed = int(s.decisions[0].trail)
	}
	s.meter.Work((len(s.trail) - m.fixed) / 4)
	for _, l := range s.trail[m.fixed:fixed] {
		m.set(l, everyModel)
	}
	m.number, m.fixed = m.number+1, fixed
	for _, l := range s.trail[fixed:] {
		m.set(l, m.number)
	}
}

// Value returns the value of l in the model that Solve last found. A variable that
// is newer than the model, or outside its focus, has its preferred value, unless it is a gate.
func (s *Solver) Value(l Lit) bool {
	m, v := &s.model, l.variable()
	if m.values[v]/2 < m.number {
		m.set(Lit(2*v).Is(s.evaluate(v)), m.number)
	}
	return m.values[v]&1 != int64(l&1)
}

func (s *Solver) evaluate(v int32) bool {
	inputs := s.gates.inputsOf(v)
	s.meter.Work(len(inputs))
	switch s.gates.of[v].kind {
	case andGate:
		return !slices.ContainsFunc(inputs, func(l Lit) bool { return !s.Value(l) })
	case iffGate:
		return s.Value(inputs[0]) == s.Value(inputs[1])
	case iteGate:
		if s.Value(inputs[0]) {
			return s.Value(inputs[1])
		}
		return s.Value(inputs[2])
	}
	return s.phases[v]
}
