package decide_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/explicit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

// drawStructured has rules over pairs, near misses, and some without any structure.
func drawStructured(t *testing.T, r oracle.Random, prefixes ...string) (o operands) {
	letters := []oracle.Alphabet{oracle.Plain("a"), oracle.Plain("a", "b"), oracle.Plain("a", "b"), oracle.Parts()}[r.IntN(4)]
	for _, prefix := range prefixes {
		var s oracle.Sample
		if len(prefix) > 1 && r.IntN(5) > 0 {
			s = r.Structured(letters, prefix)
		} else {
			s = r.NFH(letters, prefix)
		}
		o.samples, o.automata, o.text = append(o.samples, s), append(o.automata, testkit.Parse(t, s.Text)), o.text+"\n"+s.Text
	}
	return o
}

func drawDecidable(t *testing.T, r oracle.Random) operands {
	if r.IntN(2) == 0 {
		return drawStructured(t, r, r.Blocks("E", "A", 4))
	}
	return drawStructured(t, r, r.Blocks("E", "A", 3), r.Blocks("A", "E", 3))
}

// isModel reads by brute force that the first operand accepts set, and no other does.
func (o operands) isModel(set nfh.Hyperword) bool {
	accepted := o.accepted(set)
	return accepted[0] && !slices.Contains(accepted[1:], true)
}

// smallModel tries the sets of two short words.
func (o operands) smallModel() nfh.Hyperword {
	letters := o.samples[0].Alphabet
	longest := 2
	if len(letters.Letters) > 2 {
		longest = 1
	}
	for _, set := range oracle.Sets(oracle.Words[nfh.Word](letters, longest), 2) {
		if o.isModel(set) {
			return set
		}
	}
	return nil
}

// tally makes sure that a test is not passed by methods that never answer.
type tally map[string]int

func (answers tally) add(r decide.Result) { answers[r.Method+": "+r.Verdict.String()]++ }

func (answers tally) require(t *testing.T, least int, kinds ...string) {
	for _, kind := range kinds {
		if answers[kind] < least && !testing.Short() {
			t.Errorf("%q came %d times, want at least %d", kind, answers[kind], least)
		}
	}
}

// alone asks by one method, with so much work. Some methods never end on some questions.
func alone(t *testing.T, method string, work int64, ask func(context.Context) (decide.Result, error)) decide.Result {
	result, err := ask(decide.WithMethod(limit.With(t.Context(), limit.Settings{Work: work}), method))
	if stopped, ok := errors.AsType[*nfh.LimitError](err); err != nil && !(ok && stopped.Resource == limit.Work) {
		t.Fatalf("%s: %v", method, err)
	}
	result.Method = method
	return result
}

// smallWork is about a millisecond.
const smallWork = 1 << 17

// modelBy has Yes where a method finds a set that the first operand accepts and any other
// rejects, and No where it proves that there is none.
func (o operands) modelBy(t *testing.T, method string, work int64, options ...decide.Option) decide.Result {
	return alone(t, method, work, func(ctx context.Context) (decide.Result, error) {
		if len(o.automata) == 1 {
			return decide.Nonempty(ctx, o.automata[0], options...)
		}
		r, err := decide.Implies(ctx, o.automata[0], o.automata[1], options...)
		r.Verdict = map[decide.Verdict]decide.Verdict{decide.Yes: decide.No, decide.No: decide.Yes}[r.Verdict]
		return r, err
	})
}

func (o operands) modelByEach(t *testing.T, methods []string, work int64, options ...decide.Option) (results []decide.Result) {
	for _, method := range methods {
		results = append(results, o.modelBy(t, method, work, options...))
	}
	return results
}

// The methods for ∃*∀* come first, and the attempts for other prefixes after them.
var firstAttempt = slices.Index(decide.Methods().Nonempty, "finite-models")

func TestEachMethodOfAQueryAgreesWithBruteForce(t *testing.T) {
	answers := tally{}
	testkit.Seeds(t, 100, func(r oracle.Random) {
		o := drawDecidable(t, r)
		known := o.smallModel()
		results := o.modelByEach(t, decide.Methods().Nonempty[:firstAttempt], smallWork)
		for _, result := range results {
			if result.Verdict == decide.Yes {
				known = result.Witness
				if !o.isModel(known) {
					t.Errorf("%s: %v is no model of%s", result.Method, known, o.text)
				}
			}
		}
		for _, result := range results {
			answers.add(result)
			if result.Verdict == decide.No && known != nil {
				t.Errorf("%s refutes what has the model %v:%s", result.Method, known, o.text)
			}
		}
	})
	answers.require(t, 20, "boolean-skeleton: no", "short-words: yes",
		"states-as-bits: yes", "states-as-bits: no", "automata: no")
	answers.require(t, 2, "one-word-at-a-time: yes", "fewer-words: yes")
}

