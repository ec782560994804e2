package decide

import (
	"fmt"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// String returns the verdict, and then a line for each thing that r has to say.
// The package decide/evidence lays the words out as the command line does.
func (r Result) String() string {
	lines := []string{r.Verdict.String()}
	add := func(format string, args ...any) { lines = append(lines, text.Printable(fmt.Sprintf(format, args...))) }
	if r.Reason != "" {
		add("%s", r.Reason)
	}
	for _, word := range r.Witness {
		add("witness word: %s", wordString(word))
	}
	if r.WitnessLanguage != nil {
		lines = append(lines, "witness language:", r.WitnessLanguage.String())
	}
	if r.AcceptedBy != 0 {
		add("accepted only by operand %d", r.AcceptedBy)
	}
	for _, binding := range r.Assignment {
		add("%s = %s", text.QuoteIfNeeded(binding.Variable), wordString(binding.Word))
	}
	if r.LoopStart != 0 {
		add("after their last letter, the words repeat from position %d", r.LoopStart)
	}
	for _, c := range r.Core {
		add("conflicting conjunct at %d:%d: %s", c.Line, c.Column, c.Text)
	}
	if r.RejectedAt != 0 {
		add("rejected at position %d", r.RejectedAt)
	}
	if r.ViolationCount != nil {
		add("violating assignments: %v", r.ViolationCount)
	}
	for _, note := range r.Notes {
		add("note: %s", note.Message)
	}
	return strings.Join(lines, "\n")
}

func wordString(word nfh.Word) string {
	if len(word) == 0 {
		return "eps"
	}
	letters := make([]string, len(word))
	for i, letter := range word {
		letters[i] = letter
		if !strings.HasPrefix(letter, "{") {
			letters[i] = text.QuoteIfNeeded(letter)
		}
	}
	return strings.Join(letters, " ")
}
