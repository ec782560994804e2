package decide_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

// relations on two words, of which the first five are transitive.
var relations = []string{
	"G %s == %s", "F (%s == # & %s != #)", "(%s == %s) U (%[1]s == a & %[2]s == b)", "(%s == %s) W %[1]s == #", "%s == %s",
	"F (%s == a & %s == b)", "G (%s == a -> X %s == a)",
}

// drawGraph relates random pairs of five words, so that many rules have a cycle.
func drawGraph(r oracle.Random) string {
	kinds := []string{relations[r.IntN(len(relations))], relations[r.IntN(len(relations))]}
	edge := func() string {
		ends := r.Perm(5)
		sign := []string{"", "", "", "!"}[r.IntN(4)]
		return sign + "(" + fmt.Sprintf(kinds[r.IntN(3)/2], fmt.Sprint("x", ends[0]), fmt.Sprint("x", ends[1])) + ")"
	}
	var clauses []string
	for range 4 + r.IntN(4) {
		clauses = append(clauses, []string{edge(), edge(), "(" + edge() + " | " + edge() + ")"}[r.IntN(3)])
	}
	return "alphabet a b\nexists x0..x4\nformula " + strings.Join(clauses, " & ")
}

func TestTheSkeletonRefutesOnlyGraphsThatAutomataDo(t *testing.T) {
	refuted := 0
	testkit.Seeds(t, 60, func(r oracle.Random) {
		source := drawGraph(r)
		o := operands{automata: []*nfh.NFH{testkit.Parse(t, source)}}
		if o.modelBy(t, "boolean-skeleton", 1<<18).Verdict != decide.No {
			return
		}
		refuted++
		if witness := o.modelBy(t, "automata", 0).Witness; witness != nil {
			t.Errorf("it refutes what has the model %v:\n%s", witness, source)
		}
	})
	if refuted < 10 {
		t.Errorf("only %d were refuted", refuted)
	}
}

// With one more hole there is a model, which no order of the pigeons may lose.
func TestTheSkeletonTellsPigeonholesFromNearMisses(t *testing.T) {
	const pigeons = 9
	for holes, want := range map[int]bool{pigeons - 1: true, pigeons: false} {
		distinct := fmt.Sprintf("exists x1..x%d\nformula all(u < v: F u != v)", pigeons)
		for _, source := range []string{
			fmt.Sprintf("field f v1..v%d\nexists x1..x%d\nformula all(u < v: u.f != v.f & u != # & v != #)", holes, pigeons),
			fmt.Sprintf("field f v1..v%d\nexists x1..x%d\nformula F all(u < v: u.f != v.f & u != # & v != #)", holes, pigeons),
			fmt.Sprintf("alphabet a b\nexists x1..x%d y1..y%d\nformula all(u < v in x1..x%[1]d: F u != v) & "+
				"all(u in x1..x%[1]d: any(v in y1..y%[2]d: G u == v))", pigeons, holes),
			"alphabet a\n" + distinct + " & !" + strings.Repeat("X ", holes-1) + "true",
		} {
			o := operands{automata: []*nfh.NFH{testkit.Parse(t, source)}}
			if got := o.modelBy(t, "boolean-skeleton", 1<<22).Verdict == decide.No; got != want {
				t.Errorf("refuted is %v for\n%s", got, source)
			}
		}
	}
}
