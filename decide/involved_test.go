package decide_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/explicit"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

func TestInvolvedHasTheCasesOfEveryViolationListedOrNot(t *testing.T) {
	engines := []engine.Engine{engine.Symbolic{Options: []decide.Option{decide.All(1)}}, explicit.Engine{All: true, MostListed: 1}}
	testkit.Seeds(t, 200, func(r oracle.Random) {
		s := r.NFH(r.Alphabet(), "A"+r.Prefix(2))
		set := oracle.Set[nfh.Word](r, s.Alphabet, 6)
		leading := len(s.Prefix) - len(strings.TrimLeft(s.Prefix, "A"))
		var want []int
		var extend func(places []int, words []nfh.Word)
		extend = func(places []int, words []nfh.Word) {
			if len(places) < leading {
				for place, word := range set {
					extend(append(places, place), append(words, word))
				}
			} else if !oracle.Accepts(s, set, words...) {
				want = append(want, places...)
			}
		}
		extend(nil, nil)
		want = slices.Compact(slices.Sorted(slices.Values(want)))
		for _, e := range engines {
			if got := testkit.Must(e.Member(t.Context(), testkit.Parse(t, s.Text), set))(t).Involved; !slices.Equal(got, want) {
				t.Fatalf("%T involves %v of %v, want %v, for\n%s", e, got, set, want, s.Text)
			}
		}
	})
}
