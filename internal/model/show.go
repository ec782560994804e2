package model

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// Shown returns what a run is shown by: those of the fields of a property that m
// has, and the variables of each that is a term rather than a name.
func (m *Model) Shown(fields []string) (shown []Define) {
	named := map[string]bool{}
	add := func(name string, value *Expr) {
		if !named[name] {
			named[name], shown = true, append(shown, Define{Name: name, Value: value})
		}
	}
	var builder Builder
	for _, field := range fields {
		term, err := m.Term(field)
		if err != nil || term.Op == OpConst && term.Value == Sym(field) {
			continue
		}
		if term.Op != OpVar && !slices.ContainsFunc(m.Defines, func(d Define) bool { return d.Name == field }) {
			for _, v := range Support(term) {
				add(v.Name, builder.Var(v))
			}
		}
		add(field, term)
	}
	return shown
}

// Describe writes the marked variables of a state, for a message.
func (m *Model) Describe(s State, shown []bool) string {
	const most = 40
	var parts []string
	for _, v := range m.Vars {
		if shown[v.Index] && v.Role != Hidden {
			parts = append(parts, text.Printable(v.Name+"="+s.Value(v).String()))
		}
	}
	if len(parts) > most {
		parts = append(parts[:most], "…")
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
