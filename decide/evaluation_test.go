package decide

import (
	"fmt"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/oracle"
	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

// Small inputs never outlast the first sweep, so the relation is compared with it here.
func TestRelationAndSweepFindTheSameTuples(t *testing.T) {
	for seed := range 400 {
		r := oracle.New(seed)
		sample := r.NFH(r.Alphabet(), r.Prefix(4))
		a, err := syntax.Parse(sample.Text)
		if err != nil {
			t.Fatal(err)
		}
		found, err := limit.Run(t.Context(), func(m *limit.Meter) (found [2]string) {
			s := spec.MustOpen(m, a)
			words := alphabet.Encode(m, s.Alphabet, oracle.Set[nfh.Word](r, sample.Alphabet, 5))
			e := newEvaluation(m, s.Prefix, words, newMatcher(m, s, s.Alphabet))
			tuples, count := e.bySweep(1000, true)
			slices.SortFunc(tuples, slices.Compare)
			return [2]string{fmt.Sprint(tuples, count), fmt.Sprint(e.byRelation(1000))}
		})
		if err != nil || found[0] != found[1] {
			t.Fatalf("seed %d: sweep %s, relation %s, error %v, for\n%s", seed, found[0], found[1], err, sample.Text)
		}
	}
}