func TestAQueryFindsAsFewWordsAsTheExplicitEngine(t *testing.T) {
	testkit.Seeds(t, 80, func(r oracle.Random) {
		o := drawStructured(t, r, "EE"+r.Blocks("E", "A", 1))
		got := o.modelBy(t, "states-as-bits", 0, decide.Minimal())
		want := testkit.Must(explicit.Engine{Minimal: true}.Nonempty(t.Context(), o.automata[0]))(t)
		if got.Verdict != want.Verdict || len(got.Witness) != len(want.Witness) || got.Witness != nil && !o.isModel(got.Witness) {
			t.Errorf("got %v, want as few words as %v, for%s", got.Witness, want.Witness, o.text)
		}
	})
}

func TestEachAttemptBeyondTheFragmentsAgreesWithBruteForce(t *testing.T) {
	answers := tally{}
	testkit.Seeds(t, 80, func(r oracle.Random) {
		prefixes := []string{[]string{"AE", "AE", "AAE", "EAE", "AEE"}[r.IntN(5)]}
		if r.IntN(3) == 0 {
			prefixes = append(prefixes, r.Prefix(2))
		}
		o := drawStructured(t, r, prefixes...)
		hasModel := o.smallModel() != nil
		results := o.modelByEach(t, decide.Methods().Nonempty[firstAttempt:], 2*smallWork)
		for _, result := range results {
			hasModel = hasModel || result.Verdict == decide.Yes
			if result.Witness != nil && !o.isModel(result.Witness) {
				t.Errorf("%s: %v is no model of%s", result.Method, result.Witness, o.text)
			}
			for i := 0; result.WitnessLanguage != nil && i < len(o.automata); i++ {
				checked := testkit.Must(explicit.Engine{}.Check(t.Context(), o.automata[i], result.WitnessLanguage))(t)
				if (checked.Verdict == decide.Yes) != (i == 0) {
					t.Errorf("%s: the language is no model of%s", result.Method, o.text)
				}
			}
		}
		for _, result := range results {
			answers.add(result)
			if result.Verdict == decide.No && hasModel {
				t.Errorf("%s refutes what has a model:%s", result.Method, o.text)
			}
		}
	})
	answers.require(t, 3, "finite-models: yes", "matched-prefixes: no", "named-partners: no", "named-partners: yes",
		"greatest-fixpoint: yes", "greatest-fixpoint: no", "partners-anywhere: no", "a-least-word: no")
}

// settles reads by brute force whether the variables after bound, each over its own
// model, make the body hold.
func settles(s oracle.Sample, models []nfh.Hyperword, bound nfh.Hyperword) bool {
	if len(bound) == len(s.Prefix) {
		return oracle.AcceptsTuple(s, bound...)
	}
	exists := s.Prefix[len(bound)] == 'E'
	return exists == slices.ContainsFunc(models[len(bound)%len(models)], func(word nfh.Word) bool {
		return settles(s, models, append(slices.Clip(bound), word)) == exists
	})
}

// shortestSettling returns the least length of words that settle the leading block.
func shortestSettling(s oracle.Sample, models []nfh.Hyperword, bound nfh.Hyperword) (length int, found bool) {
	if len(bound) == len(s.Prefix) || s.Prefix[len(bound)] != s.Prefix[0] {
		return longestOf(bound), settles(s, models, bound) == (s.Prefix[0] == 'E')
	}
	for _, word := range models[len(bound)%len(models)] {
		if n, ok := shortestSettling(s, models, append(slices.Clip(bound), word)); ok && (!found || n < length) {
			length, found = n, true
		}
	}
	return length, found
}

func longestOf(words nfh.Hyperword) (length int) {
	for _, word := range words {
		length = max(length, len(word))
	}
	return length
}

