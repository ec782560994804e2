package traces_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/traces"
)

type logged struct {
	Case   string `json:"case"`
	Time   int    `json:"t"`
	Letter string `json:"letter"`
	Note   string `json:"note"`
}

func randomLog(random *rand.Rand, events int) []logged {
	values := []string{"a", "b", "", " a", `5" disk`, `"`, "x,y;z", "é\n<&>", `\`, strings.Repeat("long ", 300) + "end"}
	log := make([]logged, events)
	for i := range log {
		log[i] = logged{
			Case: "c" + strconv.Itoa(random.IntN(1+events/4)), Time: random.IntN(6),
			Letter: values[random.IntN(len(values))], Note: values[random.IntN(len(values))],
		}
	}
	return log
}

// expected groups a log by the definition.
func expected(log []logged, ordered bool) (set traces.Set) {
	for _, e := range log {
		if !slices.Contains(set.Names, e.Case) {
			set.Names = append(set.Names, e.Case)
		}
	}
	log = slices.Clone(log)
	if ordered {
		slices.SortStableFunc(log, func(a, b logged) int { return a.Time - b.Time })
	}
	set.Words = make(nfh.Hyperword, len(set.Names))
	for _, e := range log {
		i := slices.Index(set.Names, e.Case)
		set.Words[i] = append(set.Words[i], e.Letter)
	}
	return set
}

// saved writes a log in each format, with the standard library.
func saved(t *testing.T, log []logged) map[string]string {
	var table, lines, markup bytes.Buffer
	rows := [][]string{{"note", "case", "t", "letter"}}
	for _, e := range log {
		rows = append(rows, []string{e.Note, e.Case, strconv.Itoa(e.Time), e.Letter})
		fmt.Fprintf(&lines, "%s\n", testkit.Must(json.Marshal(e))(t))
	}
	if err := csv.NewWriter(&table).WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	type attribute struct {
		Key   string `xml:"key,attr"`
		Value string `xml:"value,attr"`
	}
	attributes := func(pairs ...string) {
		for pair := range slices.Chunk(pairs, 2) {
			markup.Write(testkit.Must(xml.Marshal(attribute{Key: pair[0], Value: pair[1]}))(t))
		}
	}
	for _, name := range expected(log, false).Names {
		markup.WriteString("<trace>")
		attributes("concept:name", name)
		for _, e := range log {
			if e.Case == name {
				markup.WriteString("<event>")
				attributes("note", e.Note, "t", strconv.Itoa(e.Time), "concept:name", e.Letter)
				markup.WriteString("</event>")
			}
		}
		markup.WriteString("</trace>")
	}
	return map[string]string{
		"table": table.String(), "lines": lines.String(), "array": string(testkit.Must(json.Marshal(log))(t)),
		"XES": "<log>" + strings.ReplaceAll(markup.String(), "attribute", "string") + "</log>",
	}
}

// The larger logs fill several pieces of the window, so that its edge falls inside records.
func TestEveryFormatGivesTheWordsOfARandomLog(t *testing.T) {
	random, a := rand.New(rand.NewPCG(3, 4)), over(t, event)
	for _, events := range []int{1, 2, 5, 20, 100, 700, 1500} {
		log := randomLog(random, events)
		for format, data := range saved(t, log) {
			for _, options := range []traces.Options{plain, byTime} {
				got, err := traces.Read("f", strings.NewReader(data), a, options)
				want := expected(log, options.Order != "")
				if err != nil || got.Notes != nil || !slices.Equal(got.Names, want.Names) || !slices.EqualFunc(got.Words, want.Words, slices.Equal) {
					t.Fatalf("%d events as %s, with %+v: %v, %v", events, format, options, got.Notes, err)
				}
			}
		}
	}
}

// generated is a large file that is never in memory. It measures the heap at its end.
type generated struct {
	rest         bytes.Buffer
	record       func(i int) string
	next, count  int
	end          string
	heapAtTheEnd uint64
}

func (g *generated) Read(p []byte) (int, error) {
	for ; g.rest.Len() < len(p) && g.next < g.count; g.next++ {
		g.rest.WriteString(g.record(g.next))
		if g.next == g.count-1 {
			g.rest.WriteString(g.end)
			g.heapAtTheEnd = liveHeap()
		}
	}
	if g.rest.Len() == 0 {
		return 0, io.EOF
	}
	return g.rest.Read(p)
}

func liveHeap() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

func TestMemoryDoesNotFollowTheFile(t *testing.T) {
	const events, cases, mostGrowth = 20_000, 200, 1 << 20
	padding := strings.Repeat("x", 300) // which makes 6 MB
	object := func(i int) string {
		return fmt.Sprintf(`{"case":%d,"letter":"v%d","other":"%s"}`, i%cases, i/cases, padding)
	}
	for name, test := range map[string]struct {
		start, end string
		record     func(i int) string
	}{
		"table": {"case,letter,other\n", "", func(i int) string { return fmt.Sprintf("%d,v%d,%s\n", i%cases, i/cases, padding) }},
		"lines": {"", "", func(i int) string { return object(i) + "\n" }},
		"array": {"[", object(0) + "]", func(i int) string { return object(i) + "," }},
		"XES": {"<log><trace>", "</trace></log>", func(i int) string {
			record := fmt.Sprintf(`<event><string key="concept:name" value="v%d"/><id key="other" value="%s"/></event>`, i/cases, padding)
			if i%(events/cases) == 0 && i > 0 {
				return "</trace><trace>" + record
			}
			return record
		}},
	} {
		a, file := over(t, event), &generated{record: test.record, count: events, end: test.end}
		file.rest.WriteString(test.start)
		before := liveHeap()
		set, err := traces.Read("f", file, a, plain)
		if err != nil || len(set.Words) != cases || file.heapAtTheEnd > before+mostGrowth {
			t.Errorf("%s: %d words, %v; the heap went from %d to %d bytes", name, len(set.Words), err, before, file.heapAtTheEnd)
		}
	}
}

func TestPublicXES(t *testing.T) {
	rule := testkit.Parse(t, `field act
field edu
field age
forall x y
formula x.edu == y.edu & x.age == y.age -> ((F x.act == "Make Job Offer") <-> (F y.act == "Make Job Offer"))`)
	path := testkit.Corpus(t, "logs", "hiring_log_high.xes.gz")
	file := testkit.Must(os.Open(path))(t)
	defer file.Close()
	set := testkit.Must(traces.Read(path, file, rule, traces.Options{Columns: map[string]string{"edu": "case:yearsOfEducation"}}))(t)
	events := 0
	for _, word := range set.Words {
		events += len(word)
	}
	result := testkit.Must(decide.Member(t.Context(), rule, set.Words, decide.All(0)))(t)
	if len(set.Words) != 10_000 || events != 63_869 || result.ViolationCount.Int64() != 40_046 || set.Notes != nil || result.Notes != nil {
		t.Errorf("%d cases, %d events, %v violations, notes %v %v", len(set.Words), events, result.ViolationCount, set.Notes, result.Notes)
	}
}
