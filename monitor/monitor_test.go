package monitor_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/monitor"
	"github.com/symnfh/symnfh/nfh"
)

const end = "."

// An event is a letter of a case, or its end.
type event struct{ name, letter string }

func give(m *monitor.Monitor, e event) ([]monitor.Finding, error) {
	if e.letter == end {
		return m.End(e.name)
	}
	return m.Event(e.name, e.letter)
}

// script reads events such as "1:a 2:b 1:.".
func script(events string) (list []event) {
	for _, written := range strings.Fields(events) {
		name, letter, _ := strings.Cut(written, ":")
		list = append(list, event{name: name, letter: letter})
	}
	return list
}

// interleave shuffles the events of set, whose cases are numbered. Some never end.
func interleave(r oracle.Random, set nfh.Hyperword) (events []event) {
	var queues [][]event
	for c, word := range set {
		var queue []event
		for _, letter := range word {
			queue = append(queue, event{name: strconv.Itoa(c), letter: letter})
		}
		if len(word) == 0 || r.IntN(3) > 0 {
			queue = append(queue, event{name: strconv.Itoa(c), letter: end})
		}
		queues = append(queues, queue)
	}
	for len(queues) > 0 {
		i := r.IntN(len(queues))
		events, queues[i] = append(events, queues[i][0]), queues[i][1:]
		queues = slices.DeleteFunc(queues, func(queue []event) bool { return len(queue) == 0 })
	}
	return events
}

// everyFuture reports whether test holds however the open cases of f go on, within
// so many letters. It gets a word for each variable.
func everyFuture(s oracle.Sample, f monitor.Finding, more int, test func([]nfh.Word) bool) bool {
	endings := map[string]nfh.Word{}
	var extend func(open []string) bool
	extend = func(open []string) bool {
		if len(open) > 0 {
			return !slices.ContainsFunc(oracle.Words[nfh.Word](s.Alphabet, more), func(ending nfh.Word) bool {
				endings[open[0]] = ending
				return !extend(open[1:])
			})
		}
		var tuple []nfh.Word
		for _, b := range f.Result.Assignment {
			tuple = append(tuple, slices.Concat(b.Word, endings[f.Names[b.Indexes[0]]]))
		}
		return test(tuple)
	}
	return extend(f.Open)
}

// requireCertain checks the words of a finding against the events, and its verdict
// against their continuations.
func requireCertain(t *testing.T, s oracle.Sample, set nfh.Hyperword, events []event, f monitor.Finding) {
	t.Helper()
	words, ended := map[string]nfh.Word{}, map[string]bool{}
	for _, e := range events {
		ended[e.name] = e.letter == end
		if e.letter != end {
			words[e.name] = append(words[e.name], e.letter)
		}
	}
	right := slices.Contains(f.Names, f.Case)
	for _, b := range f.Result.Assignment {
		name := f.Names[b.Indexes[0]]
		right = right && slices.Equal(b.Word, words[name]) && slices.Contains(f.Open, name) != ended[name]
	}
	more := 2
	if len(f.Open)*len(s.Alphabet.Letters) > 6 {
		more = 1
	}
	if !right || !everyFuture(s, f, more, func(tuple []nfh.Word) bool {
		return oracle.Accepts(s, set, tuple...) == (f.Result.Verdict == decide.Yes)
	}) {
		t.Fatalf("after %v, this is not certain of case %s, with %v open:\n%v\nfor\n%s", events, f.Case, f.Open, f, s.Text)
	}
}

// sample draws rules whose tuples are followed, rules that are searched, and alternations.
func sample(r oracle.Random) (oracle.Sample, nfh.Hyperword) {
	quantifier, letters := []string{"A", "A", "E"}[r.IntN(3)], r.Alphabet()
	var s oracle.Sample
	most := 4
	switch r.IntN(8) {
	case 0:
		s = r.NFH(letters, r.Prefix(4))
	case 1:
		s, most = r.Structured(letters, strings.Repeat(quantifier, 7)), 3
	case 2, 3:
		s = r.Structured(letters, strings.Repeat(quantifier, 2+r.IntN(4)))
	default:
		s = r.NFH(letters, strings.Repeat(quantifier, 1+r.IntN(3)))
	}
	return s, oracle.Set[nfh.Word](r, letters, most)
}

