package evidence

import (
	"cmp"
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

	table := Table{Fields: fieldsOf(result.Assignment), Events: true, Loop: result.LoopStart, Width: r.Width, abridge: true}
	for _, binding := range result.Assignment {
		table.Entries = append(table.Entries, Entry{Name: text.QuoteIfNeeded(binding.Variable), Word: spellStates(binding.States, table.Fields)})
	}
	if !r.hasViews() {
		table.Mark = result.SettledAt
	}
	fmt.Fprint(page, table)
	r.writeViews(page, table)
}

func (r Report) hasViews() bool {
	return slices.ContainsFunc(r.Result.Assignment, func(b decide.Binding) bool { return b.View != "" })
}

// writeViews shows the words of a check once more, as the rule reads them.
func (r Report) writeViews(page *strings.Builder, whole Table) {
	hasEvents := func(b decide.Binding) bool { return len(b.Events) > 0 }
	if !r.hasViews() || r.Result.SettledAt == 0 && !slices.ContainsFunc(r.Result.Assignment, hasEvents) {
		return
	}
	viewed := Table{Fields: whole.Fields, Events: whole.Events, Mark: r.Result.SettledAt, Width: whole.Width, abridge: true}
	for i, binding := range r.Result.Assignment {
		entry, word := Entry{Name: cmp.Or(binding.View, whole.Entries[i].Name)}, whole.Entries[i].Word
		for _, e := range binding.Events {
			if 1 <= e.Position && e.Position <= len(word) {
				entry.Word = append(entry.Word, word[e.Position-1])
			}
		}
		viewed.Entries = append(viewed.Entries, entry)
	}
	r.say(page, "their views start like this:")
	fmt.Fprint(page, viewed)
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
