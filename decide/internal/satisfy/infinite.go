package satisfy

// Infinite words. The fragment ∃*∀* is decided as for finite words, by one query for the
// words of the exists variables (Finkbeiner and Hahn, 2016). Beyond it, those attempts are
// made that need no automata: small sets of lassos, and refutations by named partners.

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/decide/internal/lasso"
	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/internal/text"
)

func (p *problem) requireFormulas() {
	for _, c := range p.conjuncts {
		switch written, isFormula := c.Body.(body.Formula); {
		case !isFormula:
			p.meter.Fail(text.Errorf(text.Invalid,
				"an automaton or a match accepts by where a word ends, so it says nothing of infinite words; write the body as a formula, or ask about finite words"))
		case written.Expr.HasPart:
			p.meter.Fail(text.Errorf(text.Invalid,
				"a part accepts by where its words end, so it says nothing of infinite words; write it into the formula, or ask about finite words"))
		}
	}
}

func (p *problem) findInfinite() Finding {
	smaller := p
	switch {
	case !p.hasManyVariables():
	case p.isDecidable():
		smaller = p.narrowed()
	default:
		p.meter.Try(attemptBudget, func() { smaller = p.narrowed() })
	}
	if !smaller.isDecidable() || slices.Contains(attemptNames(), p.Only) {
		return p.credit(smaller, smaller.attempt())
	}
	return p.credit(smaller, smaller.decideOnLassos())
}

func infiniteAttempts() []schedule.Method[prover, Finding] {
	return []schedule.Method[prover, Finding]{
		staged(0, "finite models", nil, byFewLassos),
		staged(0, "matched prefixes", hasTwoConjuncts, byMatchedPrefixes),
		staged(0, "named partners", nil, byNamedPartners(1)),
		staged(1, "named partners", mayGuess, byLassosOfPartners),
		staged(1, "named partners", nil, byNamedPartners(2)),
		staged(2, "named partners", nil, byNamedPartners(3)),
		{Name: "finite models", Applies: hasMaxWords, Run: schedule.Forked(byFewLassos), Delay: 3 * schedule.Later},
	}
}

func findingOf(a lasso.Answer) Finding {
	return Finding{
		Words: a.Letters, Loop: a.Loop, Method: a.Method,
		Refuted: a.Outcome == circuit.Impossible, TooLong: a.Outcome == circuit.Found && a.Letters == nil,
	}
}

func (p *problem) lassoQuery(g grounding) *lasso.Query {
	q := lasso.NewQuery(p.table(), g.tracks)
	for _, in := range g.instances {
		q.Require(p.nodeOf(in.conjunct), query.FirstBinding(in.bound, len(p.conjuncts[in.conjunct].Prefix), g.tracks), len(in.bound))
	}
	return q
}

const (
	constantTails = "constant tails"
	// severalTracks is where a rule starts to have many instances, and symmetry to matter.
	severalTracks = 3
	// circuitFirst, about a hundredth of a second, settles most questions on a few tracks.
	circuitFirst = 1 << 18
	// casesDelay, a fifth of a second, leaves to the circuit all that has a short witness.
	casesDelay = 1 << 23
)

// lassoMethods answer a grounding. The circuit always does in the end. The last two bring to
// many tracks what the methods for finite words know of them.
func lassoMethods(g grounding, only string) []schedule.Method[*problem, lasso.Answer] {
	hasSeveral := func(*problem) bool { return g.tracks >= severalTracks }
	return []schedule.Method[*problem, lasso.Answer]{
		{Run: schedule.Forked(func(p *problem) (lasso.Answer, bool) {
			a := p.lassoQuery(g).Answer(only)
			return a, a.Outcome != circuit.Undecided
		})},
		{Name: cases, Delay: casesDelay, Run: schedule.Forked(func(p *problem) (lasso.Answer, bool) {
			a := p.lassoQuery(g).AnswerByCases()
			return a, a.Outcome != circuit.Undecided
		})},
		{Name: query.Skeleton, Suits: hasSeveral, Delay: circuitFirst, Run: schedule.Forked(func(p *problem) (lasso.Answer, bool) {
			return lasso.Answer{Outcome: circuit.Impossible}, p.newQuery(g).IsRefutedBySkeleton()
		})},
		{Name: constantTails, Applies: (*problem).hasFiniteForm, Suits: hasSeveral, Delay: circuitFirst, Run: schedule.Forked(func(p *problem) (lasso.Answer, bool) {
			return p.byConstantTails(g)
		})},
	}
}

func (p *problem) lassosFor(g grounding, only string) lasso.Answer {
	a, name, _ := schedule.Race(p.meter, p, schedule.Only(only, lassoMethods(g, only)))
	a.Method = cmp.Or(a.Method, name)
	return a
}

