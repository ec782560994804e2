package member

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

// onMemberships draws rules with and without structure, and distinct words for each.
func onMemberships(t *testing.T, n int, test func(oracle.Random, oracle.Sample, []nfh.Word, Question)) {
	effort, _ := strconv.Atoi(os.Getenv("SYMNFH_EFFORT"))
	for seed := 0; seed < n*max(effort, 1) && !t.Failed(); seed++ {
		r := oracle.New(seed)
		var sample oracle.Sample
		switch quantifier := []string{"A", "E"}[r.IntN(2)]; seed % 4 {
		case 0:
			sample = r.NFH(r.Alphabet(), r.Prefix(6))
		case 1:
			sample = r.Structured(r.Alphabet(), quantifier+r.Prefix(5))
		case 2:
			sample = r.Structured(r.Alphabet(), strings.Repeat(quantifier, 5)+r.Prefix(1))
		default:
			sample = r.Structured(r.Alphabet(), strings.Repeat(quantifier, 2+r.IntN(4)))
		}
		a, err := syntax.Parse(sample.Text)
		if err != nil {
			t.Fatal(err)
		}
		_, err = limit.Run(t.Context(), func(m *limit.Meter) bool {
			s := rule.MustOpen(m, a).Resolved(m)
			words := alphabet.Encode(m, s.Alphabet, oracle.Set[nfh.Word](r, sample.Alphabet, 4))
			test(r, sample, alphabet.Spell[nfh.Word](words), New(m, s, words))
			return true
		})
		if err != nil || t.Failed() {
			t.Fatalf("seed %d, error %v, for\n%s", seed, err, sample.Text)
		}
	}
}

// everyTuple extends a tuple to k words in every way, in order.
func everyTuple(set []nfh.Word, k int, start []int32, visit func([]int32, []nfh.Word)) {
	if len(start) < k {
		for word := range set {
			everyTuple(set, k, append(start, int32(word)), visit)
		}
		return
	}
	words := make([]nfh.Word, k)
	for t, word := range start {
		words[t] = set[word]
	}
	visit(slices.Clone(start), words)
}

// The sweep settles nearly all small questions, so each method is run here by itself.
func TestEachMemberMethodAloneFollowsTheDefinition(t *testing.T) {
	answers := map[string]int{}
	onMemberships(t, 400, func(r oracle.Random, sample oracle.Sample, set []nfh.Word, q Question) {
		var want [][]int32
		everyTuple(set, q.leading(), nil, func(tuple []int32, words []nfh.Word) {
			if oracle.Accepts(sample, set, words...) == q.Prefix[0].Exists {
				want = append(want, tuple)
			}
		})
		if r.IntN(3) == 0 {
			q.Counts, q.Most = true, len(want)+1
		}
		for _, q.Only = range Methods() {
			answers[q.Only] += 0 // so that one which never answers is seen
			var found Tally
			answered := false
			q.meter.Try(1<<20, func() {
				log, _ := eventlog.FromWords(q.Alphabet, q.words)
				onLog, ok := LogQuestion{Meter: q.meter, Rule: q.Rule, Log: log, Counts: q.Counts, Most: q.Most, Only: q.Only}.Settle()
				found, answered = onLog.Tally, ok
			})
			if !answered {
				continue
			}
			answers[q.Only]++
			right := len(found.Tuples) == min(len(want), 1) &&
				(want == nil || slices.ContainsFunc(want, func(tuple []int32) bool { return slices.Equal(tuple, found.Tuples[0]) }))
			if q.Counts {
				right = fmt.Sprint(found.Tuples, found.Count) == fmt.Sprint(want, len(want))
				involved := emptyTally()
				involved.involve(slices.Concat(want...))
				right = right && slices.Equal(found.Places(q.words.Of), involved.Places(q.words.Of))
			}
			if !right {
				t.Errorf("%s finds %v, %v in all, among %v; want %v", q.Only, found.Tuples, found.Count, set, want)
			}
		}
	})
	for name, count := range answers {
		if count < 10 {
			t.Errorf("%s answered only %d times", name, count)
		}
	}
}

func TestEachWayToAViolatingBindingFollowsTheDefinition(t *testing.T) {
	onMemberships(t, 200, func(r oracle.Random, sample oracle.Sample, set []nfh.Word, q Question) {
		var given []int32
		for range r.IntN(len(q.Prefix) + 1) {
			given = append(given, int32(r.IntN(len(set))))
		}
		violating := map[string]bool{}
		everyTuple(set, len(q.Prefix), slices.Clip(given), func(tuple []int32, words []nfh.Word) {
			if !oracle.AcceptsTuple(sample, words...) {
				violating[fmt.Sprint(tuple)] = true
			}
		})
		for i, current := range bindingMethods {
			tuple, _ := current.Run(partialBinding{Question: q, given: given}, q.meter)
			if tuple == nil != (len(violating) == 0) || tuple != nil && !violating[fmt.Sprint(tuple)] {
				t.Errorf("method %d finds %v after %v among %v", i, tuple, given, set)
			}
		}
	})
}
