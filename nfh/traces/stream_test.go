package traces_test

import (
	"fmt"
	"io"
	"log"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
	"github.com/symnfh/symnfh/nfh/traces"
)

// pipe gives one line at a time, and writes a | to the transcript whenever it is
// asked for one, which on a real pipe could mean a wait.
type pipe struct {
	lines      []string
	transcript *strings.Builder
}

func (p *pipe) Read(buffer []byte) (int, error) {
	p.transcript.WriteString("|")
	if len(p.lines) == 0 {
		return 0, io.EOF
	}
	line := p.lines[0]
	p.lines = p.lines[1:]
	return copy(buffer, line), nil
}

func TestStreamGivesEachEventBeforeItReadsOn(t *testing.T) {
	for _, s := range []sample{
		{event, "f", "case,letter\n1,a\n2,\"b\"\n1,c\n", plain, "||1=a@2 |2=b@3 |1=c@4 |"},
		{event, "f.csv", "Title\ncase;letter\r\n1;a\r\n", plain, "|||1=a@3 |"},
		{event, "f", `{"case":1,"letter":"a"}` + "\n" + `{"case":1}` + "\n", plain, "|1=a@1 |1=@2 |"},
		{short, "f", "ab\neps\n", plain, "|f:1=a@1 f:1=b@1 f:1 ends@1 |f:2 ends@2 |"},
		{props, "f", "session start\ni;\n\nsession end\n", plain, "||f:1={i}@2 |f:1={}@3 |f:1 ends@4 |"},
		{props, "f", "i;\n\n;o\n", plain, "|f={i}@1 ||f={}@3 f={o}@3 |"},
		{event, "f", "case,letter\n1,a\n1,ping\n1,z\n", traces.Options{Where: "letter != ping", End: "letter == z"}, "||1=a@2 ||1=z@4 1 ends@4 |"},
		{event, "f", "case,letter\n1,a\n2,z\n1,z\n", traces.Options{Where: "letter != z", End: "letter == z"}, "||1=a@2 ||1 ends@4 |"},
		{props, "f", "i;\n;o\n", traces.Options{End: "o"}, "|f={i}@1 |f={o}@2 f ends@2 |"},
		{event, "f", "msg=up port=80\ncase=1 letter=a\ncase=1 letter=b\n", plain, "||1=a@2 |1=b@3 |"},
		{event, "f", `web | {"case":1,"letter":"a"}` + "\n" + `web | {"case":1,"letter":"b"}` + "\n", plain, "|1=a@1 |1=b@2 |"},
		{event, "f", "+--+--+\n| case | letter |\n+--+--+\n| 1 | a |\n| 1 | b |\n", plain, "||||1=a@4 |1=b@5 |"},
		{event, "f", "case|letter\n1|a\n1|b\n", plain, "||1=a@2 |1=b@3 |"},
		{event, "f", "#separator \\x09\n#fields\tcase\tletter\n1\ta\n", plain, "|||1=a@3 |"},
		{event, "f", "case = 1\nletter = a\n\ncase = 1\nletter = b\n", plain, "|||1=a@1 |||1=b@4 "},

		{short, "f", "case,letter\n1,a\n1,c\n1,b\n", plain, `||1=a@2 |f:3:3: unknown letter "c"`},
		{event, "f", "case,letter\n1,a\n1,\x81\n", plain, "||1=a@2 |f:3:3: the file is not UTF-8"},
		{event, "f", "case,leter\n1,a\n", plain, `|f:1:1: no column "letter"`},
		{event, "f", "Title\ncase,letter\n", plain, "|f:2:1: the lines before this one were read as words"},
		{props, "f", "o;i\n7;1\n", plain, "|f:2:1: the lines before this one were read as RVHyper's"},
		{event, "f", "<log>\n", plain, "|f: this is XES, which is not read as it arrives"},
		{event, "f", "[{\n", plain, "|f: this is a JSON array"},
	} {
		var transcript strings.Builder
		in := &pipe{lines: slices.Collect(strings.Lines(s.data)), transcript: &transcript}
		err := testkit.Must(traces.NewStream(s.name, in, over(t, s.letters), s.options))(t).Each(func(e traces.Event) bool {
			if e.End {
				fmt.Fprintf(&transcript, "%s ends@%d ", e.Case, e.Line)
			} else {
				fmt.Fprintf(&transcript, "%s=%s@%d ", e.Case, e.Letter, e.Line)
			}
			return true
		})
		got := transcript.String()
		if err != nil {
			got += err.Error()
		}
		if got != s.want && (err == nil || !strings.Contains(got, s.want)) {
			t.Errorf("%q\ngives %s\nwant  %s", s.data, got, s.want)
		}
	}
}

