package decide_test

import (
	"fmt"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
)

// With 8 operands the union is one automaton, and with 100 a formula of parts.
func TestAUnionIsAskedOneOperandAtATime(t *testing.T) {
	for _, k := range []int{8, 100} {
		header := fmt.Sprintf("field op read write\nfield shard s1..s%d\n", k)
		var operands []*nfh.NFH
		for i := 1; i <= k; i++ {
			operands = append(operands, testkit.Parse(t, fmt.Sprintf("%sforall x\nmatch ([x.op == read] [x.op == write & x.shard == s%d])+", header, i)))
		}
		union := testkit.Must(nfh.Union(t.Context(), operands...))(t)
		ctx := nfh.WithLimits(t.Context(), nfh.Limits{States: 10_000})
		for rule, want := range map[string]decide.Verdict{
			"G (x.op == write & y.op == write -> x.shard == y.shard)": decide.Yes,
			"G (x.op == write -> x.shard != s7)":                      decide.No,
		} {
			result, err := decide.Implies(decide.WithMethod(ctx, "cases"), union, testkit.Parse(t, header+"forall x y\nformula "+rule), decide.Minimal())
			if err != nil || result.Verdict != want || want == decide.No && (len(result.Witness) != 1 || !testkit.Accepts(t, union, result.Witness)) {
				t.Errorf("%d operands, %s: got %v, %v", k, rule, result, err)
			}
		}
	}
}
