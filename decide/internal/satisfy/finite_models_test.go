package satisfy

import (
	"testing"

	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

// The first method settles nearly all small problems, so each is run here by itself.
func TestChoosingAndFoldingFindModelsOfTheSameSizes(t *testing.T) {
	for seed := range 300 {
		r := oracle.New(seed)
		sample, n := r.NFH(oracle.Plain("a", "b"), r.Prefix(3)), 1+r.IntN(2)
		a, err := syntax.Parse(sample.Text)
		if err != nil {
			t.Fatal(err)
		}
		_, err = limit.Run(t.Context(), func(m *limit.Meter) error {
			c := query.Conjunct{Rule: rule.MustOpen(m, a), Negated: seed%2 == 1}
			p := &problem{meter: m, letters: rule.SharedAlphabet(m, c.Rule), conjuncts: []query.Conjunct{c}}
			chosen, folded := p.byBacktracking(n), p.byFolding(n)
			if (chosen == nil) != (folded == nil) {
				t.Fatalf("seed %d: choosing gives %v and folding %v for\n%s", seed, chosen, folded, sample.Text)
			}
			for _, words := range [][][]alphabet.Code{chosen, folded} {
				if words != nil && oracle.Accepts(sample, alphabet.Spell[nfh.Word](alphabet.Collect(p.letters, words))) == p.conjuncts[0].Negated {
					t.Fatalf("seed %d: %v is no model for\n%s", seed, words, sample.Text)
				}
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
