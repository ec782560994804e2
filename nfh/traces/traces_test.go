package traces_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/traces"
)

const (
	short = "alphabet a b"
	long  = `alphabet go stop "GET /" eps`
	parts = "field user\nprops ack"
	props = "props i o"
	event = "field letter"
)

var byTime = traces.Options{Order: "t"}

var samples = []struct {
	letters, name, data string
	options             traces.Options
	want                string // the names and words, or an error
}{
	{short, "f.words", "abba\n\n a, b\tb // note\nEPS\nε", traces.Options{}, "[f.words:1 f.words:3 f.words:4 f.words:5] [[a b b a] [a b b] [] []]"},
	{long, "f", "go “GET /”, stop\n\"eps\"\ngo eps\neps", traces.Options{}, "[[go GET / stop] [eps] [go eps] []]"},
	{parts, "f.txt", "{ack, user = root}{user=\"a b\", ack=false}", traces.Options{}, `[[{user=root, ack} {user="a b"}]]`},
	{short, "f.json", `[["a", "b"], []]`, traces.Options{}, "[f.json[0] f.json[1]] [[a b] []]"},
	{parts, "f.json", `[[{"user": 7, "ack": true}, {"user": "e\u0301"}]]`, traces.Options{}, "[[{user=7, ack} {user=é}]]"},
	{props, "f.tr", "i;o\n;\n\n;o\n", traces.Options{}, "[f.tr] [[{i, o} {} {} {o}]]"},
	{parts, "f.csv", "case,user,ack\n1,a,1\n2,b,\n1,c,FALSE", traces.Options{}, "[1 2] [[{user=a, ack} {user=c}] [{user=b}]]"},
	{event, "f.csv", "Report, March\n\n Case ID ;Letter;\n;;\n1;\"a;\"\"b\";\n 1 ; 5\" disk ", traces.Options{}, `[1] [[a;"b 5" disk]]`},
	{event, "f.csv", "sep=|\ncase|letter\n1|a,b\ncase|letter\n1|\" c\"", traces.Options{}, "[[a,b  c]]"},
	{event, "f.tsv", "id\tx\tact\n1\t\ta b", traces.Options{Case: "id", Columns: map[string]string{"letter": "act"}}, "[1] [[a b]]"},
	{parts, "f.jsonl", "{\"case\":1,\"user\":\"a\",\"x\":[1]}\n\n{\"case\":1,\"user\":null,\"ack\":true}", traces.Options{}, `[[{user=a} {user="", ack}]]`},
	{event, "f.csv", "case,t,letter\n1,10,c\n1,9.5,b\n1,-1,a\n1,1e1,d", byTime, "[[a b c d]]"},
	{event, "f.csv", "case,t,letter\n1,1700000000000000002,b\n1,1700000000000000001,a", byTime, "[[a b]]"},
	{event, "f.csv", "case,t,letter\n1,2025-01-01T09:30:00Z,b\n1,2025-01-01 10:00:00.5+01:00,a", byTime, "[[a b]]"},
	{event, "f.csv", "case,t,letter\n1,01/02/2025,b\n1,13/01/2025 9:00,a", byTime, "[[a b]]"},
	{event, "f.csv", "case,t,letter\n1,01/01/25,b\n1,31/12/24,a", byTime, "[[a b]]"},
	{event, "f.csv", "case,t,letter\n1,2025-01-01 09:30:00 +00,b\n1,2025-01-01 10:00:00 +0100 CET,a", byTime, "[[a b]]"},
	{event, "f.csv", "case,t,letter\n1,20250101T100001,b\n1,20250101T090002,a", byTime, "[[a b]]"},
	{event, "f.csv", "case,t,letter\n1,01-Jan-25,b\n1,02-Dec-24,a", byTime, "[[a b]]"},
	{event, "f.csv", "case,t,letter\n1,Fri Jan  6 15:04:05 2006,b\n1,Thu Jan  5 15:04:05 2006,a", byTime, "[[a b]]"},
	{event, "f.tsv", "case\tletter\n1\t\"a\nb\"", traces.Options{}, "[[a\nb]]"},

	{short, "f.words", " \n// nothing\n", traces.Options{}, "f.words: the file holds no word"},
	{short, "f.words", "ab\nabc", traces.Options{}, `f.words:2:3: unknown letter "c"`},
	{short, "f.words", "a #", traces.Options{}, "# is padding"},
	{parts, "f.words", "{ack}", traces.Options{}, `no value for field "user"`},
	{parts, "f.words", "{user=a, akc}", traces.Options{}, `did you mean "ack"?`},
	{short, "f.json", "[]", traces.Options{}, "holds no word"},
	{short, "f.json", "[[\"a\"],\n \"b\"]", traces.Options{}, "f.json:2:2: expected a word"},
	{short, "f.json", `[["a",]]`, traces.Options{}, "f.json:1:7: this is not JSON"},
	{event, "f.csv", "case,letter\n", traces.Options{}, "holds no word"},
	{parts, "f.csv", "case,usr,ack\n1,a,1", traces.Options{}, `no column "user" for field user; did you mean "usr"? (the columns are case, usr, ack)`},
	{event, "f.csv", "id,letter\n1,a", traces.Options{}, "name one with --case"},
	{event, "f.csv", "case,letter,letter\n1,a,b", traces.Options{}, "could be the column for field letter"},
	{event, "f.csv", "case,letter\n1,a,b", traces.Options{}, "f.csv:2:1: this row has 3 cells"},
	{event, "f.csv", "case,letter\n1,\"a\n2,b", traces.Options{}, "f.csv:2:1: a quote in this row is not closed"},
	{event, "f.csv", "case,letter\n,a", traces.Options{}, "has no case"},
	{parts, "f.csv", "case,user,ack\n1,a,maybe", traces.Options{}, `f.csv:2:5: proposition "ack" is true or false`},
	{event, "f.csv", "case,letter\n1,a", traces.Options{Columns: map[string]string{"leter": "x"}}, `did you mean "letter"?`},
	{event, "f.csv", "case,t,letter\n1,01/02/2025,a\n1,02/01/2025,b", byTime, "the order is ambiguous"},
	{event, "f.csv", "case,t,letter\n1,2025-01-01 10:00,a\n1,2025-01-01 10:00Z,b", byTime, "f.csv:3:3:"},
	{event, "f.csv", "case,t,letter\n1,25/01/01,b\n1,24/12/31,a", byTime, "the order is ambiguous"},
	{event, "f.tsv", "case\tletter\n1\t\"a\n2\tb\n3\t5\"", traces.Options{}, "f.tsv:2:1: a quote in this row is closed rows later"},
	{props, "f.jsonl", "{\"case\":1,\"i\":false,\"o\":true}\n{\"case\":1,\"I\":true}", traces.Options{}, `f.jsonl:2:1: this event has "I", and others have "i"`},
	{event, "f.csv", "case,t,letter\n1,soon,a", byTime, "no number or timestamp"},
	{parts, "f.jsonl", "{\"case\":1,\"user\":\"a\",\"ack\":true}\n{\"case\":1}", traces.Options{}, `[[{user=a, ack} {user=""}]]`},
}

