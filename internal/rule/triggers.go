package rule

// A rule "A -> B" holds for no good reason if A never does: a value is misspelt, or the
// input lacks the situation. Whether A can hold is a question like the rule's own, so each
// command asks it with its own methods.

import (
	"fmt"
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// LeastTriggerWork is a budget for TriggerDoubts that takes a few milliseconds.
const LeastTriggerWork = 1 << 17

// TriggerDoubts returns the notes for a yes. isNever reports whether it has proved that the
// input fails a Trigger. All its calls share a budget of work. Where that or a limit is
// passed there is no note, and no error, so the verdict is kept.
func (s *Rule) TriggerDoubts(m *limit.Meter, budget int64, isNever func(trigger *Rule) bool) (notes []text.Note) {
	start := m.Spent()
	for i, implication := range s.Implications {
		left := budget - (m.Spent() - start)
		if left <= 0 || len(notes) == mostNamed {
			break
		}
		// One that is hard leaves some of the budget to those after it.
		share := left / int64(min(len(s.Implications)-i, 2))
		_ = m.Resume(func() {
			m.Try(share, func() {
				if isNever(s.Trigger(implication)) {
					notes = append(notes, implication.NeverTriggered())
				}
			})
		})
	}
	return notes
}

// Trigger returns the rule that the left side of an implication of s holds for some words
// at some position. It has the variables of s, all under exists, and the same zip.
func (s *Rule) Trigger(i Implication) *Rule {
	somewhere := i.Left
	if s.readsPosition(i.Left) && !i.Left.HasPart { // a part is read from the start only
		// F fails on the empty zip, and the first position is the quickest to look at.
		somewhere = formula.Or(i.Left, formula.Eventually(i.Left))
	}
	trigger := s.WithBody(body.Formula{Expr: somewhere})
	trigger.Prefix, trigger.WordAutomaton, trigger.Notes = slices.Clone(s.Prefix), false, nil
	for t := range trigger.Prefix {
		trigger.Prefix[t].Exists = true
	}
	if s.Events == nil {
		return trigger
	}
	trigger.Events = &Events{Sources: slices.Clone(s.Events.Sources), Zip: s.Events.Zip}
	trigger.Events.Uses = slices.DeleteFunc(slices.Clone(s.Events.Uses), func(u Use) bool { return u.Construct == CountsCases })
	// In the condition of a first or a last, the left side is read at each candidate.
	formula.Walk([]*formula.Expr{i.Left}, func(e *formula.Expr) {
		if e.BindsEvent() {
			source := trigger.Source(e.Track)
			source.Kind, source.Condition = Bound, nil
		}
	})
	if len(trigger.Events.Uses) == 0 {
		trigger.Events = nil
	}
	return trigger
}

func (s *Rule) readsPosition(e *formula.Expr) bool {
	isWord := func(t formula.Track) bool { return s.Source(t) == nil || s.Source(t).Kind == Viewed }
	return e.Temporal || slices.ContainsFunc(formula.Atoms(e), func(atom *formula.Expr) bool {
		return isWord(atom.Track) || atom.ReadsOther() && isWord(atom.Other)
	})
}

// NeverTriggered is the note on a yes if Left holds for no words at any position.
func (i Implication) NeverTriggered() text.Note {
	// longest keeps the note to about a line.
	const longest = 80
	left, which := []rune(i.Text), "an implication"
	if i.Place.Source != nil {
		left, which = []rune(i.Place.Text()), fmt.Sprintf("the -> in line %d", i.Place.Errorf("", "").Line)
	}
	if len(left) > longest {
		left = append(left[:longest], '…')
	}
	return text.Notef("never-triggered", "the left side of %s never holds, so its right side was not put to the test: %s",
		which, text.Printable(string(left)))
}
