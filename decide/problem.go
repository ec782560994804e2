package decide

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// A conjunct is an NFH that must accept or, if negated, reject. Negation is
// kept as a flag so that no complement is ever built whole.
type conjunct struct {
	*rule.Rule
	negated bool
}

// prefix returns the quantifiers as they stand once negation is moved inside.
func (c conjunct) prefix() rule.Prefix {
	if c.negated {
		return c.Prefix.Dual()
	}
	return c.Prefix
}

// problem asks for a hyperword that satisfies all conjuncts: a model.
// Nonemptiness, universality and containment all take this form.
type problem struct {
	settings
	meter     *limit.Meter
	letters   *alphabet.Alphabet
	conjuncts []conjunct

	// shapes and nodes, by conjunct, are nil until a query needs them.
	shapes *rewrite.Table
	nodes  []*formula.Expr
}

func newProblem(m *limit.Meter, options []Option, conjuncts ...conjunct) *problem {
	letters := rule.SharedAlphabet(m, specsOf(conjuncts)...)
	return &problem{settings: gather(options), meter: m, letters: letters, conjuncts: conjuncts}
}

func specsOf(conjuncts []conjunct) []*rule.Rule {
	specs := make([]*rule.Rule, len(conjuncts))
	for i, c := range conjuncts {
		specs[i] = c.Rule
	}
	return specs
}

// with returns a problem like p, for other conjuncts.
func (p *problem) with(conjuncts ...conjunct) *problem {
	return &problem{settings: p.settings, meter: p.meter, letters: p.letters, conjuncts: conjuncts, shapes: p.shapes}
}

func (p *problem) layout(tracks int) *symbolic.Layout {
	bodies := make([]body.Body, len(p.conjuncts))
	for i, c := range p.conjuncts {
		bodies[i] = c.Body
	}
	return symbolic.NewLayout(p.meter, p.letters, tracks, bodies...)
}

// A finding is a model, a proof that there is none, or neither.
type finding struct {
	words    solution
	language *symbolic.DFA
	refuted  bool
	// reason tells how the problem was refuted, or what was tried.
	reason string
	// method is the name of the one that found it.
	method string
}

func (f finding) conclusive() bool { return f.words != nil || f.language != nil || f.refuted }

func (p *problem) isDecidable() bool {
	return !slices.ContainsFunc(p.conjuncts, func(c conjunct) bool { return !c.prefix().ExistsForall() })
}

func (p *problem) find() finding {
	if p.isDecidable() {
		return p.decideExistsForall()
	}
	return p.seekProof()
}

// solve gives the verdict ifModel when there is a model, and the other when
// there is none.
func (p *problem) solve(ifModel Verdict, whyUndecidable func() string) Result {
	result := p.resultOf(p.find(), ifModel)
	if result.Verdict == Unknown {
		result.Reason = whyUndecidable() + "; " + result.Reason
	}
	return result
}

func (p *problem) resultOf(f finding, ifModel Verdict) Result {
	result := Result{Verdict: ifModel, Method: f.method, Notes: rule.NotesAs[nfh.Note](rule.Doubts(specsOf(p.conjuncts)...))}
	switch {
	case f.words != nil:
		result.Witness = alphabet.Spell[nfh.Word](alphabet.Collect(p.letters, f.words))
	case f.language != nil:
		result.WitnessLanguage = rule.Seal[nfh.NFH](rule.WordAutomaton(p.letters, phrase.Body{DFA: f.language}))
	case f.refuted:
		result.Verdict, result.Reason = verdict(ifModel == No), f.reason
	default:
		result.Verdict, result.Reason = Unknown, f.reason
	}
	return result
}