func TestEarlyVerdictsStandAndTheLastIsThatOfTheDefinition(t *testing.T) {
	early := 0
	testkit.Seeds(t, 400, func(r oracle.Random) {
		s, set := sample(r)
		m := testkit.Must(monitor.New(t.Context(), testkit.Parse(t, s.Text), monitor.Options{}))(t)
		events, found := interleave(r, set), 0
		want := decide.No
		if oracle.Accepts(s, set) {
			want = decide.Yes
		}
		for i, e := range events {
			for _, f := range testkit.Must(give(m, e))(t) {
				requireCertain(t, s, set, events[:i+1], f)
				found++
			}
			if found > 1 || m.Verdict() != []decide.Verdict{decide.Unknown, want}[found] {
				t.Fatalf("%d findings and %v after %v for\n%s", found, m.Verdict(), events[:i+1], s.Text)
			}
		}
		settles := !strings.Contains(s.Prefix, map[decide.Verdict]string{decide.Yes: "A", decide.No: "E"}[want])
		if settles && m.Seen().Open == 0 && found == 0 {
			t.Fatalf("nothing found, though all have ended, after %v for\n%s", events, s.Text)
		}
		last, whole, err := m.Close()
		if err != nil || last != nil || whole.Result.Verdict != want {
			t.Fatalf("%v with %v, error %v, after %v for\n%s", whole, last, err, events, s.Text)
		}
		early += found
	})
	if early < 80 {
		t.Errorf("only %d verdicts came early", early)
	}
}

func TestAllReportsEachViolatingCaseOnce(t *testing.T) {
	testkit.Seeds(t, 400, func(r oracle.Random) {
		s, set := sample(r)
		if s.Prefix[0] == 'E' {
			return
		}
		m := testkit.Must(monitor.New(t.Context(), testkit.Parse(t, s.Text), monitor.Options{All: true}))(t)
		events, reported := interleave(r, set), []string{}
		for i, e := range events {
			for _, f := range testkit.Must(give(m, e))(t) {
				requireCertain(t, s, set, events[:i+1], f)
				reported = append(reported, f.Case)
			}
		}
		last, _, err := m.Close()
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range last {
			if !everyFuture(s, f, 0, func(tuple []nfh.Word) bool { return !oracle.Accepts(s, set, tuple...) }) {
				t.Fatalf("this is no violation among %v:\n%v\nfor\n%s", set, f, s.Text)
			}
			reported = append(reported, f.Case)
		}
		// A case in a variable that the broken part does not read need not be reported.
		eachViolation(s, set, nil, func(cases []int) {
			if !slices.ContainsFunc(cases, func(c int) bool { return slices.Contains(reported, strconv.Itoa(c)) }) {
				t.Fatalf("none of %v is among %v after %v for\n%s", cases, reported, events, s.Text)
			}
		})
		slices.Sort(reported)
		if len(slices.Compact(slices.Clone(reported))) != len(reported) {
			t.Fatalf("%v are reported after %v for\n%s", reported, events, s.Text)
		}
	})
}

func eachViolation(s oracle.Sample, set nfh.Hyperword, cases []int, visit func([]int)) {
	if len(cases) < len(s.Prefix) && s.Prefix[len(cases)] == 'A' {
		for c := range set {
			eachViolation(s, set, append(cases, c), visit)
		}
		return
	}
	var tuple []nfh.Word
	for _, c := range cases {
		tuple = append(tuple, set[c])
	}
	if !oracle.Accepts(s, set, tuple...) {
		visit(cases)
	}
}

