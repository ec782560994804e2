package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh/traces"
)

// writeLoans writes copies of the loan log as a table. Each is 200 days after the one before,
// and has its own cases and clerks.
func writeLoans(t testing.TB, path string, copies int) {
	source := testkit.Must(os.Open(testkit.Corpus(t, "logs", "bpic2012.xes.gz")))(t)
	defer source.Close()
	set := testkit.Must(traces.Load(source.Name(), source, testkit.Parse(t, "field act\nfield who\nfield time\nforall x\nformula true"),
		traces.Options{Columns: map[string]string{"who": "org:resource", "time": "time:timestamp"}}))(t)
	log := eventlog.Open(set.Log)
	acts, clerks, times := log.Column("act"), log.Column("who"), log.Column("time")
	file := testkit.Must(os.Create(path))(t)
	out := bufio.NewWriter(file)
	fmt.Fprintln(out, "case,step,act,who,time")
	for copy := range copies {
		for e := range int32(log.Events()) {
			clerk := fmt.Sprintf("u%d-%s", copy, clerks.Text(e))
			if clerks.Text(e) == "" || clerks.Text(e) == "112" {
				clerk = "system"
			}
			at := testkit.Must(time.Parse(time.RFC3339, times.Text(e)))(t).UTC().AddDate(0, 0, 200*copy)
			fmt.Fprintf(out, "c%d-%s,%d,%s,%s,%s\n", copy, set.Names[log.CaseOf()[e]], e, acts.Text(e), clerk, at.Format("2006-01-02T15:04:05.000Z"))
		}
	}
	if err := errors.Join(out.Flush(), file.Close()); err != nil {
		t.Fatal(err)
	}
}

func auditRules(t testing.TB) map[string]string {
	paths := map[string]string{}
	for _, path := range testkit.Must(filepath.Glob(filepath.Join(root, "testdata", "audit", "*.nfh")))(t) {
		paths[strings.TrimSuffix(filepath.Base(path), ".nfh")] = testkit.Must(filepath.Abs(path))(t)
	}
	return paths
}

// The counts are those that DuckDB gives for the query beside each rule.
func TestAuditRulesOnTheLoanLog(t *testing.T) {
	folder := t.TempDir()
	writeLoans(t, filepath.Join(folder, "log.csv"), 1)
	want := map[string]int{
		"four-eyes": 50, "deadline": 1947, "rework": 109, "precedence": 801, "queue": 207, "two-places": 692, "same-route": 844,
		"anonymity": 2850, "no-copies": 0, "second-opinion": 216, "experience": 179, "mutual-approval": 53, "bursts": 1549,
	}
	for name, path := range auditRules(t) {
		answer, _, _ := measure(t, folder, "symnfh", "member", "--all", "--json", "--max-listed", "1", path, "log.csv")
		if !strings.Contains(answer, fmt.Sprintf(`"case_count":%d,`, want[name])) {
			t.Errorf("%s: want %d cases, got\n%s", name, want[name], answer)
		}
	}
}

// measure runs a program, and returns its output, its CPU seconds and its peak in MiB. Linux
// never reports a peak below that of the parent.
func measure(t testing.TB, folder, program string, args ...string) (output string, seconds, mebibytes float64) {
	command := exec.Command(program, args...)
	command.Dir = folder
	printed, err := command.Output()
	if command.ProcessState == nil || command.ProcessState.ExitCode() > 1 {
		t.Fatal(program, args, err)
	}
	state := command.ProcessState
	return string(printed), (state.UserTime() + state.SystemTime()).Seconds(), float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}

// BenchmarkAgainstDuckDB gives the CPU time and the peak memory of member on 10 copies of the
// loan log, beside those of DuckDB on one thread, and how many times longer 40 copies take.
// A rule without a query is set against loading the file alone.
func BenchmarkAgainstDuckDB(b *testing.B) {
	duckdb, err := exec.LookPath("duckdb")
	if err != nil {
		b.Skip("duckdb is not installed")
	}
	folder := b.TempDir()
	writeLoans(b, filepath.Join(folder, "log.csv"), 10)
	writeLoans(b, filepath.Join(folder, "large.csv"), 40)
	program := filepath.Join(folder, "symnfh")
	testkit.Must(exec.Command("go", "build", "-o", program, ".").Output())(b)
	rules := auditRules(b)
	for _, name := range slices.Sorted(maps.Keys(rules)) {
		b.Run(name, func(b *testing.B) {
			query, _ := os.ReadFile(strings.TrimSuffix(rules[name], ".nfh") + ".sql")
			least := map[string]float64{} // of all rounds, since other programs can only add
			record := func(unit string, value float64) { least[unit] = min(cmp.Or(least[unit], value), value) }
			for b.Loop() {
				answer, seconds, memory := measure(b, folder, program, "member", "--all", "--json", rules[name], "log.csv")
				count, theirSeconds, theirMemory := measure(b, folder, duckdb, "-csv", "-noheader", "-c",
					"SET threads=1; CREATE TABLE log AS FROM 'log.csv'; "+string(query))
				if query != nil && !strings.Contains(answer, `"case_count":`+strings.TrimSpace(count)+",") {
					b.Fatalf("DuckDB counts %s cases, and member does not", count)
				}
				_, longer, _ := measure(b, folder, program, "member", "--all", "--json", rules[name], "large.csv")
				record("cpu-s", seconds)
				record("MiB", memory)
				record("duckdb-cpu-s", theirSeconds)
				record("duckdb-MiB", theirMemory)
				record("x40/x10", longer)
			}
			least["x40/x10"] /= least["cpu-s"]
			for unit, value := range least {
				b.ReportMetric(value, unit)
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}
