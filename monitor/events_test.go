package monitor_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/monitor"
	"github.com/symnfh/symnfh/nfh/traces"
)

// A trial is a random rule about events, and a stream for it.
type trial struct {
	*testing.T
	oracle.Random
	rule    oracle.EventSample
	log     []oracle.Case
	options monitor.Options
	// stream has the lines from 1. clocks has the hours that have passed after each.
	stream []traces.Event
	clocks []int
}

func atHour(e oracle.Event, hour int) oracle.Event {
	at := time.Date(2024, 2, 28, hour, 0, 0, 0, time.UTC)
	return oracle.Event{"act": e["act"], "who": e["who"], "n": e["n"], "t": at.Format(time.RFC3339)}
}

// newTrial interleaves the cases, of which some never end.
func newTrial(t *testing.T, r oracle.Random, rule oracle.EventSample, log []oracle.Case) trial {
	tr := trial{T: t, Random: r, rule: rule, log: log, options: monitor.Options{All: r.IntN(2) == 0}}
	if r.IntN(3) > 0 {
		tr.options.Clock = "t"
		if _, err := monitor.New(t.Context(), testkit.Parse(t, rule.Text), tr.options); err != nil {
			tr.options.Clock = "" // the rule does not compare it
		}
	}
	var order []int
	for c := range log {
		order = append(order, slices.Repeat([]int{c}, max(len(log[c])+min(r.IntN(4), 1), 1))...)
	}
	r.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	next, hour := make([]int, len(log)), 0
	for i, c := range order {
		e := traces.Event{Case: strconv.Itoa(c), End: next[c] == len(log[c]), Line: i + 1}
		if !e.End && tr.options.Clock != "" {
			hour += 12 * (r.IntN(3) / 2)
			log[c][next[c]] = atHour(log[c][next[c]], hour)
		}
		if !e.End {
			e.Letter = rule.Word(log[c])[next[c]]
		}
		next[c]++
		tr.stream, tr.clocks = append(tr.stream, e), append(tr.clocks, hour)
	}
	return tr
}

func (tr trial) failf(format string, args ...any) {
	tr.Helper()
	tr.Fatalf("%s\n%s%+v\n%v", fmt.Sprintf(format, args...), tr.rule.Text, tr.options, tr.stream)
}

func (tr trial) run(batches bool) (findings []monitor.Finding, verdict decide.Verdict) {
	tr.options.Batches = batches
	m := testkit.Must(monitor.New(tr.Context(), testkit.Parse(tr.T, tr.rule.Text), tr.options))(tr.T)
	for _, e := range tr.stream {
		found := testkit.Must(m.Take(e))(tr.T)
		if !batches && slices.ContainsFunc(found, func(f monitor.Finding) bool { return f.Line != e.Line }) {
			tr.failf("line %d gives a finding of another", e.Line)
		}
		findings = append(findings, found...)
	}
	findings = append(findings, testkit.Must(m.CatchUp())(tr.T)...)
	last, whole, err := m.Close()
	if err != nil {
		tr.failf("%v", err)
	}
	return append(findings, last...), whole.Result.Verdict
}

// upTo returns the cases after so many lines, and which of them have ended.
func (tr trial) upTo(line int) (log []oracle.Case, hasEnded []bool) {
	log, hasEnded = make([]oracle.Case, len(tr.log)), make([]bool, len(tr.log))
	for _, e := range tr.stream[:line] {
		c, _ := strconv.Atoi(e.Case)
		hasEnded[c] = e.End
		if !e.End {
			log[c] = slices.Clip(tr.log[c][:len(log[c])+1])
		}
	}
	return log, hasEnded
}

// requireCertain tries the true continuation, none at all, and random ones.
func (tr trial) requireCertain(f monitor.Finding) {
	const futures = 12
	for future := range futures {
		log, hasEnded := tr.upTo(len(tr.stream))
		if future > 0 && f.Line > 0 {
			log, hasEnded = tr.upTo(f.Line)
		}
		for c := 0; future > 1 && f.Line > 0 && c < len(log); c++ {
			hour := tr.clocks[f.Line-1]
			for _, e := range tr.Log(tr.rule.Features, 1, 3)[0] {
				hour += 12 * tr.IntN(3)
				if tr.options.Clock != "" {
					e = atHour(e, hour)
				}
				if !hasEnded[c] {
					log[c] = append(log[c], e)
				}
			}
		}
		var tuple []oracle.Case
		for _, b := range f.Result.Assignment {
			c, _ := strconv.Atoi(f.Names[b.Indexes[0]])
			tuple = append(tuple, log[c])
			for _, e := range b.Events {
				if e.Line > 0 && tr.stream[e.Line-1].Letter != tr.rule.Word(tr.log[c])[e.Position-1] || f.Line > 0 && e.Line > f.Line {
					tr.failf("%+v is no event of case %d", e, c)
				}
			}
		}
		if !slices.Contains(f.Names, f.Case) || tr.rule.Accepts(log, tuple...) != (f.Result.Verdict == decide.Yes) {
			tr.failf("at line %d this is not certain, as %v shows:\n%v", f.Line, tuple, f)
		}
	}
}

