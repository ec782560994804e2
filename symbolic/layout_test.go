package symbolic_test

import (
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
)

// Each of these has a BDD of at least 2^16 nodes in some natural variable order.
func TestVariableOrderKeepsGuardsSmall(t *testing.T) {
	for name, source := range map[string]string{
		"many tracks":       "alphabet a b c d\nexists x1..x256\nmatch [all(v: v == x1)]+",
		"many propositions": "props p1..p64\nexists x y z\nmatch [x == y & y == z]+",
		"wide fields":       "field f v1..v70000\nexists x y\nmatch [x.f == y.f]+",
		"distant tracks":    "alphabet a b\nexists x1..x32\nmatch [" + testkit.Each(16, "x%d == x%d", 16) + "]+",
		"distant fields":    "props p1..p32\nexists x y\nmatch [" + testkit.Each(16, "(x.p%d <-> y.p%d)", 16) + "]+",
		"on one track":      "props p1..p32\nmatch [" + testkit.Each(16, "(p%d <-> p%d)", 16) + "]+",
	} {
		a := testkit.Parse(t, source)
		if nodes := testkit.Must(nfh.Describe(t.Context(), a))(t).Nodes; nodes > 10_000 {
			t.Errorf("%s: %d nodes", name, nodes)
		}
		if r := testkit.Must(decide.Nonempty(t.Context(), a))(t); r.Verdict != decide.Yes || !testkit.Accepts(t, a, r.Witness) {
			t.Errorf("%s: %+v", name, r)
		}
		if !strings.HasPrefix(name, "distant") {
			continue
		}
		minimal := testkit.Parse(t, testkit.Print(t, testkit.Must(nfh.Minimize(t.Context(), a))(t)))
		if r := testkit.Must(decide.Nonempty(t.Context(), minimal))(t); r.Verdict != decide.Yes || !testkit.Accepts(t, a, r.Witness) {
			t.Errorf("%s, minimized and read back: %+v", name, r)
		}
	}
}