// Open fields with many values reach the indexes of wide nodes, and numbers.
func TestAllAgreesWithMemberOnOpenFields(t *testing.T) {
	for _, rule := range []string{
		"forall x y\nformula (x.o == y.o) W (x.i != y.i)",
		"forall x y\nformula G x.i == y.i -> G x.o == y.o",
		"forall x y\nformula x == y -> X x.i == y.i",
		"forall x y\nformula x.i > y.i + 9 & F y.o == 1 -> F x.o >= 1",
		"forall x y\nformula G (x.i == y.o -> x.o <= y.i)",
		"forall x y z\nformula x.i == y.i & y.i == z.i -> any(u < v: G u.o == v.o)",
		"forall x1..x7\nformula any(u < v: u.i == v.i) | F x1.o != 1",
		"forall x\nexists y\nformula x.i == y.i & F x.o != y.o",
	} {
		a := testkit.Parse(t, "field i\nfield o\n"+rule)
		testkit.Seeds(t, 5, func(r oracle.Random) {
			set := make(nfh.Hyperword, 30)
			if len(a.Prefix()) > 3 {
				set = set[:8]
			}
			for c := range set {
				for range 1 + r.IntN(3) {
					set[c] = append(set[c], fmt.Sprintf("{i=%d, o=%d}", r.IntN(20), r.IntN(3)))
				}
			}
			var got, want []string
			m := testkit.Must(monitor.New(t.Context(), a, monitor.Options{All: true}))(t)
			var findings []monitor.Finding
			for _, e := range interleave(r, set) {
				findings = append(findings, testkit.Must(give(m, e))(t)...)
			}
			last, _, err := m.Close()
			for _, f := range append(findings, last...) {
				got = append(got, f.Case)
			}
			for _, violation := range testkit.Must(decide.Member(t.Context(), a, set, decide.All(1<<20)))(t).Violations {
				for _, b := range violation {
					for _, c := range b.Indexes {
						want = append(want, strconv.Itoa(c))
					}
				}
			}
			slices.Sort(got)
			slices.Sort(want)
			want = slices.Compact(want)
			if err != nil || !slices.Equal(got, want) {
				t.Errorf("%s\nreports %v, want %v, error %v", rule, got, want, err)
			}
		})
	}
}

func TestTheVerdictComesWithTheEventThatSettlesIt(t *testing.T) {
	for _, test := range []struct{ rule, events string }{
		{"forall x y\nformula G x == y", "1:a 1:b 1:a 2:a 2:a"},
		{"forall x y\nformula G x == y", "1:a 2:a 2:b 1:."},
		{"forall x\nformula F x == b", "1:a 1:a 1:."},
		{"exists x y\nformula F (x == a & y == b)", "1:c 2:c 2:b 1:a"},
		// No letter is wrong yet, but none can be right.
		{"forall x\nformula x == a -> G x != b & F x == b", "1:b 2:a"},
		// A case has one future, even as two variables.
		{"forall x y\nformula x == a & y == a -> F x != y", "1:b 2:a"},
		// One case is ahead of the other, in either order.
		{"forall x y\nformula y == a & x == b -> G x != c", "1:a 2:b 2:b 2:b 2:c"},
		{"forall x y\nformula y == a & x == b -> G x != c", "2:b 2:b 2:b 2:c 1:a"},
		{"forall x y\nformula x == a & F y == c -> F x == c", "1:a 1:b 1:b 1:b 1:. 2:c"},
		{"forall x y\nmatch ((a,a) (b,b))* | (b,_) [true]* | (_,b) [true]*", "1:a 1:b 1:a 1:a"},
		{"forall x1..x64\nformula all(u < v: u == v -> X u == v)", "1:a 1:a 2:b 3:a 3:b"},
		{"forall x1..x8\nformula any(u < v: G u == v)", "1:a 1:a 2:a 2:b 3:a 3:c 4:b 4:a 5:b 5:b 6:b 6:c 7:c 7:a 8:c 8:b"},
		{"forall x1..x7\nformula any(u < v: G u == v)", "1:. 2:a 2:. 3:b 3:. 4:c 4:. 5:a 5:a 5:. 6:b 6:b 6:. 7:c 7:c 7:."},
	} {
		m := testkit.Must(monitor.New(t.Context(), testkit.Parse(t, "alphabet a b c\n"+test.rule), monitor.Options{}))(t)
		events := script(test.events)
		for i, e := range events {
			if found := testkit.Must(give(m, e))(t); found != nil != (i == len(events)-1) {
				t.Errorf("%s\nfinds %v after %v", test.rule, found, events[:i+1])
			}
		}
	}
}

