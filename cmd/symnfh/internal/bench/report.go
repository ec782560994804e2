package bench

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/symnfh/symnfh/internal/text"
)

// Report is a whole run.
type Report struct {
	Tools []Tool `json:"tools"`
	Rows  []Row  `json:"rows"`
}

// Wrong counts the wrong answers.
func (r Report) Wrong() (n int) {
	for _, row := range r.Rows {
		for _, m := range row.Tools {
			if m.Status == Wrong {
				n++
			}
		}
	}
	return n
}

// recordedTools lists the tools for which some row has a recorded time.
func (r Report) recordedTools() []string {
	tools := map[string]Recording{}
	for _, row := range r.Rows {
		maps.Copy(tools, row.Recorded)
	}
	return slices.Sorted(maps.Keys(tools))
}

// Table writes aligned text.
func (r Report) Table(w io.Writer) error {
	var table strings.Builder
	out := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	recorded := r.recordedTools()
	header := []string{"problem", "answer"}
	for _, tool := range r.Tools {
		header = append(header, string(tool), "MiB")
		if tool != Symbolic {
			header = append(header, "ratio")
		}
	}
	for _, tool := range recorded {
		header = append(header, text.Printable(tool)+" (recorded)")
	}
	fmt.Fprintln(out, strings.Join(header, "\t"))
	for _, row := range r.Rows {
		line := []string{text.Printable(row.title()), cmp.Or(row.Answer, "-")}
		for _, tool := range r.Tools {
			line = append(line, row.Tools[tool].cells(tool)...)
		}
		for _, tool := range recorded {
			line = append(line, row.recordedCell(tool))
		}
		fmt.Fprintln(out, strings.Join(line, "\t"))
	}
	out.Flush()
	for line := range strings.Lines(table.String()) {
		if _, err := fmt.Fprintln(w, strings.TrimRight(line, " \n")); err != nil {
			return err
		}
	}
	return nil
}

func (m Measurement) cells(tool Tool) []string {
	time, memory, ratio := cmp.Or(string(m.Status), "-"), "", ""
	if m.Status == OK {
		time = duration(m.Seconds)
	}
	if m.Status == OK && m.Bytes > 0 {
		memory = strconv.FormatInt((m.Bytes+1<<19)>>20, 10)
	}
	if m.Ratio > 0 {
		ratio = rounded(m.Ratio) + "×"
	}
	if tool == Symbolic {
		return []string{time, memory}
	}
	return []string{time, memory, ratio}
}

func (row Row) recordedCell(tool string) string {
	recording, has := row.Recorded[tool]
	switch {
	case !has:
		return "-"
	case recording.Timeout:
		return "over " + duration(recording.Seconds)
	}
	return duration(recording.Seconds)
}

func duration(seconds float64) string {
	if seconds < 1 {
		return rounded(1000*seconds) + " ms"
	}
	return rounded(seconds) + " s"
}

func rounded(x float64) string {
	if x < 10 {
		return strconv.FormatFloat(x, 'f', 1, 64)
	}
	return strconv.FormatFloat(x, 'f', 0, 64)
}

// CSV writes a line for each problem and tool.
func (r Report) CSV(w io.Writer) error {
	records := [][]string{{"problem", "size", "answer", "tool", "status", "seconds", "peak_bytes", "ratio"}}
	for _, row := range r.Rows {
		add := func(tool string, m Measurement) {
			records = append(records, []string{
				csvText(row.Problem), csvNumber(float64(row.Size)), row.Answer, csvText(tool), string(m.Status),
				csvNumber(m.Seconds), csvNumber(float64(m.Bytes)), csvNumber(m.Ratio),
			})
		}
		for _, tool := range r.Tools {
			if m, ran := row.Tools[tool]; ran {
				add(string(tool), m)
			}
		}
		for _, tool := range slices.Sorted(maps.Keys(row.Recorded)) {
			m := Measurement{Status: OK, Seconds: row.Recorded[tool].Seconds}
			if row.Recorded[tool].Timeout {
				m.Status = Timeout
			}
			add(tool+" (recorded)", m)
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

// csvText keeps a spreadsheet from running a name as a formula.
func csvText(name string) string {
	name = text.Printable(name)
	if strings.IndexAny(name, "=+-@") == 0 {
		return "'" + name
	}
	return name
}

func csvNumber(x float64) string {
	if x == 0 {
		return ""
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 6, 64), "0"), ".")
}
