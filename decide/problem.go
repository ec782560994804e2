package decide

import (
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// A conjunct is an NFH that must accept or, if negated, reject. Negation is
// kept as a flag so that no complement is ever built whole.
type conjunct struct {
	*spec.Spec
	negated bool
}

// prefix returns the quantifiers as they stand once negation is moved inside.
func (c conjunct) prefix() spec.Prefix {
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
}

func newProblem(m *limit.Meter, options []Option, conjuncts ...conjunct) *problem {
	specs := make([]*spec.Spec, len(conjuncts))
	for i, c := range conjuncts {
		specs[i] = c.Spec
	}
	return &problem{gather(options), m, spec.SharedAlphabet(m, specs...), conjuncts}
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
	words    [][]alphabet.Code
	language *symbolic.DFA
	refuted  bool
	// reason tells how the problem was refuted, or what was tried.
	reason string
}

func (f finding) conclusive() bool { return f.words != nil || f.language != nil || f.refuted }

// solve gives the verdict ifModel when there is a model, and the other when
// there is none.
func (p *problem) solve(ifModel Verdict, whyUndecidable func() string) Result {
	var f finding
	if slices.ContainsFunc(p.conjuncts, func(c conjunct) bool { return !c.prefix().ExistsForall() }) {
		f = p.seekProof()
	} else {
		f = p.decideExistsForall()
	}
	switch {
	case f.words != nil:
		return Result{Verdict: ifModel, Witness: alphabet.Spell[nfh.Word](alphabet.Collect(p.letters, f.words))}
	case f.language != nil:
		return Result{Verdict: ifModel, WitnessLanguage: spec.Seal[nfh.NFH](spec.WordAutomaton(p.letters, phrase.Body{DFA: f.language}))}
	case f.refuted:
		return Result{Verdict: verdict(ifModel == No), Reason: f.reason}
	}
	return Result{Reason: whyUndecidable() + "; " + f.reason}
}

// decideExistsForall rests on the fact that if there is a model, the words of
// the exists variables are one.
func (p *problem) decideExistsForall() finding {
	p.meter.Phase("searching")
	s := p.newSolver(p.skolemize(1))
	words, found := s.solve(symbolic.Tracks(s.tracks))
	if found && p.minimal {
		p.meter.Phase("shrinking the witness")
		words = s.fewestWords(words)
	}
	return finding{words: words, refuted: !found}
}
