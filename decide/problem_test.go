package decide_test

import (
	"slices"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/explicit"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

// A question is asked of random operands, and has a witness where proves says so.
type question struct {
	name      string
	ifWitness decide.Verdict
	decidable func(oracle.Random) []string
	ask       func(*testing.T, engine.Engine, []*nfh.NFH) (decide.Result, error)
	proves    func(accepted []bool) bool
}

var questions = []question{
	{"nonempty", decide.Yes,
		func(r oracle.Random) []string { return []string{r.Blocks("E", "A", 4)} },
		func(t *testing.T, e engine.Engine, a []*nfh.NFH) (decide.Result, error) {
			return e.Nonempty(t.Context(), a[0])
		},
		func(accepted []bool) bool { return accepted[0] }},
	{"universal", decide.No,
		func(r oracle.Random) []string { return []string{r.Blocks("A", "E", 4)} },
		func(t *testing.T, e engine.Engine, a []*nfh.NFH) (decide.Result, error) {
			return e.Universal(t.Context(), a[0])
		},
		func(accepted []bool) bool { return !accepted[0] }},
	{"implies", decide.No,
		func(r oracle.Random) []string { return []string{r.Blocks("E", "A", 2), r.Blocks("A", "E", 3)} },
		func(t *testing.T, e engine.Engine, a []*nfh.NFH) (decide.Result, error) {
			return e.Implies(t.Context(), a[0], a[1])
		},
		func(accepted []bool) bool { return accepted[0] && !accepted[1] }},
	{"equivalent", decide.No,
		func(r oracle.Random) []string {
			first, second := r.Prefix(1), r.Prefix(1)
			return []string{r.Blocks(first, first, 2), r.Blocks(second, second, 2)}
		},
		func(t *testing.T, e engine.Engine, a []*nfh.NFH) (decide.Result, error) {
			return e.Equivalent(t.Context(), a[0], a[1])
		},
		func(accepted []bool) bool { return accepted[0] != accepted[1] }},
}

type operands struct {
	samples  []oracle.Sample
	automata []*nfh.NFH
	text     string
}

func draw(t *testing.T, r oracle.Random, prefixes []string) (o operands) {
	letters := r.Alphabet()
	for _, prefix := range prefixes {
		s := r.NFH(letters, prefix)
		o.samples, o.automata, o.text = append(o.samples, s), append(o.automata, testkit.Parse(t, s.Text)), o.text+"\n"+s.Text
	}
	return o
}

func (o operands) accepted(set nfh.Hyperword) (verdicts []bool) {
	for _, s := range o.samples {
		verdicts = append(verdicts, oracle.Accepts(s, set))
	}
	return verdicts
}

// smallWitness searches the small hyperwords, smallest first.
func (q question) smallWitness(o operands) nfh.Hyperword {
	words := oracle.Words[nfh.Word](o.samples[0].Alphabet, 3)
	for _, set := range oracle.Sets(words[:min(len(words), 7)], 3) {
		if q.proves(o.accepted(set)) {
			return set
		}
	}
	return nil
}

// verify replays the witness of a result, or looks for one that it missed.
func (q question) verify(t *testing.T, o operands, r decide.Result) {
	t.Helper()
	if r.Verdict != q.ifWitness {
		if missed := q.smallWitness(o); missed != nil {
			t.Fatalf("%v (%s) misses %v for%s", r.Verdict, r.Reason, missed, o.text)
		}
		return
	}
	var accepted []bool
	if r.WitnessLanguage == nil {
		accepted = o.accepted(r.Witness)
	} else {
		for _, a := range o.automata {
			language := testkit.Parse(t, testkit.Print(t, r.WitnessLanguage))
			accepted = append(accepted, testkit.Must(explicit.Engine{}.Check(t.Context(), a, language))(t).Verdict == decide.Yes)
		}
	}
	if len(r.Witness) == 0 && r.WitnessLanguage == nil || !q.proves(accepted) || q.name == "equivalent" && r.AcceptedBy != slices.Index(accepted, true)+1 {
		t.Fatalf("%+v proves nothing for%s", r, o.text)
	}
}

func TestDecidableQuestionsAgainstBruteForceAndEachOther(t *testing.T) {
	for _, q := range questions {
		t.Run(q.name, func(t *testing.T) {
			t.Parallel()
			testkit.Seeds(t, 300, func(r oracle.Random) {
				o := draw(t, r, q.decidable(r))
				symbolic := testkit.Must(q.ask(t, engine.Symbolic{}, o.automata))(t)
				listed := testkit.Must(q.ask(t, explicit.Engine{}, o.automata))(t)
				if symbolic.Verdict != listed.Verdict || symbolic.Verdict == decide.Unknown {
					t.Fatalf("symbolic %v, explicit %v, for%s", symbolic.Verdict, listed.Verdict, o.text)
				}
				q.verify(t, o, symbolic)
				q.verify(t, o, listed)
			})
		})
	}
}

func TestMinimalWitnessesHaveTheFewestWords(t *testing.T) {
	for _, q := range questions {
		t.Run(q.name, func(t *testing.T) {
			t.Parallel()
			testkit.Seeds(t, 200, func(r oracle.Random) {
				o := draw(t, r, q.decidable(r))
				symbolic := testkit.Must(q.ask(t, engine.Symbolic{Options: []decide.Option{decide.Minimal()}}, o.automata))(t)
				listed := testkit.Must(q.ask(t, explicit.Engine{Minimal: true}, o.automata))(t)
				q.verify(t, o, symbolic)
				q.verify(t, o, listed)
				if small := q.smallWitness(o); len(symbolic.Witness) != len(listed.Witness) || small != nil && len(small) < len(symbolic.Witness) {
					t.Fatalf("symbolic %v, explicit %v, brute force %v, for%s", symbolic.Witness, listed.Witness, small, o.text)
				}
			})
		})
	}
}

func TestNoVerdictOutsideTheFragmentsContradictsBruteForce(t *testing.T) {
	for _, q := range questions {
		t.Run(q.name, func(t *testing.T) {
			t.Parallel()
			testkit.Seeds(t, 150, func(r oracle.Random) {
				prefixes := q.decidable(r)
				for i := range prefixes {
					prefixes[i] = []string{"AE", "EA", "AEA", "EAE", "AAE", "EEA", "AEE"}[r.IntN(7)]
				}
				o := draw(t, r, prefixes)
				if result := testkit.Must(q.ask(t, engine.Symbolic{}, o.automata))(t); result.Verdict != decide.Unknown {
					q.verify(t, o, result)
				} else if result.Reason == "" {
					t.Fatalf("unknown without a reason for%s", o.text)
				}
			})
		})
	}
}

func TestMinimalMergesTracksThatTheSearchKeptApart(t *testing.T) {
	// An odd cycle of "differs" needs three words, however many variables it has.
	a := testkit.Parse(t, "alphabet a b c d e\nexists x1..x5\nmatch [x1 == e & x3 != a & x1 != x2 & x2 != x3 & x3 != x4 & x4 != x5 & x5 != x1]")
	testkit.Engines(t, true, func(t *testing.T, e engine.Engine) {
		if r := testkit.Must(e.Nonempty(t.Context(), a))(t); len(r.Witness) != 3 || !testkit.Accepts(t, a, r.Witness) {
			t.Errorf("witness %v, want three words", r.Witness)
		}
	})
}
