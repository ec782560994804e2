package satisfy

// Beyond the decidable fragment, a problem gets a fixed list of attempts. Each is sound,
// has a budget, and has a file of its own.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/internal/text"
)

const (
	// defaultMaxWords is about as far as attemptBudget goes with three variables.
	defaultMaxWords = 4
	// attemptBudget is of the order of a second. It is work and not time, so that
	// every machine gives the same verdict.
	attemptBudget = 30_000_000
)

// A prover is a problem for the attempts.
type prover struct {
	*problem
	*progress
}

// progress is what the attempts have found out. Only one at a time writes each field, and
// others read it once that has ended.
type progress struct {
	mostWords int // of a finite model that is looked for
	ruledOut  int // no model has this many words or fewer
	// fixpointEnd says why the greatest fixpoint proved nothing.
	fixpointEnd string
}

// Fork returns v for an attempt that runs on another goroutine.
func (v prover) Fork(m *limit.Meter) prover { return prover{v.problem.Fork(m), v.progress} }

// attempts come in stages, so that a finite model is preferred to an infinite one, and the
// cheap refutations go before the costly ones.
func attempts() []schedule.Method[prover, Finding] {
	return []schedule.Method[prover, Finding]{
		// Narrowing can make a problem decidable. The caller still expects an end.
		staged(0, "", prover.isDecidable, prover.decideExistsForall),
		staged(1, "finite models", nil, byFewWords),
		staged(1, "matched prefixes", hasTwoConjuncts, byMatchedPrefixes),
		staged(1, "named partners", nil, byNamedPartners(1)),
		staged(2, "named partners", mayGuess, byPartnersAsModel),
		staged(3, "greatest fixpoint", hasForall, byGreatestFixpoint),
		staged(3, "partners anywhere", hasEveryLetter, byPartnersAnywhere),
		staged(4, "a least word", nil, byLeastWord(noLonger)),
		staged(4, "a least word", hasEveryLetter, byLeastWord(shortlex(ascending))),
		staged(4, "a least word", hasEveryLetter, byLeastWord(shortlex(descending))),
		staged(4, "named partners", nil, byNamedPartners(2)),
		staged(5, "named partners", nil, byNamedPartners(3)),
		// Only a search that the caller asked for is without a budget.
		{Name: "finite models", Applies: hasMaxWords, Run: schedule.Forked(byFewWords), Delay: 6 * schedule.Later},
	}
}

func staged(stage int64, name string, applies func(prover) bool, run func(prover) (Finding, bool)) schedule.Method[prover, Finding] {
	return schedule.Method[prover, Finding]{
		Name: name, Applies: applies, Run: schedule.Forked(run), Delay: stage * schedule.Later, Budget: attemptBudget,
	}
}

func hasMaxWords(v prover) bool { return v.MaxWords >= 0 }

func attemptNames() (names []string) {
	for _, name := range schedule.Flags(attempts()) {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func (p *problem) attempt() Finding {
	v := prover{p, &progress{mostWords: p.MaxWords}}
	if p.MaxWords < 0 {
		v.mostWords = defaultMaxWords
	}
	list := attempts()
	if p.Infinite {
		list = infiniteAttempts()
	}
	f, name, ok := schedule.Race(p.meter, v, schedule.Only(p.Only, list))
	if !ok {
		return Finding{Reason: v.tried()}
	}
	if f.Language != nil && p.Minimal && p.MaxWords >= 0 {
		finite, _ := byFewWords(v)
		f.Words = finite.Words
	}
	f.Method = cmp.Or(f.Method, name)
	return f
}

// refute takes a grounding that every model satisfies.
func (p *problem) refute(g grounding) (Finding, bool) {
	p.meter.Phase("weakening the prefix")
	if !p.hasValuesFor(g) || p.hasWords(g) {
		return Finding{}, false
	}
	reason := "any witness would hold " + text.Count(g.tracks, "word") + " (not all need differ) that cannot exist together"
	return Finding{Refuted: true, Reason: reason}, true
}

func (p *problem) hasWords(g grounding) bool {
	if p.Infinite {
		return p.lassosFor(g, "").Outcome != circuit.Impossible
	}
	return p.solveGrounding(g) != nil
}

func (v prover) tried() string {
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
