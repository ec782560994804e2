package symbolic_test

import (
	"testing"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/symbolic"
)

// The generators finish first on small automata, and package nfh tests them against
// the definition.
func TestBothClosuresGiveTheSameAutomaton(t *testing.T) {
	testkit.Seeds(t, 150, func(r oracle.Random) {
		sample := testkit.Tame(t, r, r.Alphabet(), "A", 3)
		a, k := testkit.Parse(t, sample.Text), len(sample.Prefix)
		if k == 1 {
			return
		}
		testkit.Must(limit.Run(t.Context(), func(m *limit.Meter) error {
			s := rule.MustOpen(m, a).Resolved(m)
			space := symbolic.NewSpace(m, symbolic.NewLayout(m, s.Alphabet, k, s.Body))
			d := space.Determinize(space.Instance(s.Body, formula.FirstTracks(k)))
			if !symbolic.SequencesByGenerators(d, m).Equal(symbolic.SequencesByRank(d, m)) {
				t.Errorf("they differ for\n%s", sample.Text)
			}
			return nil
		}))(t)
	})
}
