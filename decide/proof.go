package decide

// Beyond the decidable fragments, a problem gets a fixed list of attempts. Each is
// sound, and has a file of its own.

import (
	"cmp"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

const (
	// defaultMaxWords is about as far as attemptBudget goes with three variables.
	defaultMaxWords = 4
	// attemptBudget is of the order of a second. It is work and not time, so that
	// every machine gives the same verdict.
	attemptBudget = 30_000_000
)

// prover is a problem, and what the attempts on it have found out so far.
type prover struct {
	*problem
	mostWords int // of a finite model that is looked for
	ruledOut  int // no model has this many words or fewer
	// fixpointEnd says why the greatest fixpoint proved nothing.
	fixpointEnd string
}

// proofMethods has the cheap arguments first, and finite models before infinite
// ones. Only a search that the caller asked for is without a budget.
func proofMethods() []method[*prover, finding] {
	return []method[*prover, finding]{
		{name: "finite models", budget: attemptBudget, run: byOneWord},
		{name: "matched prefixes", budget: attemptBudget, applies: hasTwoConjuncts, run: byMatchedPrefixes},
		{name: "named partners", budget: attemptBudget, run: byNamedPartners(1)},
		{name: inwardsMethod, applies: (*prover).hasManyVariables, run: byNarrowing},
		{name: "finite models", budget: attemptBudget, run: byFewWords},
		{name: "named partners", budget: attemptBudget, applies: mayGuess, run: byPartnersAsModel},
		{name: "greatest fixpoint", budget: attemptBudget, applies: hasForall, run: byGreatestFixpoint},
		{name: "all words", budget: attemptBudget, run: byAllWords},
		{name: "partners anywhere", budget: attemptBudget, run: byPartnersAnywhere},
		{name: "a least word", budget: attemptBudget, run: byLeastWord(noLonger)},
		{name: "a least word", budget: attemptBudget, run: byLeastWord(shortlex(ascending))},
		{name: "a least word", budget: attemptBudget, run: byLeastWord(shortlex(descending))},
		{name: "named partners", budget: attemptBudget, run: byNamedPartners(2)},
		{name: "named partners", budget: attemptBudget, run: byNamedPartners(3)},
		{name: "finite models", applies: func(v *prover) bool { return v.maxWords >= 0 }, run: byFewWords},
	}
}

func (p *problem) newProver() *prover {
	if p.maxWords < 0 {
		return &prover{problem: p, mostWords: defaultMaxWords}
	}
	return &prover{problem: p, mostWords: p.maxWords}
}

func (p *problem) seekProof() finding {
	v := p.newProver()
	f, name := inOrder(p.meter, v, proofMethods())
	if name == "" {
		return finding{reason: v.tried()}
	}
	if f.language != nil && p.minimal && p.maxWords >= 0 {
		finite, _ := byFewWords(v)
		f.words = finite.words
	}
	f.method = cmp.Or(f.method, name)
	return f
}

// refute takes a grounding that every model satisfies.
func (p *problem) refute(g grounding) (finding, bool) {
	p.meter.Phase("weakening the prefix")
	if words, _ := p.solveGrounding(g); words != nil {
		return finding{}, false
	}
	reason := "any witness would hold " + text.Count(g.tracks, "word") + " (not all need differ) that cannot exist together"
	return finding{refuted: true, reason: reason}, true
}

func (v *prover) tried() string {
	var tried []string
	if v.ruledOut > 0 {
		tried = append(tried, "finite witnesses (none has up to "+text.Count(v.ruledOut, "word")+")")
	}
	if v.ruledOut < v.mostWords {
		tried = append(tried, "witnesses of "+text.Count(v.ruledOut+1, "word")+" (given up)")
	}
	if v.fixpointEnd != "" {
		tried = append(tried, "the greatest fixpoint ("+v.fixpointEnd+")")
	}
	return "tried " + strings.Join(append(tried, "weakenings of the prefix (none was found empty)"), ", ")
}
