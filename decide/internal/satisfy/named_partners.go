package satisfy

// Named partners: give a track to the partners of a few words, then to their
// partners, and so on. If those words cannot exist, there is no model; if they can,
// they may happen to be one. It always applies. Each level can square the number of
// tracks, or worse.

import (
	"github.com/symnfh/symnfh/decide/internal/member"
	"github.com/symnfh/symnfh/internal/alphabet"
)

func byNamedPartners(levels int) func(prover) (Finding, bool) {
	return func(v prover) (Finding, bool) { return v.refute(v.skolemize(levels)) }
}

// mayGuess is false if the caller has said how many words a model may have.
func mayGuess(v prover) bool { return !v.Minimal && v.MaxWords < 0 }

// byPartnersAsModel finds the models of rules such as "each word has 30 twins",
// which have far more words than the search for finite models gets to.
func byPartnersAsModel(v prover) (Finding, bool) {
	v.meter.Phase("trying a word and its partners")
	words := v.solveGrounding(v.skolemize(1))
	if words == nil {
		return Finding{}, false
	}
	candidate := alphabet.Collect(v.letters, words)
	for _, c := range v.conjuncts {
		settling, _ := member.New(v.meter, c.Rule, candidate).Settle()
		if accepted := (len(settling.Tuples) > 0) == c.Prefix[0].Exists; accepted == c.Negated {
			return Finding{}, false
		}
	}
	return Finding{Words: words}, true
}
