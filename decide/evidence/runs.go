package evidence

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// absent stands for a field that only the model of another variable has.
const absent = "-"

// writeRuns says how the models were read, and shows their runs side by side.
func (r Report) writeRuns(page *strings.Builder) {
	result := r.Result
	if result.Assignment == nil {
		fmt.Fprintf(page, "read on %s runs\n", result.Runs)
		return
	}
	claim, ending := "violated", ""
	if result.Verdict == decide.Yes {
		claim = "satisfied"
	}
	if result.LoopStart > 0 {
		ending = fmt.Sprintf(", which repeat from position %d", result.LoopStart)
	} else if result.Runs == decide.InfiniteRuns {
		ending = ", of which this is the start"
	}
	fmt.Fprintf(page, "%s by these %s runs%s:\n", claim, result.Runs, ending)

	table := Table{Fields: fieldsOf(result.Assignment), Events: true, Mark: result.SettledAt, Loop: result.LoopStart, Width: r.Width, abridge: true}
	for _, binding := range result.Assignment {
		table.Entries = append(table.Entries, Entry{Name: text.QuoteIfNeeded(binding.Variable), Word: spellStates(binding.States, table.Fields)})
	}
	fmt.Fprint(page, table)
}

func fieldsOf(assignment decide.Assignment) (fields []string) {
	for _, binding := range assignment {
		for _, letter := range slices.Compact(slices.Clone(binding.Word)) {
			parts, _ := alphabet.SplitLetter(letter) // a letter that has no parts adds none
			for _, part := range parts {
				if !slices.Contains(fields, part.Field) {
					fields = append(fields, part.Field)
				}
			}
		}
	}
	return fields
}

func spellStates(states []map[string]string, fields []string) (word nfh.Word) {
	for _, state := range states {
		parts := make([]string, len(fields))
		for i, field := range fields {
			value, present := state[field]
			if !present {
				value = absent
			}
			parts[i] = text.QuoteIfNeeded(field) + "=" + text.QuoteIfNeeded(value)
		}
		word = append(word, "{"+strings.Join(parts, ", ")+"}")
	}
	return word
}
