package join_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

// The sizes reach the sorted buckets of cases, those of events, and those of one long case.
var sizes = []struct {
	name                             string
	seeds, variables, cases, longest int
	// events bounds those that a rule names, each of which the definition tries everywhere.
	events int
}{
	{name: "small", seeds: 1200, variables: 3, cases: 5, longest: 3, events: 9},
	{name: "many cases", seeds: 120, variables: 2, cases: 45, longest: 3, events: 4},
	{name: "long cases", seeds: 20, variables: 2, cases: 3, longest: 80, events: 2},
}

func TestRulesAboutEventsFollowTheDefinition(t *testing.T) {
	for _, size := range sizes {
		t.Run(size.name, func(t *testing.T) {
			verdicts := map[decide.Verdict]int{}
			testkit.Seeds(t, size.seeds, func(r oracle.Random) {
				features := oracle.Features{Views: r.IntN(2) == 0, AtLeast: true, TwoCounts: true, Wide: r.IntN(4) == 0}
				sample := r.EventRule(features, r.Prefix(size.variables))
				for strings.Contains(sample.Text, fmt.Sprint("e", size.events+1)) {
					sample = r.EventRule(features, sample.Prefix)
				}
				verdicts[check(t, sample, r.Log(features, size.cases, size.longest))]++
			})
			if min(verdicts[decide.Yes], verdicts[decide.No]) < size.seeds/5 {
				t.Errorf("the verdicts are lopsided: %v", verdicts)
			}
		})
	}
}

func check(t *testing.T, sample oracle.EventSample, log []oracle.Case) decide.Verdict {
	var words nfh.Hyperword
	for _, c := range log {
		words = append(words, sample.Word(c))
	}
	const listed = 1 << 20
	ctx, rule := decide.WithMethod(t.Context(), "columns"), testkit.Parse(t, sample.Text)
	first, all := testkit.Must(decide.Member(ctx, rule, words))(t), testkit.Must(decide.Member(ctx, rule, words, decide.All(listed)))(t)
	fail := func(format string, args ...any) {
		t.Errorf("%s%v\n%s", sample.Text, words, fmt.Sprintf(format, args...))
	}
	holds, exists := sample.Accepts(log), sample.Prefix[0] == 'E'
	if (first.Verdict == decide.Yes) != holds || all.Verdict != first.Verdict {
		fail("the verdicts are %v and %v", first.Verdict, all.Verdict)
	}
	var bound []oracle.Case
	for _, binding := range first.Assignment {
		bound = append(bound, log[binding.Indexes[0]])
		if slices.ContainsFunc(binding.Events, func(e decide.Event) bool { return e.Position < 1 || e.Position > len(binding.Word) }) {
			fail("%v are no events of %s", binding.Events, binding.Variable)
		}
	}
	if (bound != nil) != (holds == exists) || bound != nil && sample.Accepts(log, bound...) != exists {
		fail("%v does not settle it", first.Assignment)
	}
	if exists {
		return first.Verdict
	}
	want, involved := violations(sample, log, words)
	var got [][]int
	for _, violation := range all.Violations {
		var tuple []int
		for _, binding := range violation {
			tuple = append(tuple, binding.Indexes[0])
		}
		got = append(got, tuple)
	}
	if fmt.Sprint(got, all.ViolationCount, all.Involved) != fmt.Sprint(want, len(want), involved) {
		fail("the violations are %v (%v) of %v, want %v of %v", got, all.ViolationCount, all.Involved, want, involved)
	}
	return first.Verdict
}

// violations returns the tuples of distinct words, each as its first case, and all the cases in them.
func violations(sample oracle.EventSample, log []oracle.Case, words nfh.Hyperword) (tuples [][]int, involved []int) {
	firstLike := func(c int) int {
		return slices.IndexFunc(words, func(word nfh.Word) bool { return slices.Equal(word, words[c]) })
	}
	var extend func(tuple []int, bound []oracle.Case)
	extend = func(tuple []int, bound []oracle.Case) {
		if len(tuple) == len(sample.Prefix) || sample.Prefix[len(tuple)] == 'E' {
			if !sample.Accepts(log, bound...) {
				tuples = append(tuples, slices.Clone(tuple))
			}
			return
		}
		for c := range log {
			if firstLike(c) == c {
				extend(append(tuple, c), append(bound, log[c]))
			}
		}
	}
	extend(nil, nil)
	inSome := slices.Concat(tuples...)
	for c := range log {
		if slices.Contains(inSome, firstLike(c)) {
			involved = append(involved, c)
		}
	}
	return tuples, involved
}
