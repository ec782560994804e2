package system

// Fair cycles: the reachable states of a circuit, and among them Emerson and Lei's
// fixpoint. It applies to every circuit and always ends. It costs what the diagrams
// come to, which for most programs is little and for multipliers is exponential.

import (
	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

func encodeWhole(m *limit.Meter, c *circuit.Circuit) (*encoding, *system) {
	e := newEncoding(m, c, 0)
	return e, e.system(c, c.FreeLatches()).withoutInputs()
}

// Forwards looks for a fair run from the initial states, and stops at the first state
// that is settled.
func Forwards(m *limit.Meter, c *circuit.Circuit) circuit.Answer {
	e, s := encodeWhole(m, c)
	return e.answer(s, s.fairPath(c.Finite))
}

// Backwards looks for a fair run without a search from the start that takes a round for
// each step. It suits wide counters.
func Backwards(m *limit.Meter, c *circuit.Circuit) circuit.Answer {
	e, s := encodeWhole(m, c)
	return e.answer(s, s.fairPathIn(e.arena(s)))
}

// arena returns a set that has every reachable state of s.
func (e *encoding) arena(s *system) bdd.Node {
	if !e.whole.Deep {
		return s.reachable()
	}
	states := bdd.True
	e.Meter().Try(exploringWork, func() { states = s.reachableBySquaring() })
	return states
}
