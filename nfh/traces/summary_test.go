package traces_test

import (
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh/traces"
)

func TestSummary(t *testing.T) {
	for _, s := range []sample{
		{short, "f", "abba\neps\nabba", plain, "8 events of 3 cases from a list of words"},
		{act, "f", "Case ID,act\n" + strings.Repeat("1,a\n", 1234), plain, `1,234 events of 1 case from a table, by the column "Case ID"`},
		{act, "f", "case,act\n1,a\n2,ping\n1,b", where("act != ping"), "2 events of 1 case from a table, by the column case"},
		{act, "f.json", `{"a":{"b":1},"c":2,"act":"x"}`, traces.Options{CaseKey: []string{"a.b", "c"}}, `1 event of 1 case from JSON lines, by the columns "a.b", c`},
		{short, "f", xes("<trace>" + named("a", "") + "</trace><trace/>"), plain, "1 event of 2 cases from XES"},
		{short, "f", xes(named("a", age30)), traces.Options{Case: "age"}, "1 event of 1 case from XES, by the column age"},
		{act, "f", mysqlTable, plain, "2 events of 1 case from a boxed table, by the column case"},
	} {
		set := testkit.Must(traces.Read(s.name, strings.NewReader(s.data), over(t, s.letters), s.options))(t)
		if got := set.Summary.String(); got != s.want {
			t.Errorf("%.100s\ngives %s\nwant  %s", s.data, got, s.want)
		}
	}
}