func TestValuesThatHaveNotComeKeepHopeAlive(t *testing.T) {
	for _, formula := range []string{"F x.n > 100", "F x.n != y.n | G x == y & F (x != # & x.n != 1)", "F x.n > x.m", "F x.n == x.m"} {
		m := testkit.Must(monitor.New(t.Context(), testkit.Parse(t, "field n\nfield m\nforall x y\nformula "+formula), monitor.Options{}))(t)
		if found := testkit.Must(m.Event("c", "{n=1, m=2}"))(t); found != nil {
			t.Errorf("%s is given up on: %v", formula, found)
		}
		if found := testkit.Must(m.End("c"))(t); len(found) != 1 {
			t.Errorf("%s has %d findings at the end", formula, len(found))
		}
	}
}

func TestBadInputChangesNothing(t *testing.T) {
	m := testkit.Must(monitor.New(t.Context(), testkit.Parse(t, "alphabet a b\nforall x y\nformula G x == y"), monitor.Options{}))(t)
	if _, _, err := m.Close(); err == nil {
		t.Error("no case at all has a verdict")
	}
	testkit.Must(m.Event("1", "a"))(t)
	testkit.Must(m.End("1"))(t)
	for _, e := range script("1:a 1:. 2:z") {
		_, err := give(m, e)
		if _, ok := errors.AsType[*nfh.InputError](err); !ok {
			t.Errorf("%v gives the error %v", e, err)
		}
	}
	if _, whole, err := m.Close(); err != nil || whole.Result.Verdict != decide.Yes || m.Seen() != (monitor.Counts{Events: 1, Cases: 1}) {
		t.Errorf("%v after %+v, error %v", whole, m.Seen(), err)
	}
	_, unbuilt := monitor.New(t.Context(), nil, monitor.Options{})
	for _, unusable := range []*monitor.Monitor{m, nil, {}} {
		if _, err := unusable.Event("3", "a"); err == nil || unbuilt == nil {
			t.Error("a closed or missing Monitor takes an event")
		}
	}
}

func TestLimitsBoundItsOwnState(t *testing.T) {
	const memory = 1 << 20
	host := make([]byte, 16*memory)
	a := testkit.Parse(t, "field n\nforall x y\nformula x.n == y.n -> G x.n == y.n")
	for resource, limits := range map[string]nfh.Limits{"memory": {Memory: memory}, "states": {States: 10_000}} {
		m := testkit.Must(monitor.New(nfh.WithLimits(t.Context(), limits), a, monitor.Options{}))(t)
		var err error
		for c := 0; err == nil && c < len(host); c++ {
			_, err = m.Event(strconv.Itoa(c/3), fmt.Sprintf("{n=%d}", c))
		}
		if reached, ok := errors.AsType[*nfh.LimitError](err); !ok || reached.Resource != resource || m.Seen().Events < 100 {
			t.Errorf("the limit on %s gives %v after %+v", resource, err, m.Seen())
		}
		if _, _, again := m.Close(); again != err {
			t.Errorf("it goes on after %v, with %v", err, again)
		}
	}
	runtime.KeepAlive(host)

	ctx, cancel := context.WithCancel(t.Context())
	m := testkit.Must(monitor.New(ctx, a, monitor.Options{}))(t)
	cancel()
	if _, err := m.Event("1", "{n=1}"); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
}