func (p *problem) hasFiniteForm() bool {
	return !slices.ContainsFunc(p.conjuncts, func(c query.Conjunct) bool { return !lasso.HasFiniteForm(c.Body.(body.Formula).Expr) })
}

// byConstantTails looks among the words that end in one letter for ever.
func (p *problem) byConstantTails(g grounding) (lasso.Answer, bool) {
	finite := p.with(slices.Clone(p.conjuncts)...)
	finite.Infinite = false
	for i, c := range finite.conjuncts {
		finite.conjuncts[i].Rule = c.WithBody(body.Formula{Expr: lasso.FiniteForm(p.letters, c.Body.(body.Formula).Expr)})
	}
	words := finite.solveGrounding(g)
	if words == nil {
		return lasso.Answer{}, false
	}
	found := lasso.WithTails(p.letters, words)
	p.lassoQuery(g).Replay(found)
	return lasso.Answer{Outcome: circuit.Found, Words: found}, true
}

// decideOnLassos also tries a single word, which needs no instances and is often a model.
func (p *problem) decideOnLassos() Finding {
	p.meter.Phase("searching")
	g := p.skolemize(1)
	f, _, _ := schedule.Race(p.meter, p, []schedule.Method[*problem, Finding]{
		{Suits: func(*problem) bool { return g.tracks > 1 }, Run: schedule.Forked(func(p *problem) (Finding, bool) {
			a := p.lassosFor(p.onOneTrack(), p.Only)
			return findingOf(a), a.Outcome == circuit.Found
		})},
		{Run: schedule.Forked(func(p *problem) (Finding, bool) {
			f := findingOf(p.lassosFor(g, p.Only))
			return f, f.IsConclusive()
		})},
	})
	if p.Minimal && len(f.Words) > 1 {
		f.Words, f.Loop = p.fewestLassos(g, f)
	}
	return f
}

func (p *problem) fewestLassos(g grounding, first Finding) (query.Solution, int) {
	// The search for the fewest words knows nothing of loops, so they are kept by solution.
	loops := map[*[]alphabet.Code]int{&first.Words[0]: first.Loop}
	best := p.fewestWords(first.Words, func(leader []formula.Track) query.Solution {
		var loop int
		words := solveMerged(g, leader, func(merged grounding) query.Solution {
			a := p.lassosFor(merged, "")
			loop = a.Loop
			return a.Letters
		})
		if words != nil {
			loops[&words[0]] = loop
		}
		return words
	}, nil)
	return best, loops[&best[0]]
}

// byFewLassos tries sets of 1, 2, … words, over which forall is a conjunction and exists a
// disjunction. It goes on from the sizes that are ruled out.
func byFewLassos(v prover) (Finding, bool) {
	for ; v.ruledOut < v.mostWords; v.ruledOut++ {
		size := v.ruledOut + 1
		v.meter.Phase("models of " + text.Count(size, "word"))
		q, tracks := lasso.NewQuery(v.table(), size), formula.FirstTracks(size)
		q.Require(v.expandedOver(tracks), tracks, size)
		if a := q.Answer(""); a.Outcome == circuit.Found {
			a.Method = ""
			return findingOf(a), true
		}
	}
	return Finding{}, false
}

// expandedOver returns a formula that holds if the words on tracks are a model.
func (p *problem) expandedOver(tracks []formula.Track) *formula.Expr {
	t, past := p.table(), slices.Max(tracks)+1
	var all []*formula.Expr
	for i, c := range p.conjuncts {
		e := t.Renamed(p.nodeOf(i), func(variable formula.Track) formula.Track { return past + variable })
		for variable, quantifier := range slices.Backward(c.Quantifiers()) {
			var each []*formula.Expr
			for _, track := range tracks {
				each = append(each, t.Renamed(e, func(other formula.Track) formula.Track {
					if other == past+formula.Track(variable) {
						return track
					}
					return other
				}))
			}
			if quantifier.Exists {
				e = t.Or(each...)
			} else {
				e = t.And(each...)
			}
		}
		all = append(all, e)
	}
	return t.And(all...)
}

// byLassosOfPartners is byPartnersAsModel for infinite words.
func byLassosOfPartners(v prover) (Finding, bool) {
	v.meter.Phase("trying a word and its partners")
	a := v.lassosFor(v.skolemize(1), "")
	if a.Letters == nil {
		return Finding{}, false
	}
	reader := lasso.NewReader(v.table(), a.Words)
	return Finding{Words: a.Letters, Loop: a.Loop}, reader.Holds(v.expandedOver(reader.Distinct), formula.FirstTracks(len(a.Letters)))
}