// settling returns the cases in the tuples of the given ones that settle the leading variables.
func (tr trial) settling(cases []int) map[string]bool {
	exists, found := tr.rule.Prefix[0] == 'E', map[string]bool{}
	var extend func(tuple []int, words []oracle.Case)
	extend = func(tuple []int, words []oracle.Case) {
		if len(tuple) < len(tr.rule.Prefix) && tr.rule.Prefix[len(tuple)] == tr.rule.Prefix[0] {
			for _, c := range cases {
				extend(append(tuple, c), append(words, tr.log[c]))
			}
		} else if tr.rule.Accepts(tr.log, words...) == exists {
			for _, c := range tuple {
				found[strconv.Itoa(c)] = true
			}
		}
	}
	extend(nil, nil)
	return found
}

// requireTimely has what holds of cases that have ended be found by then.
func (tr trial) requireTimely(findings []monitor.Finding, line int) {
	var ended []int
	_, hasEnded := tr.upTo(line)
	for c := range hasEnded {
		if hasEnded[c] {
			ended = append(ended, c)
		}
	}
	isAll := tr.options.All && tr.rule.Prefix[0] == 'A'
	for name := range tr.settling(ended) {
		if !slices.ContainsFunc(findings, func(f monitor.Finding) bool { return 0 < f.Line && f.Line <= line && (f.Case == name || !isAll) }) {
			tr.failf("by line %d nothing is said of case %s", line, name)
		}
	}
}

func outline(findings []monitor.Finding) (lines []string) {
	for _, f := range findings {
		lines = append(lines, fmt.Sprint(f.Line, f.Seen, f.Case, f.Names, f.Open))
	}
	return lines
}

// check returns the number of findings that came before their cases had ended.
func (tr trial) check() (early int) {
	findings, verdict := tr.run(false)
	if (verdict == decide.Yes) != tr.rule.Accepts(tr.log) {
		tr.failf("the verdict is %v", verdict)
	}
	for _, f := range findings[:min(len(findings), 4)] {
		tr.requireCertain(f)
		early += min(len(f.Open), 1)
	}
	if batched, _ := tr.run(true); !slices.Equal(outline(batched), outline(findings)) {
		tr.failf("batches give %q, and single events %q", outline(batched), outline(findings))
	}
	if testkit.Must(rule.Open(testkit.Parse(tr.T, tr.rule.Text)))(tr.T).Events == nil {
		return early // on letters a variable that the broken part does not read has no finding
	}
	if !strings.Contains(tr.rule.Prefix, "AE") && !strings.Contains(tr.rule.Prefix, "EA") && tr.rule.AtLeast == 1 {
		tr.requireTimely(findings, len(tr.stream)-tr.IntN(len(tr.stream))/3)
	}
	if tr.options.All && tr.rule.Prefix[0] == 'A' {
		all := make([]int, len(tr.log))
		for c := range all {
			all[c] = c
		}
		involved := tr.settling(all)
		if len(findings) != len(involved) || slices.ContainsFunc(findings, func(f monitor.Finding) bool { return !involved[f.Case] }) {
			tr.failf("the findings are %q, and the violations have %v", outline(findings), involved)
		}
	}
	return early
}

func TestFindingsAboutEventsFollowTheDefinition(t *testing.T) {
	for _, size := range []struct {
		name                 string
		seeds, cases, events int
		prefixes             []string
	}{
		{name: "few cases", seeds: 500, cases: 4, events: 7, prefixes: []string{"A", "A", "E", "AA", "AA", "EE", "AAA", "AE", "EA"}},
		{name: "enough for the index", seeds: 20, cases: 30, events: 3, prefixes: []string{"AA"}},
	} {
		t.Run(size.name, func(t *testing.T) {
			early := 0
			testkit.Seeds(t, size.seeds, func(r oracle.Random) {
				features := oracle.Features{Views: r.IntN(2) == 0, AtLeast: true, TwoCounts: true, Wide: r.IntN(6) == 0}
				rule := r.EventRule(features, size.prefixes[r.IntN(len(size.prefixes))])
				for strings.Contains(rule.Text, fmt.Sprint("e", size.events+1)) {
					rule = r.EventRule(features, rule.Prefix)
				}
				early += newTrial(t, r, rule, r.Log(features, size.cases, 3)).check()
			})
			if early < size.seeds/3 {
				t.Errorf("only %d findings came before their cases had ended", early)
			}
		})
	}
}

