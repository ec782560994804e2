package monitor_test

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/monitor"
	"github.com/symnfh/symnfh/nfh/traces"
)

const determinism = "field input\nfield output\nforall x y\nformula (x.output == y.output) W (x.input != y.input)"

// interleavedLog runs a deterministic machine on inputs that each repeat the start
// of an earlier one, and shuffles the events of all the cases.
func interleavedLog(cases int) string {
	const events = 50
	random := rand.New(rand.NewPCG(1, 0))
	inputs, turns := make([][events]uint32, cases), make([]int, 0, cases*events)
	for c := range inputs {
		shared := 0
		if c > 0 {
			inputs[c], shared = inputs[random.IntN(c)], random.IntN(events)
		}
		for i := range events {
			if i >= shared {
				inputs[c][i] = random.Uint32N(4)
			}
			turns = append(turns, c)
		}
	}
	random.Shuffle(len(turns), func(i, j int) { turns[i], turns[j] = turns[j], turns[i] })
	var log strings.Builder
	log.WriteString("case,input,output\n")
	done, states := make([]int, cases), make([]uint32, cases)
	for _, c := range turns {
		input := inputs[c][done[c]]
		done[c], states[c] = done[c]+1, (states[c]+input+1)*2654435761
		fmt.Fprintf(&log, "c%d,i%d,o%d\n", c, input, states[c]>>30)
	}
	return log.String()
}

// Both read the same table, as the commands do.
func BenchmarkAgainstMember(b *testing.B) {
	a := testkit.Parse(b, determinism)
	for _, cases := range []int{2000, 20_000} {
		log := interleavedLog(cases)
		b.Run("member/"+strconv.Itoa(cases), func(b *testing.B) {
			for b.Loop() {
				set := testkit.Must(traces.Read("log.csv", strings.NewReader(log), a, traces.Options{}))(b)
				if r := testkit.Must(decide.Member(b.Context(), a, set.Words))(b); r.Verdict != decide.Yes {
					b.Fatal(r)
				}
			}
		})
		b.Run("monitor/"+strconv.Itoa(cases), func(b *testing.B) {
			for b.Loop() {
				m := testkit.Must(monitor.New(b.Context(), a, monitor.Options{}))(b)
				stream := testkit.Must(traces.NewStream("log.csv", strings.NewReader(log), a, traces.Options{}))(b)
				err := stream.Each(func(e traces.Event) bool {
					found, err := m.Event(e.Case, e.Letter)
					return found == nil && err == nil
				})
				if _, whole, _ := m.Close(); err != nil || whole.Result.Verdict != decide.Yes {
					b.Fatal(whole, err)
				}
			}
		})
	}
}

// The log has no violation, so that all of it is read.
func BenchmarkEventsAgainstMember(b *testing.B) {
	const cases, events, clerks = 2000, 20, 50
	var log strings.Builder
	log.WriteString("case,who,time\n")
	for i := range cases * events {
		fmt.Fprintf(&log, "c%d,u%d,%s\n", i%cases, i%clerks, time.Unix(int64(i), 0).UTC().Format(time.RFC3339))
	}
	a := testkit.Parse(b, `field case
		field who
		field time
		forall x y
		formula all(e of x, f of y: e.who == f.who & e.time <= f.time <= e.time + 20ms -> e.case == f.case)`)
	b.Run("member", func(b *testing.B) {
		for b.Loop() {
			set := testkit.Must(traces.Load("log.csv", strings.NewReader(log.String()), a, traces.Options{}))(b)
			testkit.Must(decide.MemberOfLog(b.Context(), a, set.Log))(b)
		}
	})
	for _, batches := range []bool{true, false} {
		b.Run(fmt.Sprint("monitor/batches=", batches), func(b *testing.B) {
			for b.Loop() {
				m := testkit.Must(monitor.New(b.Context(), a, monitor.Options{Batches: batches}))(b)
				stream := testkit.Must(traces.NewStream("log.csv", strings.NewReader(log.String()), a, traces.Options{}))(b)
				err := stream.Each(func(e traces.Event) bool { return testkit.Must(m.Take(e))(b) == nil })
				if _, whole, _ := m.Close(); err != nil || whole.Result.Verdict != decide.Yes {
					b.Fatal(whole, err)
				}
			}
		})
	}
}
