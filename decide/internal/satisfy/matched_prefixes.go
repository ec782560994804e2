package satisfy

// Matched prefixes: a refutation in which a forall variable of one conjunct takes
// the word that the other has just chosen. With equal prefixes, this is inclusion
// of the underlying languages. It applies to two conjuncts, and costs one query.

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
)

func hasTwoConjuncts(v prover) bool { return len(v.conjuncts) == 2 }

func byMatchedPrefixes(v prover) (Finding, bool) { return v.refute(v.align()) }

// align returns a grounding that any model of two conjuncts can be made to
// satisfy, by going through both prefixes together.
func (p *problem) align() grounding {
	g := grounding{instances: []instance{{conjunct: 0}, {conjunct: 1}}}
	rest := [2]rule.Prefix{p.conjuncts[0].Quantifiers(), p.conjuncts[1].Quantifiers()}
	for ; len(untilLastExists(rest[0]))+len(untilLastExists(rest[1])) > 0; g.tracks++ {
		p.meter.Work(len(rest[0]) + len(rest[1]))
		chosen := false
		for i, prefix := range rest {
			if len(prefix) > 0 && !(chosen && prefix[0].Exists) {
				chosen, rest[i] = chosen || prefix[0].Exists, prefix[1:]
				g.instances[i].bound = append(g.instances[i].bound, formula.Track(g.tracks))
			}
		}
	}
	g.tracks = max(g.tracks, 1) // a model has a word, even if no prefix asks for one
	return g
}
