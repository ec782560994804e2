package main

import (
	"fmt"
	"io"

	"github.com/symnfh/symnfh/decide/evidence"
)

// writeAnswer prints the verdict and its evidence for people.
func (c *call) writeAnswer(w io.Writer, a answer) error {
	_, err := fmt.Fprintln(w, colouredVerdict(a.Verdict.String(), c.toTerminal()))
	if err != nil {
		return err
	}
	return c.evidenceOf(a).WriteEvidence(c.ctx, w)
}

func (c *call) evidenceOf(a answer) evidence.Report {
	return evidence.Report{Result: a.Result, Property: a.property, Names: a.sources, Claim: a.claim, Width: c.width()}
}
