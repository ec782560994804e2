package monitor

import (
	"slices"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/decide/evidence"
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

	property *nfh.NFH
}

// String returns the verdict and a table of the evidence.
func (f Finding) String() string {
	return evidence.Report{Result: f.Result, Property: f.property, Names: f.Names}.String()
}

// find records that the cases of the leading variables settle the verdict. A
// violation became certain at the given position, unless that is zero.
func (m *Monitor) find(about int32, byVariable []int32, position int) {
	f := Finding{Case: m.cases.list[about].name, property: m.property}
	m.verdict = decide.Yes
	if !m.rule.Prefix[0].Exists {
		m.verdict, f.Result.RejectedAt = decide.No, position
	}
	f.Result.Verdict, f.Result.Method = m.verdict, "monitor"
	for v, c := range byVariable {
		t := m.cases.list[c]
		if !slices.Contains(f.Names, t.name) {
			f.Names = append(f.Names, t.name)
			if !t.ended {
				f.Open = append(f.Open, t.name)
			}
		}
		f.Result.Assignment = append(f.Result.Assignment, decide.Binding{
			Variable: m.rule.Prefix[v].Name, Word: m.spell(t.word), Indexes: []int{slices.Index(f.Names, t.name)},
		})
	}
	m.findings = append(m.findings, f)
}
