// Package evidence shows the results of the package decide as the command line
// does, so that a failing test or a service's log can say why. The text is for
// people, and may change between releases.
package evidence

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

// Report is a result with what it takes to show it. Only Result is required.
type Report struct {
	Result decide.Result
	// Property is the NFH that Member or Check was asked about. With it, letters
	// get a column for each field. For Member, those that it does not read are
	// left out.
	Property *nfh.NFH
	// Names say where each word given to Member came from, as those of a
	// traces.Set do. With them, long words are cut to the part that matters.
	Names []string
	// Claim is the line above a witness. The default is "witness:".
	Claim string
	// Width is that of [Table].
	Width int
}

// String returns the verdict, the evidence and the notes, each on its own lines.
func (r Report) String() string {
	var page strings.Builder
	fmt.Fprintln(&page, r.Result.Verdict)
	if err := r.WriteEvidence(context.Background(), &page); err != nil {
		fmt.Fprintln(&page, "the evidence cannot be shown:", err)
	}
	for _, note := range r.Result.Notes {
		fmt.Fprintln(&page, "note:", text.Printable(note.Message))
	}
	return page.String()
}

// WriteEvidence prints what stands between the verdict and the notes.
func (r Report) WriteEvidence(ctx context.Context, w io.Writer) error {
	if w == nil {
		return text.Errorf(text.Invalid, "there is nothing to write to")
	}
	var page strings.Builder
	if r.Result.Reason != "" {
		r.say(&page, r.Result.Reason)
	}
	err := r.writeWords(ctx, &page)
	if err == nil && !r.hasViews() {
		err = r.writeEvents(ctx, &page)
	}
	if err != nil {
		return err
	}
	r.writeCore(&page)
	if r.Result.ViolationCount != nil && r.Result.Verdict == decide.No {
		r.writeViolations(&page)
	}
	_, err = io.WriteString(w, page.String())
	return err
}

func (r Report) writeWords(ctx context.Context, page *strings.Builder) error {
	claim := cmp.Or(r.Claim, "witness:")
	table := Table{Mark: r.Result.RejectedAt, Elide: r.Names != nil, Width: r.Width}
	switch {
	case r.Result.Runs != "" && r.Result.Witness == nil:
		r.writeRuns(page)
		return nil
	case r.Result.WitnessLanguage != nil:
		r.say(page, claim)
		return syntax.Write(ctx, page, r.Result.WitnessLanguage)
	case r.Result.Witness != nil:
		if r.Result.LoopStart > 0 {
			table.Loop, table.abridge = r.Result.LoopStart, true
			claim = cmp.Or(r.Claim, fmt.Sprintf("witness, whose words repeat from position %d:", table.Loop))
		}
		for i, word := range r.Result.Witness {
			table.Entries = append(table.Entries, Entry{Name: strconv.Itoa(i + 1), Word: word})
		}
	case r.Result.Assignment != nil:
		claim = r.assignmentClaim()
		for _, binding := range r.Result.Assignment {
			table.Entries = append(table.Entries, r.entry(binding, 1))
		}
	default:
		return nil
	}
	isLog := len(r.Result.Assignment) > 0 && r.Result.Assignment[0].Indexes != nil
	err := table.spellFor(ctx, r.Property, isLog)
	r.say(page, claim)
	if r.showsOnlyEvents() {
		for _, entry := range table.Entries {
			r.say(page, indent+entry.label()+", of "+text.Count(len(entry.Word), "event"))
		}
		return err
	}
	page.WriteString(table.String())
	r.writeViews(page, table)
	return err
}

// say writes a sentence, on one line unless there is a Width.
func (r Report) say(page *strings.Builder, sentence string) {
	if r.Width > 0 {
		sentence = strings.Join(flow(strings.Split(sentence, " "), " ", max(r.Width, leastWidth)), "\n")
	}
	fmt.Fprintln(page, sentence)
}

func (r Report) assignmentClaim() string {
	length := 0
	for _, binding := range r.Result.Assignment {
		length = max(length, len(binding.Word))
	}
	switch at := r.Result.RejectedAt; {
	case r.Result.Verdict == decide.Yes:
		return "satisfied by:"
	case at > length:
		return "violated by these words, once they end:"
	case at > 0:
		return fmt.Sprintf("violated by these words, for certain at position %d:", at)
	}
	return "violated by these words:"
}

// entry names a variable, and at most so many of the places that hold its word.
func (r Report) entry(binding decide.Binding, most int) Entry {
	var names []string
	for _, i := range binding.Indexes {
		if 0 <= i && i < len(r.Names) {
			names = append(names, r.Names[i])
		}
	}
	source := strings.Join(names[:min(len(names), most)], ", ")
	if len(names) > most {
		source += fmt.Sprintf(" (+%d)", len(names)-most)
	}
	return Entry{Name: text.QuoteIfNeeded(binding.Variable), Source: source, Word: binding.Word}
}

func (r Report) writeViolations(page *strings.Builder) {
	// mostSources keeps a word that a thousand cases share to one line.
	const mostSources = 10
	count, listed := r.Result.ViolationCount, len(r.Result.Violations)
	noun, cut := "assignments", ""
	if count.Cmp(big.NewInt(1)) == 0 {
		noun = "assignment"
	}
	if count.Cmp(big.NewInt(int64(listed))) > 0 {
		cut = fmt.Sprintf(", of which %d are listed (--max-listed)", listed)
	}
	if involved := len(r.Result.Involved); involved > 0 && r.Names != nil {
		fmt.Fprintf(page, "cases involved: %d of %d\n", involved, len(r.Names))
	} else if involved > 0 {
		fmt.Fprintf(page, "cases involved: %d\n", involved)
	}
	r.say(page, fmt.Sprintf("%v violating %s of distinct words%s:", count, noun, cut))
	for _, violation := range r.Result.Violations {
		labels := make([]string, len(violation))
		for i, binding := range violation {
			labels[i] = r.entry(binding, mostSources).label() + linesOf(binding)
		}
		room := roomIn(r.Width) - len(indent)
		lines := flow(strings.Split(strings.Join(labels, "; "), " "), " ", room)
		fmt.Fprintln(page, indent+strings.Join(lines, "\n"+indent+indent))
	}
}

func (r Report) writeCore(page *strings.Builder) {
	switch len(r.Result.Core) {
	case 0:
		return
	case 1:
		r.say(page, "this conjunct alone cannot hold:")
	default:
		r.say(page, fmt.Sprintf("these %d conjuncts cannot hold together:", len(r.Result.Core)))
	}
	for _, c := range r.Result.Core {
		fmt.Fprintf(page, "%sline %d, column %d: %s\n", indent, c.Line, c.Column, text.Printable(c.Text))
	}
}
