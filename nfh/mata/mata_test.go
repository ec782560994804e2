package mata_test

import (
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/mata"
)

func read(source string) (*nfh.NFH, error) { return mata.Read("f", strings.NewReader(source)) }

func mustMean(t *testing.T, name string, a *nfh.NFH, same string) {
	t.Helper()
	if r := testkit.Must(decide.Equivalent(t.Context(), a, testkit.Parse(t, same)))(t); r.Verdict != decide.Yes {
		t.Errorf("%s\ndiffers on %v from\n%s", name, r.Witness, same)
	}
}

var dialects = map[string]string{
	"@NFA-explicit":                       "alphabet a\nmatch none",
	"@NFA-explicit\n%Initial q\n%Final q": "alphabet a\nmatch eps",
	"# note\n@NFA-explicit\n%Alphabet-enum a b\n%Initial p\n%Initial q\n%Final r\np a r # first\nq \\\n b r": "alphabet a b c\nmatch a | b",
	"@NFA-explicit\n%Initial \"s 0\"\n%Final \"s 1\"\n\"s 0\" \"a b\" \"s 1\"":                               "alphabet \"a b\"\nmatch \"a b\"",
	"@NFA-bits\n%Initial q0\n%Final !q0 & !q2\nq0 a1 q1\nq1 !a1 & a2 q2\nq2 \\true q3":                       "props a1 a2 a3\nmatch a1 ([!a1 & a2] .)?",
	"@NFA-bits\n%Initial q0 | q1\n%Final \\true\nq0 (a1|a2&!a1) q2\nq1 \\false q2":                           "props a1 a2\nmatch [a1 | a2]?",

	// Comments.
	"@NFA-explicit#x\n%Initial p#y\n%Final q# the end\np a q#z\np \"#\" q":            "alphabet a \"#\"\nmatch a | \"#\"",
	"@NFA-explicit\n# in C:\\\n%Initial p # C:\\\n%Final q\np a q # C:\\\np b q":      "alphabet a b\nmatch a | b",
	"@NFA-explicit\n%Initial p\n%Final q \\\n# both\n\n r # and \\\n s\np a r\np b s": "alphabet a b\nmatch a | b",

	// An & before the target.
	"@NFA-bits\n%Initial q0\n%Final q5\nq0 a0 &q1\nq1 !a0 & q2\nq2 a0&a1&q3\nq3(a0|a1)&q4\nq4 (a1)q5": "props a0 a1\nmatch [a0] [!a0] [a0 & a1] [a0 | a1] [a1]",
	"@NFA-explicit\n%Initial p\n%Final q\np a & q\np b &q\np c&q\np & q\np d& q":                      "alphabet a b c \"&\" \"d&\"\nmatch .",
}

func TestDialects(t *testing.T) {
	for source, same := range dialects {
		mustMean(t, source, testkit.Must(read(source))(t), same)
	}
}

func TestAlphabetsAreJoined(t *testing.T) {
	small := testkit.Must(read("@NFA-explicit\n%Initial q\n%Final q\nq a q"))(t)
	big := testkit.Must(read("@NFA-explicit\n%Initial q\n%Final q\nq b q\nq a q"))(t)
	if r := testkit.Must(decide.Equivalent(t.Context(), small, big))(t); r.AcceptedBy != 2 || r.Witness[0][0] != "b" {
		t.Errorf("%+v", r)
	}
}

func TestMistakes(t *testing.T) {
	for source, want := range map[string]string{
		"":                                   "holds no automaton",
		"q a q":                              "f:1:1: a .mata file starts with",
		"@AFA-bits":                          "not supported",
		"@NFA-bits\n@NFA-bits":               "f:2:1: a second automaton",
		"@NFA-bits\n%Inital q":               `did you mean "%Initial"?`,
		"@NFA-bits\n%Initial p & q":          "two states at once",
		"@NFA-bits\np (a1 & ) q":             "f:2:9: expected a name",
		"@NFA-bits\np (a1 & a2)":             "one target state",
		"@NFA-bits\np a | b & q":             "put the guard in brackets",
		"@NFA-bits\n%Final q r\np a & q & r": `"q" is both a state and a bit`,
		"@NFA-bits\np a & ":                  "one target state",
		"@NFA-explicit\np q":                 "source, label and target",
		"@NFA-explicit\np a b q":             "f:2:5: in @NFA-explicit",
		"@NFA-explicit\n%Epsilon e\np e":     "epsilon",
	} {
		if _, err := read(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", source, err, want)
		}
	}
}

func TestPublicDialects(t *testing.T) {
	load := func(name string) *nfh.NFH { return testkit.Load(t, testkit.Corpus(t, "mata-dialects", name+".mata")) }
	for name, same := range map[string]string{
		"empty-final":          "props a1\nmatch none",
		"no-final-line":        "alphabet 0 1\nmatch none",
		"explicit-bit-strings": "alphabet 00 01 10 11\nmatch (00 | 10 11* 01)* (00 | 10 11+)",
		"bits-state-named-q-1": "props a1 a2\nmatch ({} | {a1} {a1, a2}* {a2})* ({} | {a1} {a1, a2}+)",
	} {
		mustMean(t, name, load(name), same)
	}
	nested := load("bits-nested-formulas")
	mustMean(t, "bits-nested-formulas", nested, testkit.Print(t, testkit.Must(nfh.Minimize(t.Context(), nested))(t)))
	if r := testkit.Must(decide.Nonempty(t.Context(), nested))(t); len(nested.Alphabet().Props) != 16 || r.Verdict != decide.Yes {
		t.Errorf("bits-nested-formulas: %v over %v", r.Verdict, nested.Alphabet())
	}
}

func FuzzRead(f *testing.F) {
	testkit.AddSamples(f, "../../testdata", "*.mata")
	for source := range dialects {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		a, err := read(source)
		testkit.RoundTrip(t, a, err)
	})
}
