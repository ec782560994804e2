package rule_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
)

func TestValueDoubts(t *testing.T) {
	for _, test := range []struct{ formula, values, want string }{
		{"G x.f != a", "a|b", "[]"},
		{`G x.f != ""`, "a", "[]"},
		{"G x.f >= 500", "500|500.0", "[]"},
		{"G x.f == y.f", "1,000|1|12e4567|12e4568", "[]"},
		{"G x.g == y.g", "root|Root", "[]"},
		{"G x.f != Root", "root", `[field f has both "Root" and "root", which count as different]`},
		{"G x.f == y.f", "ok|\x1b[32mo\u200bk\x1b[0m", "has both"},
		{"G x == y", "a b|a\u00a0b", "has both"},
		{"G x.f == y.f & G x.f > 0", "500|5e2", `has both "500" and "5e2"`},
		{"G x.f != 0.5", "0,50", `has both "0.5" and "0,50"`},
		{"G x.f != y.g", "7.0", `has both "7.0" and "7"`},
		{"G (x.f != delete & x.f != drop)", "delte", `[the rule's "delete", "drop" are in no event's f; did you mean "delte"?]`},
		{"G x.f == y.f", "caf\uFFFD", "some program has replaced characters"},
	} {
		var word nfh.Word
		for value := range strings.SplitSeq(test.values, "|") {
			word = append(word, fmt.Sprintf("{f=%q, g=7}", value))
		}
		a := testkit.Parse(t, "field f\nfield g\nforall x y\nformula "+test.formula)
		got := fmt.Sprint(testkit.Must(decide.Member(t.Context(), a, nfh.Hyperword{word}))(t).Notes)
		if !strings.Contains(got, test.want) {
			t.Errorf("%s on %s gives %s, want %s", test.formula, test.values, got, test.want)
		}
	}
}
