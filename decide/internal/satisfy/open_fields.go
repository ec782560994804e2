package satisfy

// Open fields get as many values as the words of a witness can have. Within ∃*∀* that
// changes no answer. Beyond it a model over those values is still a model, but a
// refutation counts only if it speaks of no more words than there are values for.

import (
	"github.com/symnfh/symnfh/internal/rule"
)

// listValues sets the letters of p, and puts its conjuncts over them.
func (p *problem) listValues() {
	words, rules := 0, make([]*rule.Rule, len(p.conjuncts))
	for i, c := range p.conjuncts {
		rules[i] = c.Rule
		if p.isDecidable() {
			words += c.Quantifiers().Leading(true)
		} else {
			words += max(len(c.Prefix), defaultMaxWords, min(p.MaxWords, rule.MaxVariables))
		}
	}
	words = max(words, 1)
	letters, hasOpen := rule.AlphabetFor(p.meter, words, rules...)
	if hasOpen {
		p.mostTracks = words
	}
	p.letters = letters
	for i, c := range p.conjuncts {
		over := *c.Rule
		over.Alphabet, p.conjuncts[i].Rule = letters, &over
	}
}

// hasEveryLetter reports whether an argument about all words over the letters is sound.
func hasEveryLetter(v prover) bool { return v.mostTracks == 0 }

func (p *problem) hasValuesFor(g grounding) bool {
	return p.mostTracks == 0 || g.tracks <= p.mostTracks
}
