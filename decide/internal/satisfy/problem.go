// Package satisfy looks for a hyperword that some rules accept and others reject: a model.
// Nonemptiness, universality and containment all take this form.
package satisfy

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/fair"
)

// Settings adjust the search.
type Settings struct {
	// Minimal asks for a model with the fewest words.
	Minimal bool
	// MaxWords is the largest finite model that is looked for beyond the decidable
	// fragment, without a budget. It is negative if not given.
	MaxWords int
	// Only is the one method that may run, if it is set.
	Only string
	// Infinite asks for infinite words.
	Infinite bool

	// mostTracks is the number of words for which open fields have values, or zero if none is open.
	mostTracks int
}

// A Finding is a model, a proof that there is none, or neither.
type Finding struct {
	Words query.Solution
	// Loop is, for infinite words, the index of the letter that follows their last.
	Loop int
	// TooLong means that there are such words, but they are too long to be written.
	TooLong  bool
	Language *symbolic.DFA
	Refuted  bool
	// Reason tells how the problem was refuted, or what was tried.
	Reason string
	// Method names the one that found it.
	Method string
}

// IsConclusive reports whether f is a model or a proof.
func (f Finding) IsConclusive() bool {
	return f.Words != nil || f.Language != nil || f.Refuted || f.TooLong
}

// Methods returns the names that Settings.Only can have.
func Methods() []string {
	names := query.Methods()
	onLassos := slices.DeleteFunc(append(schedule.Flags(fair.Methods()), schedule.Flag(constantTails)), func(name string) bool { return slices.Contains(names, name) })
	return slices.Concat(names, onLassos, []string{schedule.Flag(narrow.Name)}, schedule.Flags(decisionMethods(false)), attemptNames())
}

// Find looks for a model of all the conjuncts. If each is in ∃*∀*, and Only is not set,
// it finds one or proves that there is none. It also returns the alphabet of the model.
func Find(m *limit.Meter, settings Settings, conjuncts ...query.Conjunct) (Finding, *alphabet.Alphabet) {
	p := &problem{Settings: settings, meter: m, conjuncts: slices.Clone(conjuncts)}
	if p.Infinite {
		p.requireFormulas()
	}
	p.listValues()
	return p.find(), p.letters
}

func (p *problem) find() Finding {
	m := p.meter
	switch {
	case p.Only == schedule.Flag(narrow.Name):
		p.Only = ""
		if smaller := p.narrowed(); smaller != p {
			return p.credit(smaller, smaller.find())
		}
		return Finding{}
	case p.Infinite:
		return p.findInfinite()
	case p.isDecidable() && !slices.Contains(attemptNames(), p.Only):
		f, _, _ := schedule.Race(m, p, schedule.Only(p.Only, decisionMethods(p.isRegular())))
		return f
	}
	smaller := p
	if p.hasManyVariables() {
		m.Try(attemptBudget, func() { smaller = p.narrowed() })
	}
	return p.credit(smaller, smaller.attempt())
}

type problem struct {
	Settings
	meter     *limit.Meter
	letters   *alphabet.Alphabet
	conjuncts []query.Conjunct

	// formulas and nodes, by conjunct, are nil until a query needs them.
	formulas *rewrite.Table
	nodes    []*formula.Expr
}

// with returns a problem like p, for other conjuncts.
func (p *problem) with(conjuncts ...query.Conjunct) *problem {
	return &problem{Settings: p.Settings, meter: p.meter, letters: p.letters, conjuncts: conjuncts}
}

// Fork returns p for a method that runs on another goroutine.
func (p *problem) Fork(m *limit.Meter) *problem {
	return &problem{Settings: p.Settings, meter: m, letters: p.letters, conjuncts: p.conjuncts}
}

// narrowed returns p with its quantifiers pushed inwards, or p itself if that
// leaves no conjunct with fewer variables.
func (p *problem) narrowed() *problem {
	conjuncts := slices.Clone(p.conjuncts)
	for i, c := range conjuncts {
		conjuncts[i].Rule = p.table().Narrow(c.Rule)
	}
	if slices.Equal(conjuncts, p.conjuncts) {
		return p
	}
	return p.with(conjuncts...)
}

// credit says in the finding for smaller whether narrowing had a part in it.
func (p *problem) credit(smaller *problem, f Finding) Finding {
	if !slices.Equal(smaller.conjuncts, p.conjuncts) && f.IsConclusive() {
		f.Method = narrow.Then(f.Method)
	}
	return f
}

func (p *problem) layout(tracks int) *symbolic.Layout {
	bodies := make([]body.Body, len(p.conjuncts))
	for i, c := range p.conjuncts {
		bodies[i] = c.Body
	}
	return symbolic.NewLayout(p.meter, p.letters, tracks, bodies...)
}

func (p *problem) isDecidable() bool {
	return !slices.ContainsFunc(p.conjuncts, func(c query.Conjunct) bool { return !c.Quantifiers().ExistsForall() })
}
