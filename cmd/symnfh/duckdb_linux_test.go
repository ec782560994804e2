package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/symnfh/symnfh/internal/testkit"
)

// writeLoans writes a log of 2.6 million events in 130,000 cases. Each has a clerk, and a
// time to the millisecond.
func writeLoans(b *testing.B, path string) {
	const cases, casesPerTeam, teamSize = 130_000, 13_000, 68
	acts := strings.Fields(`A_ACCEPTED A_APPROVED A_DECLINED O_CREATED O_SENT O_SENT_BACK O_CANCELLED O_ACCEPTED
		W_CALL W_CALL W_CALL W_CALL W_CHECK W_CHECK W_CHECK W_CHECK W_COMPLETE W_COMPLETE W_COMPLETE W_COMPLETE`)
	file := testkit.Must(os.Create(path))(b)
	out, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
	fmt.Fprintln(out, "case,step,act,who,time")
	for c := range cases {
		at := time.Date(2012, 1, 1, 0, 0, 0, 0, time.UTC).Add(time.Duration(c) * 20 * time.Minute)
		for step := range 3 + random.IntN(35) {
			at = at.Add(time.Duration(random.Int64N(int64(24 * time.Hour))))
			fmt.Fprintf(out, "c%d,%d,%s,u%d-%d,%s\n",
				c, step, acts[random.IntN(len(acts))], c/casesPerTeam, random.IntN(teamSize), at.Format("2006-01-02T15:04:05.000Z"))
		}
	}
	if err := out.Flush(); err != nil || file.Close() != nil {
		b.Fatal("the log cannot be written", err)
	}
}

// measure runs a program, and returns its output, its CPU seconds and its peak in MiB.
func measure(b *testing.B, folder, program string, args ...string) (output string, seconds, mebibytes float64) {
	command := exec.Command(program, args...)
	command.Dir = folder
	printed, err := command.Output()
	if command.ProcessState == nil || command.ProcessState.ExitCode() > 1 {
		b.Fatal(program, args, err)
	}
	state := command.ProcessState
	return string(printed), (state.UserTime() + state.SystemTime()).Seconds(), float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}

// BenchmarkAgainstDuckDB gives the CPU time and the peak memory of member, beside those of
// DuckDB on one thread. A rule without a query is set against loading the file alone.
func BenchmarkAgainstDuckDB(b *testing.B) {
	duckdb, err := exec.LookPath("duckdb")
	if err != nil {
		b.Skip("duckdb is not installed")
	}
	folder := b.TempDir()
	program := filepath.Join(folder, "symnfh")
	testkit.Must(exec.Command("go", "build", "-o", program, ".").Output())(b)
	writeLoans(b, filepath.Join(folder, "log.csv"))
	for _, path := range testkit.Must(filepath.Glob("../../testdata/audit/*.nfh"))(b) {
		b.Run(strings.TrimSuffix(filepath.Base(path), ".nfh"), func(b *testing.B) {
			rule := testkit.Must(filepath.Abs(path))(b)
			query, _ := os.ReadFile(strings.TrimSuffix(path, ".nfh") + ".sql")
			for b.Loop() {
				answer, seconds, memory := measure(b, folder, program, "member", "--all", "--json", rule, "log.csv")
				count, theirSeconds, theirMemory := measure(b, folder, duckdb, "-csv", "-noheader", "-c",
					"SET threads=1; CREATE TABLE log AS FROM 'log.csv'; "+string(query))
				if query != nil && !strings.Contains(answer, `"case_count":`+strings.TrimSpace(count)+",") {
					b.Fatalf("DuckDB counts %s cases, and member does not", count)
				}
				b.ReportMetric(seconds, "cpu-s")
				b.ReportMetric(theirSeconds, "duckdb-cpu-s")
				b.ReportMetric(memory, "MiB")
				b.ReportMetric(theirMemory, "duckdb-MiB")
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}