func TestStreamStopsWhenAskedAndSaysWhatItHasNotSeen(t *testing.T) {
	stream := testkit.Must(traces.NewStream("f", strings.NewReader(`{"case":1,"usr":"a","ack":1}`+"\nbroken"), over(t, parts), plain))(t)
	var values []string
	err := stream.Each(func(e traces.Event) bool {
		values = slices.Clone(e.Values)
		return false
	})
	if notes := stream.Notes(); err != nil || !slices.Equal(values, []string{"", "true"}) || len(notes) != 1 || notes[0].Code != "missing-key" {
		t.Errorf("%q, %v, %v", values, notes, err)
	}
}

func TestStreamAgreesWithRead(t *testing.T) {
	for name, group := range samples {
		if name == "compared columns" { // which a stream must settle cell by cell
			continue
		}
		for _, s := range group {
			want, wantErr := traces.Read(s.name, strings.NewReader(s.data), over(t, s.letters), s.options)
			var got traces.Set
			stream, err := traces.NewStream(s.name, strings.NewReader(s.data), over(t, s.letters), s.options)
			if err == nil {
				err = stream.Each(func(e traces.Event) bool {
					if !slices.Contains(got.Names, e.Case) {
						got.Names, got.Words = append(got.Names, e.Case), append(got.Words, nfh.Word{})
					}
					if i := slices.Index(got.Names, e.Case); !e.End {
						got.Words[i] = append(got.Words[i], e.Letter)
					}
					return true
				})
			}
			if err != nil && strings.Contains(err.Error(), "arrive") {
				continue
			}
			if fmt.Sprint(err) != fmt.Sprint(wantErr) || err == nil && fmt.Sprint(got.Names, got.Words) != fmt.Sprint(want.Names, want.Words) ||
				err == nil && stream.Summary().String() != want.Summary.String() {
				t.Errorf("%s\ngives %v, %v\nwant  %v, %v", s.data, got, err, want, wantErr)
			}
		}
	}
}

func TestStreamKeepsTheTextOfComparedNumbers(t *testing.T) {
	for cells, want := range map[string]string{
		"12,50 NA 1.000 7": `12,50  1.000 7 [n has 1 value like "NA"`,
		"0.50 1,250.00":    "0.50 1,250.00 []",
		"2 1,500":          `f.csv:3:3: n is compared, and its value "1,500" cannot be: the values so far can be`,
	} {
		log := "case;n\n1;" + strings.ReplaceAll(cells, " ", "\n1;")
		stream, got := testkit.Must(traces.NewStream("f.csv", strings.NewReader(log), over(t, numeric), plain))(t), ""
		err := stream.Each(func(e traces.Event) bool {
			got += e.Values[0] + " "
			return true
		})
		if got += fmt.Sprint(stream.Notes(), err); !strings.Contains(got, want) {
			t.Errorf("%s gives %s, want %s", cells, got, want)
		}
	}
}

func ExampleStream() {
	rule, err := syntax.Parse("field act\nforall x\nformula F x.act == pay")
	if err != nil {
		log.Fatal(err)
	}
	events := strings.NewReader("case,act\n7,open\n7,ping\n7,pay\n")
	stream, err := traces.NewStream("events", events, rule, traces.Options{Where: "act != ping", End: "act == pay"})
	if err != nil {
		log.Fatal(err)
	}
	err = stream.Each(func(e traces.Event) bool {
		if e.End {
			fmt.Println("case", e.Case, "ends on line", e.Line)
		} else {
			fmt.Println("case", e.Case, "has", e.Letter)
		}
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// case 7 has {act=open}
	// case 7 has {act=pay}
	// case 7 ends on line 4
}
