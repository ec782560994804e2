package main

import (
	"fmt"
	"time"
)

type statistics struct {
	States  int64   `json:"states"`
	Nodes   int64   `json:"bdd_nodes"`
	Rounds  int64   `json:"rounds"`
	Seconds float64 `json:"seconds"`
	Method  string  `json:"method,omitempty"`
	*queryCounts
}

type queryCounts struct {
	Membership  int `json:"membership_queries"`
	Equivalence int `json:"equivalence_queries"`
}

func (c *call) statistics() *statistics {
	s := &statistics{
		States:      c.counts.States.Load(),
		Nodes:       c.counts.Nodes.Load(),
		Rounds:      c.counts.Rounds.Load(),
		Seconds:     time.Since(c.started).Seconds(),
		queryCounts: c.queries.Load(),
	}
	if method := c.method.Load(); method != nil {
		s.Method = *method
	}
	return s
}

// answeredBy names the method for --stats.
func (c *call) answeredBy(method string) { c.method.Store(&method) }

func (c *call) statsIfAsked() *statistics {
	if !c.stats {
		return nil
	}
	return c.statistics()
}

func (s *statistics) String() string {
	line := fmt.Sprintf("states %d, BDD nodes %d, rounds %d, time %.3f s", s.States, s.Nodes, s.Rounds, s.Seconds)
	if s.Method != "" {
		line += ", method " + s.Method
	}
	if s.queryCounts != nil {
		line += fmt.Sprintf(", membership queries %d, equivalence queries %d", s.Membership, s.Equivalence)
	}
	return line
}
