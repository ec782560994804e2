package decide_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh/traces"
)

func inclusionPairs(t testing.TB) (stems []string) {
	for _, path := range testkit.Must(filepath.Glob(testkit.Corpus(t, "inclusion", "*-lhs.mata")))(t) {
		stems = append(stems, strings.TrimSuffix(path, "-lhs.mata"))
	}
	if len(stems) != 21 {
		t.Fatalf("found %d pairs, want 21", len(stems))
	}
	return stems
}

func TestInclusionCorpus(t *testing.T) {
	for _, stem := range inclusionPairs(t) {
		t.Run(filepath.Base(stem), func(t *testing.T) {
			t.Parallel()
			smaller, bigger := testkit.Load(t, stem+"-lhs.mata"), testkit.Load(t, stem+"-rhs.mata")
			r := testkit.Must(decide.Implies(t.Context(), smaller, bigger))(t)
			if included := strings.HasPrefix(filepath.Base(stem), "true"); r.Verdict == decide.Yes != included {
				t.Fatalf("verdict %v", r.Verdict)
			} else if !included && (!testkit.Accepts(t, smaller, r.Witness) || testkit.Accepts(t, bigger, r.Witness)) {
				t.Errorf("%v proves nothing", r.Witness)
			}
		})
	}
}

func BenchmarkInclusion(b *testing.B) {
	for _, stem := range inclusionPairs(b) {
		b.Run(filepath.Base(stem), func(b *testing.B) {
			for b.ReportAllocs(); b.Loop(); {
				testkit.Must(decide.Implies(b.Context(), testkit.Load(b, stem+"-lhs.mata"), testkit.Load(b, stem+"-rhs.mata")))(b)
			}
		})
	}
}

func TestReceiptLog(t *testing.T) {
	path := testkit.Corpus(t, "logs", "receipt.csv")
	const sameSoFar = "forall x y\nformula (x.other == y.other) W (x.activity != y.activity)"
	for _, test := range []struct {
		column, property string
		want             decide.Verdict
		sequences        int // of activities, among the violations
	}{
		{"org:group", sameSoFar, decide.No, 0},
		{"lifecycle:transition", sameSoFar, decide.Yes, 0},
		{"org:resource", "forall x\nexists y\nformula G x.activity == y.activity & F x.other != y.other", decide.No, 88},
		{"org:group", "forall x y\nformula x.activity == y.activity", decide.Yes, 0},
	} {
		a, file := testkit.Parse(t, "field activity\nfield other\n"+test.property), testkit.Must(os.Open(path))(t)
		defer file.Close()
		set := testkit.Must(traces.Read(path, file, a, traces.Options{Columns: map[string]string{"activity": "concept:name", "other": test.column}}))(t)
		r := testkit.Must(decide.Member(t.Context(), a, set.Words, decide.All(1000)))(t)
		if len(set.Words) != 1434 || r.Verdict != test.want || test.sequences > 0 && len(r.Violations) != test.sequences {
			t.Errorf("%s with %s: %v with %v violations among %d cases", test.property, test.column, r.Verdict, r.ViolationCount, len(set.Words))
		}
	}
}

// The counts are by brute force.
func TestXESLogs(t *testing.T) {
	const offerX, offerY = `F x.act == "Make Job Offer"`, `F y.act == "Make Job Offer"`
	for _, log := range []struct {
		file       string
		columns    map[string]string
		violations map[string]int64
	}{
		{"hiring_log_high.xes.gz", map[string]string{"act": "concept:name", "edu": "case:yearsOfEducation", "age": "case:age"}, map[string]int64{
			"forall x y\nformula x.edu == y.edu & x.age == y.age -> (" + offerX + " <-> " + offerY + ")":                 40_046,
			"forall x y\nformula x.edu >= y.edu & x.age <= y.age + 2 & y.age <= x.age + 2 & " + offerY + " -> " + offerX: 619_326,
		}},
		{"bpic2012.xes.gz", map[string]string{"act": "concept:name", "who": "org:resource"}, map[string]int64{
			"forall x\nexists y z\nformula G (x.act == y.act & x.act == z.act) & all(u < v: F u.who != v.who)": 4308,
			"forall x y\nexists z\nformula G (x.act == y.act) -> G (z.act == x.act) & z.who == y.who":          0,
		}},
	} {
		t.Run(log.file, func(t *testing.T) {
			t.Parallel()
			path, fields := testkit.Corpus(t, "logs", log.file), ""
			for _, name := range slices.Sorted(maps.Keys(log.columns)) {
				fields += "field " + name + "\n"
			}
			file := testkit.Must(os.Open(path))(t)
			defer file.Close()
			everyField := testkit.Parse(t, fields+"forall x y\nformula x == y")
			set := testkit.Must(traces.Read(path, file, everyField, traces.Options{Columns: log.columns}))(t)
			for rule, want := range log.violations {
				r := testkit.Must(decide.Member(t.Context(), testkit.Parse(t, fields+rule), set.Words, decide.All(1)))(t)
				if r.ViolationCount.Int64() != want || r.Verdict == decide.Yes != (want == 0) {
					t.Errorf("%s\n%v with %v violations, want %d", rule, r.Verdict, r.ViolationCount, want)
				}
			}
		})
	}
}

func BenchmarkThreeTracksOf64Propositions(b *testing.B) {
	a := testkit.Parse(b, "props p1..p64\nforall x y z\nformula G (x == y & y == z -> x == z) & G (x.p64 == z.p64 | x != y | y != z)")
	for b.ReportAllocs(); b.Loop(); {
		if r := testkit.Must(decide.Universal(b.Context(), a))(b); r.Verdict != decide.Yes {
			b.Fatal(r)
		}
	}
}
