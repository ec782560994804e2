package traces

import (
	"slices"
	"strconv"

	"github.com/symnfh/symnfh/internal/text"
)

// Summary says what was read, so that a file that was misread can be noticed.
type Summary struct {
	// Format is the one that the content turned out to have. It is "mixed" in the
	// sum of files that differ.
	Format Format
	// Events counts the letters that were kept, and Cases the words, with any repetition.
	Events, Cases int
	// CaseColumns are the columns that grouped the events, as the file spells them.
	// There are none if the file groups its events itself.
	CaseColumns []string
}

const mixed Format = "mixed"

var formatDescriptions = map[Format]string{
	Words: "a list of words", JSON: "JSON", JSONL: "JSON lines", CSV: "a table", TSV: "a table",
	XES: "XES", RVHyper: "RVHyper's traces", Logfmt: "logfmt", Zeek: "a table with a line #fields",
	Boxed: "a boxed table", Records: "records with a line for each column", mixed: "files of several formats",
}

// Plus returns the summary of two inputs together. The zero Summary adds nothing.
func (s Summary) Plus(other Summary) Summary {
	if s.Format == "" {
		s.Format = other.Format
	} else if other.Format != "" && other.Format != s.Format {
		s.Format = mixed
	}
	s.Events += other.Events
	s.Cases += other.Cases
	for _, column := range other.CaseColumns {
		if !slices.Contains(s.CaseColumns, column) {
			s.CaseColumns = append(slices.Clip(s.CaseColumns), column)
		}
	}
	return s
}

// String gives a phrase such as "6 events of 3 cases from a table, by the column session".
func (s Summary) String() string {
	const mostListed = 10
	phrase := inThousands(s.Events, "event") + " of " + inThousands(s.Cases, "case")
	if description := formatDescriptions[s.Format]; description != "" {
		phrase += " from " + description
	}
	switch len(s.CaseColumns) {
	case 0:
		return phrase
	case 1:
		return phrase + ", by the column " + text.QuoteIfNeeded(s.CaseColumns[0])
	}
	return phrase + ", by the columns " + text.List(s.CaseColumns, mostListed)
}

func inThousands(n int, noun string) string {
	counted := text.Count(n, noun)
	for at := len(strconv.Itoa(n)) - 3; n > 0 && at > 0; at -= 3 {
		counted = counted[:at] + "," + counted[at:]
	}
	return counted
}

func (r *reader) summary(events int) Summary {
	return Summary{Format: r.found, Events: events, Cases: r.words, CaseColumns: slices.Clone(r.caseColumns)}
}

// groupedBy takes the column of each want, of which a key that no event has had yet is empty.
func (r *reader) groupedBy(columns []string) {
	for _, column := range r.wanted.cases.cells(columns) {
		if column != "" && !slices.Contains(r.caseColumns, column) {
			r.caseColumns = append(r.caseColumns, column)
		}
	}
}
