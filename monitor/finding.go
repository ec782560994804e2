package monitor

import (
	"slices"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/decide/evidence"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/join"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/nfh"
)

// Finding is a verdict that has become certain, with its evidence.
type Finding struct {
	// Case is the one that this is about: with [Options.All], the case that now takes
	// part in a violation, and otherwise one of those in the evidence.
	Case string
	// Result has the verdict, and gives the leading variables the words of some cases
	// so far. The Indexes of its Assignment are places in Names.
	Result decide.Result
	// Names are those of cases, and Open lists the ones that may still go on.
	Names, Open []string
	// Line is that of the event that made it certain, as [Monitor.Take] was given it, or 0.
	// Seen has the counts up to that event.
	Line int
	Seen Counts

	property *nfh.NFH
}

// String returns the verdict and a table of the evidence.
func (f Finding) String() string {
	return evidence.Report{Result: f.Result, Property: f.property, Names: f.Names}.String()
}

// A sighting is a case as it was when a verdict became certain.
type sighting struct {
	of     int32
	word   []int32
	isOpen bool
}

// newFinding records that the cases of the leading variables settle the verdict.
func (m *Monitor) newFinding(about int32, byVariable []sighting) Finding {
	f := Finding{Case: m.cases.list[about].name, Line: m.line, Seen: m.Seen(), property: m.property}
	m.verdict = decide.No
	if m.rule.Prefix[0].Exists {
		m.verdict = decide.Yes
	}
	f.Result.Verdict, f.Result.Method = m.verdict, "monitor"
	for v, s := range byVariable {
		name := m.cases.list[s.of].name
		if !slices.Contains(f.Names, name) {
			f.Names = append(f.Names, name)
			if s.isOpen {
				f.Open = append(f.Open, name)
			}
		}
		f.Result.Assignment = append(f.Result.Assignment, decide.Binding{
			Variable: m.rule.Prefix[v].Name, Word: m.spell(s.word), Indexes: []int{slices.Index(f.Names, name)},
		})
	}
	return f
}

// find makes a finding of some cases as they are now. A violation became certain at the
// given position, unless that is zero.
func (w *watcher) find(about int32, byVariable []int32, position int) {
	var sightings []sighting
	for _, c := range byVariable {
		sightings = append(sightings, sighting{of: c, word: w.cases.list[c].word, isOpen: !w.cases.list[c].ended})
	}
	f := w.newFinding(about, sightings)
	if w.verdict == decide.No {
		f.Result.RejectedAt = position
	}
	if w.cases.keepsLines && w.rule.Prefix.AlternationFree() {
		w.nameEvents(f.Result.Assignment, byVariable)
	}
	w.findings = append(w.findings, f)
}

// readsThePast reports whether the position of a violation may not show its cause.
func readsThePast(r *rule.Rule) bool {
	f, isFormula := r.Body.(body.Formula)
	return isFormula && f.Expr.Past
}

// nameEvents explains the words as if they had ended, which is one of the ways to go on.
func (w *watcher) nameEvents(assignment decide.Assignment, byVariable []int32) {
	log, places := eventlog.NewGrowing(w.rule.Alphabet), make([]int32, len(byVariable))
	starts, events := []int32{0}, []int32{}
	for v, c := range byVariable {
		events = append(events, w.copyInto(log, w.cases.list[c])...)
		places[v], starts = int32(v), append(starts, int32(len(events)))
	}
	words := log.Select(starts, events)
	for _, e := range join.New(w.meter, w.rule, words).Explain(places) {
		position := int(e.Number - starts[words.CaseOf()[e.Number]])
		cited := decide.Event{Name: e.Name, Position: position + 1, Line: w.cases.list[byVariable[e.Variable]].line(position)}
		assignment[e.Variable].Events = append(assignment[e.Variable].Events, cited)
	}
}
