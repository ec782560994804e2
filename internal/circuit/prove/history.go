package prove

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

// history follows a path step by step, and notices when it contains a fair run.
type history struct {
	meter *limit.Meter
	c     *circuit.Circuit
	steps []circuit.Values
	// firstAt has the first step from each state, and lastMet the last at which each
	// condition of fairness held.
	firstAt map[string]int
	lastMet []int
}

func newHistory(m *limit.Meter, c *circuit.Circuit) *history {
	return &history{meter: m, c: c, firstAt: map[string]int{}, lastMet: slices.Repeat([]int{-1}, len(c.Fairness))}
}

func (h *history) key(step circuit.Values) string {
	return string(mapped(h.c.Latches, func(l circuit.Latch) byte { return asByte(step[h.c.Index(l.Lit)]) }))
}

func (h *history) add(step circuit.Values) (run circuit.Run, found bool) {
	h.meter.Work(h.c.Nodes() / 4)
	holds, at := h.c.Simulate(step), len(h.steps)
	h.steps = append(h.steps, step)
	if holds(h.c.Settled) {
		return circuit.Run{Steps: h.steps, Loop: circuit.NoLoop}, true
	}
	state := h.key(step)
	first, repeats := h.firstAt[state]
	if !repeats {
		h.firstAt[state] = at
	} else if !h.c.Finite && !slices.ContainsFunc(h.lastMet, func(met int) bool { return met < first }) {
		return circuit.Run{Steps: h.steps[:at], Loop: first}, true
	}
	for i, fair := range h.c.Fairness {
		if holds(fair) {
			h.lastMet[i] = at
		}
	}
	return circuit.Run{}, false
}