const eventFields = "field act\nfield who\nfield t\nview calls = where act != ping\nview turns = changes who\n"

// eventsOf reads events such as "1:a,ann,5 1:.", whose lines count from 1.
func eventsOf(written string) (events []traces.Event) {
	for i, e := range script(written) {
		cells := append(strings.Split(e.letter, ","), "", "")
		events = append(events, traces.Event{Case: e.name, End: e.letter == end, Values: cells[:3], Line: i + 1})
	}
	return events
}

func TestFindingsAboutEventsComeWithTheEventThatSettlesThem(t *testing.T) {
	const deadline = "forall x\nformula all(e of x: e.act == ask -> any(f of x: e < f & f.act == reply & f.t <= e.t + 1h))"
	for _, c := range []struct {
		rule, clock, events string
		// cited are the lines that the evidence names. The last event settles it.
		cited []int
	}{
		{"forall x\nformula all(e f of x: e.act == a & f.act == b -> e.who != f.who)", "", "1:a,ann 2:b,ann 1:c,bob 1:b,ann", []int{1, 4}},
		{"forall x\nformula count(e of x: e.act == a) <= 1", "", "1:a 2:a 1:b 1:a", []int{1, 4}},
		{"forall x\nformula count(e of x: e.act == a) == 1", "", "1:a 1:a", []int{1, 2}},
		{"forall x\nformula count(e of x: e.act == a) >= 2", "", "1:a 1:.", []int{1}},
		{"forall x\nformula count(e of x: e.act == a) <= count(e of x: e.act == b)", "", "1:a 1:a 1:b 1:.", []int{1, 2, 3}},
		{"forall x y\nformula count(x) <= count(y) + 1", "", "1:a 1:. 2:a 2:a 2:a", []int{3, 4, 5, 1}},
		{"forall x\nformula count(e of x: e < first(f of x: f.act == b)) >= 2", "", "1:a 1:b", []int{1}},
		{"forall x\nformula all(e of x: e.act == b -> any(f of x: f < e & f.act == a))", "", "1:a 1:b 2:b", []int{3}},
		{"forall x\nformula first(e of x: e.act == a) < first(e of x: e.act == b)", "", "1:c 1:b", []int{2}},
		{"forall x\nformula G x.t <= first(x).t + 1h", "", "1:a,,10:00 1:a,,11:00 1:a,,11:01", []int{1, 3}},
		{"forall x\nformula G (x.act == b -> O x.act == a)", "", "1:a 1:b 2:c 2:b", []int{4}},
		{"forall x y\nformula G x.t <= y.t | F y.act == z", "", "1:a,,10:00 1:. 2:a,,10:01", []int{3, 1}},
		{"forall x y\nformula x@calls.who == y@calls.who W x@calls.act != y@calls.act", "", "1:ping 1:a,ann 2:ping 2:ping 2:a,bob", []int{2, 5}},
		{"forall x\nformula count(x@turns) <= 2", "", "1:a,ann 1:b,ann 1:a,bob 1:a,ann", []int{1, 3, 4}},
		{"forall x y\nformula F x@calls.act == a | y.act != b", "", "1:a 1:. 2:ping 2:. 3:b", []int{5}},
		{"forall x\nmatch ([x@calls.act == a] [x@calls.act == b])*", "", "1:a 1:ping 1:b 1:b", nil},
		{"forall x\nmatch ([x@calls.act == a] [x@calls.act == b])*", "", "1:a 1:ping 1:.", nil},
		{"exists x\nmatch . [x@calls.act == b] .*", "", "1:ping 1:a 1:b", nil},
		{"forall x y\npart p x\nformula G x.act == a\nend\nformula p -> count(y) < 2", "", "1:a 1:. 2:b 2:b", []int{3, 4}},
		{"exists>=2 x\nformula any(e of x: e.act == a)", "", "1:a 2:b 1:a 3:a", []int{4}},
		{deadline, "", "1:ask,,10:00 1:ping,,12:00 1:.", []int{1}},
		{deadline, "t", "1:ask,,10:00 2:ask,,10:30 1:reply,,11:00 3:ping,,11:30 3:ping,,11:31", []int{2}},
		{"forall x\nformula last(x).t - first(x).t <= 1h", "t", "1:a,,10:00 2:a,,11:30 1:a,,11:31", []int{1, 3}},
		{"forall x\nformula first(e of x: e.act == reply).t <= first(x).t + 1h", "t", "1:ask,,10:00 2:reply,,11:01", []int{1}},
	} {
		m := testkit.Must(monitor.New(t.Context(), testkit.Parse(t, eventFields+c.rule), monitor.Options{Clock: c.clock}))(t)
		events := eventsOf(c.events)
		var findings []monitor.Finding
		for _, e := range events {
			findings = append(findings, testkit.Must(m.Take(e))(t)...)
		}
		if len(findings) != 1 || findings[0].Line != len(events) {
			t.Errorf("%s\non %s gives %q", c.rule, c.events, outline(findings))
			continue
		}
		var cited []int
		for _, b := range findings[0].Result.Assignment {
			for _, e := range b.Events {
				cited = append(cited, e.Line)
			}
		}
		if !slices.Equal(slices.Compact(cited), c.cited) {
			t.Errorf("%s\non %s names the lines %v, want %v", c.rule, c.events, cited, c.cited)
		}
	}
}

