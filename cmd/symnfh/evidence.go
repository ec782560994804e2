package main

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/text"
)

// write prints the verdict and its evidence for people. Errors stay in w, which is buffered.
func (a answer) write(w io.Writer, onTerminal bool) error {
	fmt.Fprintln(w, colouredVerdict(a.Verdict.String(), onTerminal))
	if a.Reason != "" {
		fmt.Fprintln(w, a.Reason)
	}
	words := a.alignment()
	switch {
	case a.language != "":
		fmt.Fprint(w, a.claim, "\n", a.language)
	case a.Witness != nil:
		for i, word := range a.Witness {
			words.add(strconv.Itoa(i+1), word)
		}
		fmt.Fprintln(w, a.claim)
	case a.Assignment != nil:
		for _, binding := range a.Assignment {
			words.add(a.label(binding, 1), binding.Word)
		}
		fmt.Fprintln(w, a.assignmentClaim(words.length))
	}
	words.write(w)
	if a.ViolationCount == nil || a.Verdict != decide.No {
		return nil
	}
	noun, cut := "assignments", ""
	if a.ViolationCount.Cmp(big.NewInt(1)) == 0 {
		noun = "assignment"
	}
	if a.ViolationCount.Cmp(big.NewInt(int64(len(a.Violations)))) > 0 {
		cut = fmt.Sprintf(", of which %d are listed (--max-listed)", len(a.Violations))
	}
	fmt.Fprintf(w, "%v violating %s of distinct words%s:\n", a.ViolationCount, noun, cut)
	for _, violation := range a.Violations {
		labels := make([]string, len(violation))
		for i, binding := range violation {
			labels[i] = a.label(binding, 10)
		}
		fmt.Fprintln(w, " ", strings.Join(labels, "; "))
	}
	return nil
}

func (a answer) assignmentClaim(length int) string {
	switch {
	case a.Verdict == decide.Yes:
		return "satisfied by:"
	case a.RejectedAt > length:
		return "violated by these words, once they end:"
	case a.RejectedAt > 0:
		return fmt.Sprintf("violated by these words, for certain at position %d:", a.RejectedAt)
	}
	return "violated by these words:"
}

// label names a variable and the first places that hold its word.
func (a answer) label(binding decide.Binding, most int) string {
	label := text.QuoteIfNeeded(binding.Variable)
	if a.sources == nil {
		return label
	}
	names := a.sourcesOf(binding)
	label += " = " + text.Printable(strings.Join(names[:min(len(names), most)], ", "))
	if len(names) > most {
		label += fmt.Sprintf(" (+%d)", len(names)-most)
	}
	return label
}

// parts leaves out the fields that the property does not read.
func (a answer) parts(letter string) []alphabet.Part {
	parts, _ := a.letters.Parse(letter) // the engine has already read it
	return slices.DeleteFunc(parts, func(p alphabet.Part) bool { return a.shown != nil && !a.shown[p.Field] })
}

func (a answer) alignment() alignment {
	known := map[string]string{}
	words := alignment{mark: a.RejectedAt, mayElide: a.sources != nil, show: func(letter string) string {
		if _, ok := known[letter]; !ok {
			shown := letter
			if !a.letters.Plain() && len(a.letters.Fields) > 0 {
				shown = a.letters.FormatParts(a.parts(letter))
			}
			known[letter] = text.Printable(a.letters.Token(shown))
		}
		return known[letter]
	}}
	hasValues := false
	for _, f := range a.letters.Fields {
		if a.shown == nil || a.shown[f.Name] {
			words.fields, hasValues = append(words.fields, text.Printable(f.Name)), hasValues || !f.Prop
		}
	}
	const mostColumns = 6
	if !hasValues || a.letters.Plain() || len(words.fields) > mostColumns {
		words.fields = nil
	}
	words.values = func(letter string) (values []string) {
		for _, p := range a.parts(letter) {
			if p.Value == "" || p.Value == "#" || p.Value != strings.TrimSpace(p.Value) {
				p.Value = text.Quote(p.Value)
			}
			values = append(values, text.Printable(p.Value))
		}
		return values
	}
	return words
}
