package main

import (
	"fmt"
	"time"

	"github.com/symnfh/symnfh/internal/schedule"
)

type statistics struct {
	States  int64              `json:"states"`
	Nodes   int64              `json:"bdd_nodes"`
	Rounds  int64              `json:"rounds"`
	Seconds float64            `json:"seconds"`
	Method  string             `json:"method,omitempty"`
	Methods []methodStatistics `json:"methods,omitempty"`
	*queryCounts
}

type methodStatistics struct {
	Name  string          `json:"name"`
	Work  int64           `json:"work"`
	Ended schedule.Ending `json:"ended"`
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
	for _, e := range c.methods.Entries() {
		s.Methods = append(s.Methods, methodStatistics{Name: schedule.Flag(e.Name), Work: e.Work, Ended: e.Ending})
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
	for _, m := range s.Methods {
		line += fmt.Sprintf("\n  %s: work %d, %s", m.Name, m.Work, m.Ended)
	}
	return line
}