// A rule without events is followed on letters until a value turns out to be a time.
func TestTheFirstTimeKeepsWhatWasReported(t *testing.T) {
	rule := testkit.Parse(t, eventFields+"forall x y\nformula G (x.act != z & !(x.t < y.t))")
	m := testkit.Must(monitor.New(t.Context(), rule, monitor.Options{All: true}))(t)
	var reported []string
	for _, e := range eventsOf("1:z 2:a 2:. 3:a 4:a 1:a 3:a,,10:00 4:a,,10:01 5:a") {
		for _, f := range testkit.Must(m.Take(e))(t) {
			reported = append(reported, fmt.Sprint(f.Case, "@", f.Line))
		}
	}
	last, whole, err := m.Close()
	if want := "[1@1 2@2 3@4 4@5 5@9]"; fmt.Sprint(reported) != want || len(last) > 0 || whole.Result.Verdict != decide.No || err != nil {
		t.Errorf("the findings are %v and %v, want %s; the error is %v", reported, outline(last), want, err)
	}
}

func TestABadTimeChangesNothing(t *testing.T) {
	rule := testkit.Parse(t, eventFields+"forall x\nformula last(x).t - first(x).t <= 1h")
	m := testkit.Must(monitor.New(t.Context(), rule, monitor.Options{Clock: "t"}))(t)
	testkit.Must(m.Take(eventsOf("1:a,,10:00")[0]))(t)
	for _, e := range eventsOf("2:a,,09:00 2:a 2:a,,soon 2:a,,5") {
		if _, err := m.Take(e); err == nil || m.Seen() != (monitor.Counts{Events: 1, Cases: 1, Open: 1}) {
			t.Errorf("%v gives the error %v, and the counts %v", e.Values, err, m.Seen())
		}
	}
	if _, whole, err := m.Close(); err != nil || whole.Result.Verdict != decide.Yes {
		t.Errorf("the verdict is %v, with the error %v", whole.Result.Verdict, err)
	}
}

// The limit on work is a small multiple of the events, and far below their square.
func TestAnEventDoesNotCostAPassOverTheLog(t *testing.T) {
	const cases, workPerEvent = 1000, 1 << 14
	for _, rule := range []string{
		"forall x\nformula all(e < f of x: e.who != f.who)",
		"forall x y\nformula all(e of x, f of y: e.act == f.act & e.t <= f.t & f.t <= e.t + 0.5 -> e.who == f.who)",
		"forall x y\nformula G x@calls.who == y@calls.who -> last(x).t <= last(y).t",
	} {
		ctx := limit.With(t.Context(), limit.Settings{Work: 3 * cases * workPerEvent})
		m := testkit.Must(monitor.New(ctx, testkit.Parse(t, eventFields+rule), monitor.Options{}))(t)
		for c := range cases {
			for _, e := range eventsOf(fmt.Sprintf("%[1]d:a,u%[1]d,%[1]d %[1]d:b,v%[1]d,%[1]d %[1]d:.", c)) {
				if found := slices.Concat(testkit.Must(m.Take(e))(t), testkit.Must(m.CatchUp())(t)); len(found) > 0 {
					t.Fatalf("%s gives %v", rule, found)
				}
			}
		}
	}
}
