package evidence_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/decide/evidence"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

func wideLog() evidence.Table {
	return evidence.Table{
		Entries: []evidence.Entry{
			{Name: "x", Source: "ann", Word: nfh.Word{
				`{city=Oslo, act="send application", desk="front office"}`,
				`{city=Oslo, act="make offer", desk=""}`,
			}},
			{Name: "y", Source: "bob", Word: nfh.Word{`{city=東京, act="send application", desk="back office"}`}},
		},
		Fields: []string{"city", "act", "desk"},
		Events: true,
		Mark:   2,
	}
}

func TestTableTakesTheFirstLayoutThatFits(t *testing.T) {
	layouts := map[int]string{
		80: `
        x = ann                         y = bob
        city: Oslo                      city: 東京
        act               desk          act               desk
     1  send application  front office  send application  back office
  >  2  make offer        ""            #                 #
`,
		50: `
  x = ann
    city: Oslo
  y = bob
    city: 東京
           act               desk
     1  x  send application  front office
        y  send application  back office
  >  2  x  make offer        ""
        y  #                 #
`,
		30: `
  x = ann
    city: Oslo
  y = bob
    city: 東京
           act
     1  x  send application
        y  send application
  >  2  x  make offer
        y  #

           desk
     1  x  front office
        y  back office
  >  2  x  ""
        y  #
`,
	}
	for width, want := range layouts {
		table := wideLog()
		table.Width = width
		if got := "\n" + table.String(); got != want {
			t.Errorf("in %d columns:%s\nwant%s", width, got, want)
		}
	}
}

func TestWordsThatNeverChangeShowTheirLengths(t *testing.T) {
	table := wideLog()
	table.Fields = []string{"city"}
	want := "      x = ann     y = bob\n      city: Oslo  city: 東京\n      (2 events)  (1 event)\n"
	if got := table.String(); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestAFieldThatChangesOutOfSightIsNotCalledConstant(t *testing.T) {
	word := append(strings.Fields(strings.Repeat("{n=1} ", 40)), "{n=2}")
	table := evidence.Table{Entries: []evidence.Entry{{Name: "x", Word: word}}, Fields: []string{"n"}, Events: true, Elide: true}
	if got := table.String(); strings.Contains(got, "n: 1") || !strings.Contains(got, "21 later") {
		t.Errorf("got\n%s", got)
	}
}

// Each value is made of a character of its own, so counting those shows whether
// any of it was lost.
func TestTablesFitAndLoseNothing(t *testing.T) {
	testkit.Seeds(t, 400, func(r oracle.Random) {
		table := evidence.Table{Events: r.IntN(2) == 0, Mark: r.IntN(9) - 1, Loop: r.IntN(9) - 1, Width: 40 + r.IntN(100)}
		for i := range r.IntN(9) {
			table.Fields = append(table.Fields, fmt.Sprint("f", i))
		}
		var values []string
		newValue := func() string {
			character := string(rune('一' + len(values)))
			values = append(values, strings.Repeat(character, 1+r.IntN(1+r.IntN(2)*r.IntN(60))))
			return values[len(values)-1]
		}
		for i := range 1 + r.IntN(6) {
			entry := evidence.Entry{Name: fmt.Sprint("x", i), Source: "case"}
			for range r.IntN(7) {
				var parts []string
				for _, field := range table.Fields {
					parts = append(parts, field+"="+newValue())
				}
				if parts == nil {
					parts = []string{newValue()}
				}
				entry.Word = append(entry.Word, "{"+strings.Join(parts, ", ")+"}")
			}
			table.Entries = append(table.Entries, entry)
		}
		page := table.String()
		for line := range strings.SplitSeq(page, "\n") {
			if text.Width(line) > table.Width {
				t.Fatalf("wider than %d:\n%s", table.Width, page)
			}
		}
		for _, value := range values {
			character := string([]rune(value)[0])
			if strings.Count(page, character) != strings.Count(value, character) {
				t.Fatalf("%s is not shown once:\n%s", value, page)
			}
		}
	})
}

func TestTheListOfViolationsFitsToo(t *testing.T) {
	rule := testkit.Parse(t, "alphabet a b\nforall x y\nformula x == y")
	words := testkit.Words(strings.Fields(strings.Repeat("a b ", 12))...)
	report := evidence.Report{Property: rule, Width: 40, Result: testkit.Must(decide.Member(t.Context(), rule, words, decide.All(1)))(t)}
	for i := range words {
		report.Names = append(report.Names, fmt.Sprint("application-", i))
	}
	page := report.String()
	for line := range strings.SplitSeq(page, "\n") {
		if text.Width(line) > report.Width || !strings.Contains(page, "application-19") {
			t.Fatalf("got\n%s", page)
		}
	}
}

func TestReportNeedsOnlyAResult(t *testing.T) {
	result := decide.Result{Verdict: decide.Yes, Witness: testkit.Words("ab", "b"), Notes: []nfh.Note{{Message: "a doubt"}}}
	if got := (evidence.Report{Result: result}).String(); got != "yes\nwitness:\n  1: a b\n  2: b #\nnote: a doubt\n" {
		t.Errorf("got\n%s", got)
	}
	result = decide.Result{Verdict: decide.No, Assignment: decide.Assignment{{Variable: "x", Indexes: []int{7}}}}
	if got := (evidence.Report{Result: result, Names: []string{"too few"}}).String(); got != "no\nviolated by these words:\n  x: eps\n" {
		t.Errorf("got\n%s", got)
	}
}