func TestEachMethodOfCheckAgreesWithBruteForce(t *testing.T) {
	answers := tally{}
	testkit.Seeds(t, 100, func(r oracle.Random) {
		prefix := r.Prefix(1)
		prefix = strings.Repeat(prefix, 2) + []string{prefix, prefix + prefix, r.Prefix(2)}[r.IntN(3)]
		o := drawStructured(t, r, prefix)
		s := o.samples[0]
		sets, models := []nfh.Hyperword{}, []*nfh.NFH{}
		for range []int{1, 1, len(prefix)}[r.IntN(3)] {
			set := oracle.Set[nfh.Word](r, s.Alphabet, 4)
			sets, models = append(sets, set), append(models, testkit.Parse(t, oracle.Language(s.Alphabet, set)))
		}
		length, settled := shortestSettling(s, sets, nil)
		for _, method := range append(decide.Methods().Check, "") {
			work := int64(smallWork)
			if method == "" || method == "automata" {
				work = 0 // these must answer
			}
			result := alone(t, method, work, func(ctx context.Context) (decide.Result, error) {
				return decide.CheckEach(ctx, o.automata[0], models)
			})
			if result.Verdict == decide.Unknown && work > 0 {
				continue
			}
			answers.add(result)
			var bound nfh.Hyperword
			for v, binding := range result.Assignment {
				bound = append(bound, binding.Word)
				if !slices.ContainsFunc(sets[v%len(sets)], func(word nfh.Word) bool { return slices.Equal(word, binding.Word) }) {
					t.Errorf("%s: %v is no word of %v", result.Method, binding.Word, sets)
				}
			}
			holds := result.Verdict == decide.Yes
			if holds != settles(s, sets, nil) || settled && (holds != settles(s, sets, bound) || longestOf(bound) != length) {
				t.Errorf("%s gives %v with %v, on %v, for%s", result.Method, result.Verdict, bound, sets, o.text)
			}
		}
	})
	answers.require(t, 4, "quantifiers-inwards: yes", "quantifiers-inwards: no", "short-words: yes", "short-words: no",
		"boolean-skeleton: yes", "boolean-skeleton: no", "states-as-bits: yes", "states-as-bits: no")
}

// Each of these is far beyond the automata.
func TestRulesOverManyWords(t *testing.T) {
	const ab = "alphabet a b\n"
	atMost := func(last string) string { return ab + "forall x0..x" + last + "\nformula any(u < v: G u == v)" }
	longer := ab + "exists x1..x20\nformula " + testkit.Each(19, "F (x%d == # & x%d != #)", 1)
	for _, test := range []struct {
		name, source, implied string
		want                  decide.Verdict
		words                 int
	}{
		{"all differ", ab + "exists x1..x20\nformula all(u < v: F u != v)", "", decide.Yes, 20},
		{"more words than values", "field f v1..v15\nexists x1..x20\nformula all(u < v: u.f != v.f)", "", decide.No, 0},
		{"the same, at some position", "field f v1..v15\nexists x1..x20\nformula F all(u < v: u.f != v.f)", "", decide.No, 0},
		{"each is longer", longer, "", decide.Yes, 20},
		{"each is longer, in a ring", longer + " & F (x20 == # & x1 != #)", "", decide.No, 0},
		{"at most 12, then at most 13", atMost("12"), atMost("13"), decide.Yes, 0},
		{"at most 13, then at most 12", atMost("13"), atMost("12"), decide.No, 13},
		{"12 words are all there is", ab + "exists x1..x12\nforall y\nformula any(u in x1..x12: G u == y)", atMost("12"), decide.Yes, 0},
	} {
		a := testkit.Parse(t, test.source)
		var r decide.Result
		if test.implied == "" {
			r = testkit.Must(decide.Nonempty(t.Context(), a, decide.Minimal()))(t)
		} else {
			r = testkit.Must(decide.Implies(t.Context(), a, testkit.Parse(t, test.implied)))(t)
		}
		if r.Verdict != test.want || len(r.Witness) != test.words || r.Witness != nil && !testkit.Accepts(t, a, r.Witness) {
			t.Errorf("%s: %v by %s, with %v", test.name, r.Verdict, r.Method, r.Witness)
		}
	}
}

// Any k quorums may share a server although some more do not, whatever the wording.
func TestARuleAboutAnyKWordsIsInstantiatedUpToSymmetry(t *testing.T) {
	for _, body := range []string{"match [true]* [all(v: v.has)] [true]*", "formula F all(v: v.has)"} {
		for _, more := range []int{13, 24} {
			quorums := func(k int) *nfh.NFH { return testkit.Parse(t, fmt.Sprintf("props has\nforall x1..x%d\n%s", k, body)) }
			o := operands{automata: []*nfh.NFH{quorums(12), quorums(more)}}
			r := o.modelBy(t, "", 1<<26)
			if r.Verdict != decide.Yes || !testkit.Accepts(t, o.automata[0], r.Witness) || testkit.Accepts(t, o.automata[1], r.Witness) {
				t.Errorf("12 against %d with %s: %v", more, body, r)
			}
		}
	}
}
