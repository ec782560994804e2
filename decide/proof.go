package decide

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/symbolic"
)

const (
	defaultMaxWords = 4
	// stepBudget is the work, of the order of a second, that one attempt may
	// take. Work and not time, so that every machine gives the same verdict.
	stepBudget = 30_000_000
)

// prover tries what may settle a problem outside the decidable fragment.
type prover struct {
	*problem
	ruledOut int // no model has this many words or fewer
}

// seekProof tries the cheap arguments first, and finite models before infinite
// ones. It ends by itself unless maxWords asks for a long search.
func (p *problem) seekProof() finding {
	v := prover{problem: p}
	mostWords := p.maxWords
	if mostWords < 0 {
		mostWords = defaultMaxWords
	}
	var fixpoint finding
	for _, attempt := range []func() finding{
		func() finding { return v.finite(min(1, mostWords)) },
		func() finding {
			if len(p.conjuncts) != 2 {
				return finding{}
			}
			return p.refute(p.align())
		},
		func() finding { return p.refute(p.skolemize(1)) },
		func() finding { return v.finite(mostWords) },
		func() finding {
			if !slices.ContainsFunc(p.conjuncts, func(c conjunct) bool { return !c.prefix()[0].Exists }) {
				return finding{}
			}
			p.meter.Phase("greatest fixpoint")
			fixpoint.reason = "it grows too large"
			fixpoint = p.greatestFixpoint()
			return fixpoint
		},
		func() finding { q := p.withPartnersAnywhere(); return q.refute(q.skolemize(1)) },
		func() finding { q := p.withShortestWord(); return q.refute(q.skolemize(1)) },
		func() finding { return p.refute(p.skolemize(2)) },
		func() finding { return p.refute(p.skolemize(3)) },
	} {
		var f finding
		if p.meter.Try(stepBudget, func() { f = attempt() }); f.conclusive() {
			if f.language != nil && p.minimal && p.maxWords >= 0 {
				f.words = v.finite(mostWords).words
			}
			return f
		}
	}
	if p.maxWords >= 0 {
		if f := v.finite(mostWords); f.conclusive() {
			return f
		}
	}
	return finding{reason: v.tried(mostWords, fixpoint.reason)}
}

func (v *prover) finite(mostWords int) finding {
	for ; v.ruledOut < mostWords; v.ruledOut++ {
		v.meter.Phase("models of " + text.Count(v.ruledOut+1, "word"))
		if words := v.finiteModel(v.ruledOut + 1); words != nil {
			return finding{words: words}
		}
	}
	return finding{}
}

// refute takes a grounding that every model satisfies.
func (p *problem) refute(g grounding) finding {
	p.meter.Phase("weakening the prefix")
	_, found := p.newSolver(g).solve(symbolic.Tracks(g.tracks))
	return finding{refuted: !found, reason: "any witness would hold " + text.Count(g.tracks, "word") + " (not all need differ) that cannot exist together"}
}

func (v *prover) tried(mostWords int, fixpoint string) string {
	var tried []string
	if v.ruledOut > 0 {
		tried = append(tried, "finite witnesses (none has up to "+text.Count(v.ruledOut, "word")+")")
	}
	if v.ruledOut < mostWords {
		tried = append(tried, "witnesses of "+text.Count(v.ruledOut+1, "word")+" (given up)")
	}
	if fixpoint != "" {
		tried = append(tried, "the greatest fixpoint ("+fixpoint+")")
	}
	return "tried " + strings.Join(append(tried, "weakenings of the prefix (none was found empty)"), ", ")
}
