package bench

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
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

// Table writes aligned text.
func (r Report) Table(w io.Writer) error {
	var table strings.Builder
	out := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	fmt.Fprint(out, "problem\tanswer")
	for _, tool := range r.Tools {
		if fmt.Fprintf(out, "\t%s\tMiB", tool); tool != Symbolic {
			fmt.Fprint(out, "\tratio")
		}
	}
	for _, row := range r.Rows {
		if fmt.Fprint(out, "\n", text.Printable(row.Problem)); row.Size > 0 {
			fmt.Fprint(out, " ", row.Size)
		}
		fmt.Fprint(out, "\t", cmp.Or(row.Answer, "-"))
		for _, tool := range r.Tools {
			m := row.Tools[tool]
			cells := [3]string{cmp.Or(string(m.Status), "-")}
			if m.Status == OK {
				cells[0] = duration(m.Seconds)
			}
			if m.Status == OK && m.Bytes > 0 {
				cells[1] = strconv.FormatInt((m.Bytes+1<<19)>>20, 10)
			}
			if m.Ratio > 0 {
				cells[2] = rounded(m.Ratio) + "×"
			}
			if fmt.Fprintf(out, "\t%s\t%s", cells[0], cells[1]); tool != Symbolic {
				fmt.Fprint(out, "\t", cells[2])
			}
		}
	}
	out.Flush()
	for line := range strings.Lines(table.String()) {
		if _, err := fmt.Fprintln(w, strings.TrimRight(line, " \n")); err != nil {
			return err
		}
	}
	return nil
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
	number := func(x float64) string {
		if x == 0 {
			return ""
		}
		return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 6, 64), "0"), ".")
	}
	for _, row := range r.Rows {
		name := text.Printable(row.Problem)
		if strings.IndexAny(name, "=+-@") == 0 {
			name = "'" + name // or a spreadsheet would run it as a formula
		}
		for _, tool := range r.Tools {
			if m, ran := row.Tools[tool]; ran {
				records = append(records, []string{
					name, number(float64(row.Size)), row.Answer, string(tool), string(m.Status), number(m.Seconds), number(float64(m.Bytes)), number(m.Ratio),
				})
			}
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}
