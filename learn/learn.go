// Package learn infers an NFH∀ or an NFH∃ from queries.
//
// The learner starts with one variable and adds more as counterexamples need
// them. It finds states with Angluin's L*, and learns each state's transitions as
// a decision diagram over the bits of the letters. So its queries grow with the
// size of those diagrams, and not with the number of letters.
package learn

import (
	"cmp"
	"context"
	"errors"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic/closure"
)

// ErrInconsistent is wrapped by the error for a teacher whose answers contradict
// each other or fit no NFH with the chosen quantifier. That error shows them.
var ErrInconsistent = errors.New("the teacher is inconsistent")

// Options adjust learning. The zero Options are the defaults.
type Options struct {
	// Tests is how many hyperwords a hypothesis must pass when the teacher
	// cannot answer equivalence. The default is 2000.
	Tests int
	// Seed chooses the random ones among them.
	Seed uint64
	// OnRound, if not nil, is told of each hypothesis and its fate.
	OnRound func(Round)
}

// Round describes one hypothesis.
type Round struct {
	Variables, States int
	// MembershipQueries counts all so far.
	MembershipQueries int
	// Counterexample is nil for the last hypothesis.
	Counterexample nfh.Hyperword
}

// Result is what was learned, and at what cost.
type Result struct {
	// NFH is in canonical form.
	NFH *nfh.NFH
	// Proved means that the teacher confirmed it. Otherwise it only agrees with
	// the teacher on so many Tests.
	Proved bool
	Tests  int

	MembershipQueries, EquivalenceQueries int
}

// Learn finds the NFH over letters, with only the given quantifier, that teacher
// describes. If there is none it may go on until ctx ends or a limit is reached.
func Learn(ctx context.Context, teacher Teacher, quantifier nfh.Quantifier, letters nfh.Alphabet, options Options) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		if teacher == nil {
			m.Fail(text.Errorf(text.Invalid, "there is no teacher"))
		} else if quantifier != nfh.Forall && quantifier != nfh.Exists {
			m.Fail(text.Errorf(text.Invalid, "the quantifier must be Forall or Exists"))
		}
		declared, err := alphabet.Declare(letters.Letters, letters.Fields, letters.Props)
		m.Fail(err)
		m.Fail(declared.RequireListed())
		options.Tests = cmp.Or(max(options.Tests, 0), 2000)
		l := learner{Options: options, oracle: newOracle(m, teacher, declared, quantifier == nfh.Exists)}
		return l.run()
	})
}

// learner works on an NFH∀. An NFH∃ is learned as its complement, which the
// oracle and the hypotheses present to it.
type learner struct {
	Options
	*oracle
	table  *observations
	result Result
	// mustTest means that the teacher has declined an equivalence query.
	mustTest bool
}

func (l *learner) run() Result {
	l.meter.Phase("learning")
	l.table = newObservations(l.oracle)
	for h := l.hypothesis(); ; {
		l.meter.Round()
		counterexample, found := l.challenge(h)
		if l.OnRound != nil {
			round := Round{Variables: h.tracks, States: len(h.states), MembershipQueries: l.asked}
			if found {
				round.Counterexample = l.spell(counterexample)
			}
			l.OnRound(round)
		}
		if !found {
			canonical := canonicalIfInReach(l.meter, rule.MustOpen(l.meter, h.nfh(l.exists)))
			l.result.NFH, l.result.Proved, l.result.MembershipQueries = rule.Seal[nfh.NFH](canonical), !l.mustTest, l.asked
			return l.result
		}
		h = l.refine(h, counterexample)
		if !l.table.listsAll {
			h = l.tryNeighbours(h, counterexample)
		}
	}
}

// canonicalIfInReach does not lose a learned rule whose guards are exponentially larger
// with the fields sorted, as the canonical form has them, than in the order declared.
func canonicalIfInReach(m *limit.Meter, s *rule.Rule) *rule.Rule {
	const leastBudget, patience = 1 << 21, 16
	letters, before := rule.SharedAlphabet(m, s), m.Spent()
	form := closure.Form(m, s, letters)
	if !m.Try(leastBudget+patience*(m.Spent()-before), func() { form = closure.Form(m, s, letters.Sorted()) }) {
		form.Notes = []text.Note{text.Notef("not-canonical",
			"this has the states of the canonical form, but keeps the fields in their declared order, since its guards are too large with them sorted by name")}
	}
	return form
}

// challenge asks the teacher for a counterexample, or tests for one.
func (l *learner) challenge(h *hypothesis) (set, bool) {
	if counterexample, ok := l.shortcut.counterexample(h); ok {
		l.result.EquivalenceQueries++
		return counterexample, counterexample != nil
	}
	if !l.mustTest {
		words, err := l.teacher.Equivalent(l.meter.Context(), h.nfh(l.exists))
		l.mustTest = errors.Is(err, errors.ErrUnsupported)
		if !l.mustTest {
			l.meter.Fail(err)
			l.result.EquivalenceQueries++
			if words == nil {
				return nil, false
			}
			counterexample := l.read(words)
			l.confirm(counterexample, !h.accepts(counterexample))
			return counterexample, true
		}
	}
	return l.test(h)
}

// refine improves h until it is right about a counterexample.
func (l *learner) refine(h *hypothesis, counterexample set) *hypothesis {
	belongs := l.member(counterexample)
	if !belongs {
		counterexample = l.shrink(counterexample)
		if len(counterexample) > h.tracks {
			l.table.lift(len(counterexample))
			h = l.hypothesis()
		}
	}
	for {
		words := h.rejected(counterexample)
		if belongs == (words == nil) {
			return h
		}
		if !belongs {
			words = repeatLast(counterexample, h.tracks)
		}
		l.table.correct(words)
		h = l.hypothesis()
	}
}

// mostNeighbours bounds the membership queries that are spent on saving equivalence
// queries. It covers two words of four letters, each of 32 bits.
const mostNeighbours = 400

// tryNeighbours tests h on the sets that are one bit away from a counterexample. A
// diagram that lacked one bit of a comparison is likely to lack the others too.
func (l *learner) tryNeighbours(h *hypothesis, counterexample set) *hypothesis {
	tried := 0
	for s := range l.neighbours(counterexample) {
		if l.member(s) != h.accepts(s) {
			h = l.refine(h, s)
		}
		tried++
		if tried == mostNeighbours {
			break
		}
	}
	return h
}

// fewTracks have so few sequences that a teacher can go through them.
const fewTracks = 3

// hypothesis returns the table's automaton. Unless the problem is small, it first uses
// the counterexamples that the automaton gives against itself: a set has no order, so what
// was learned of some tracks must hold of the others.
func (l *learner) hypothesis() *hypothesis {
	for {
		h := l.table.hypothesis()
		if l.table.listsAll && h.tracks <= fewTracks && l.shortcut.closed == nil {
			return h
		}
		accepted, rejected := h.contradiction()
		if accepted == nil {
			return h
		}
		l.table.correct(rejected)
		l.table.correct(accepted)
	}
}

// shrink drops words from a set that does not belong, in ever smaller chunks,
// until none can go. What is left has no more words than the target has variables.
func (l *learner) shrink(s set) set {
	for chunk := (len(s) + 1) / 2; ; chunk = (chunk + 1) / 2 {
		for from := 0; from < len(s); {
			rest := append(s[:from:from], s[min(from+chunk, len(s)):]...)
			if len(rest) > 0 && !l.member(rest) {
				s = rest
			} else {
				from += chunk
			}
		}
		if chunk == 1 {
			return s
		}
	}
}