func over(t testing.TB, letters string) *nfh.NFH { return testkit.Parse(t, letters+"\nmatch eps") }

func TestRead(t *testing.T) {
	for _, s := range samples {
		set, err := traces.Read(s.name, strings.NewReader(s.data), over(t, s.letters), s.options)
		got := fmt.Sprint(set.Names, " ", set.Words)
		if bad, ok := errors.AsType[*nfh.InputError](err); ok {
			got = bad.Error()
		}
		if !strings.Contains(got, s.want) {
			t.Errorf("%s\n%s\ngives %s\nwant  %s", s.name, s.data, got, s.want)
		}
	}
}

// FuzzRead borrows the alphabet, format and options of a sample. Whatever is read
// must survive being saved as a witness.
func FuzzRead(f *testing.F) {
	for i, s := range samples {
		f.Add(uint(i), s.data)
	}
	f.Fuzz(func(t *testing.T, i uint, data string) {
		s := samples[i%uint(len(samples))]
		a := over(t, s.letters)
		set, err := traces.Read(s.name, strings.NewReader(data), a, s.options)
		if _, ok := errors.AsType[*nfh.InputError](err); ok {
			return
		} else if err != nil {
			t.Fatalf("untyped error: %v", err)
		}
		letters := testkit.Must(spec.Open(a))(t).Alphabet
		var lines bytes.Buffer
		var arrays []json.RawMessage
		for _, word := range set.Words {
			fmt.Fprintln(&lines, letters.Line(word))
			arrays = append(arrays, letters.JSON(word))
		}
		for name, saved := range map[string][]byte{"w.words": lines.Bytes(), "w.json": testkit.Must(json.Marshal(arrays))(t)} {
			again, err := traces.Read(name, bytes.NewReader(saved), a, traces.Options{})
			if err != nil || !slices.EqualFunc(set.Words, again.Words, slices.Equal) {
				t.Fatalf("%q is saved as %s, and read as %q, %v", set.Words, saved, again.Words, err)
			}
		}
	})
}
