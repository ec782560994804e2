package decide

// Named partners: give a track to the partners of a few words, then to their
// partners, and so on. If those words cannot exist, there is no model; if they can,
// they may happen to be one. It always applies. Each level can square the number of
// tracks, or worse.

import "github.com/symnfh/symnfh/internal/alphabet"

func byNamedPartners(levels int) func(*prover) (finding, bool) {
	return func(v *prover) (finding, bool) { return v.refute(v.skolemize(levels)) }
}

// mayGuess is false if the caller has said how many words a model may have.
func mayGuess(v *prover) bool { return !v.minimal && v.maxWords < 0 }

// byPartnersAsModel finds the models of rules such as "each word has 30 twins",
// which have far more words than the search for finite models gets to.
func byPartnersAsModel(v *prover) (finding, bool) {
	v.meter.Phase("trying a word and its partners")
	words, _ := v.solveGrounding(v.skolemize(1))
	if words == nil {
		return finding{}, false
	}
	candidate := alphabet.Collect(v.letters, words)
	for _, c := range v.conjuncts {
		settling := newMembership(v.meter, c.Rule, candidate).settle().tuples
		if accepted := (len(settling) > 0) == c.Prefix[0].Exists; accepted == c.negated {
			return finding{}, false
		}
	}
	return finding{words: words}, true
}
