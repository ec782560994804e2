package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// Complete returns an NFH with the same hyperlanguage and a minimal automaton.
// For an NFH∀ it accepts a zip if a accepts every sequence of its words; for an
// NFH∃, if a accepts some permutation of them. Other prefixes are an error.
func Complete(ctx context.Context, a *NFH) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		s := rule.MustOpen(m, a)
		s.RequireAlternationFree(m, "completion")
		letters := rule.SharedAlphabet(m, s)
		var d *symbolic.DFA
		if s.Prefix[0].Exists {
			d = determinize(m, s, letters)
			m.Phase("completing")
			d = d.Complement().AllPermutations(m).Complement()
		} else {
			d = completeForall(m, s, letters)
		}
		result := s.WithBody(phrase.Body{DFA: d})
		result.Alphabet = letters
		return rule.Seal[NFH](result)
	})
}

// directLead is about a fifth of a second, in which most automata are completed
// without a look at their structure.
const directLead = 1 << 23

// completeForall accepts a zip if s accepts the set of its words. That depends on
// the hyperlanguage alone, so an NFH with fewer variables can stand in for s.
func completeForall(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet) *symbolic.DFA {
	closure := func(s *rule.Rule, m *limit.Meter) *symbolic.DFA {
		d := determinize(m, s, letters)
		m.Phase("completing")
		return d.AllSequences(m)
	}
	narrow := pushedInwards(m, s, letters)
	if narrow == s {
		return closure(s, m)
	}
	widened := func(s *rule.Rule, m *limit.Meter) *symbolic.DFA {
		d := closure(narrow, m)
		d = d.Substitute(m, d.Layout().WithTracks(m, len(s.Prefix)), symbolic.Tracks(len(narrow.Prefix)))
		return d.AllPermutations(m)
	}
	// Where narrowing helps it is quicker by far, and otherwise it repeats the direct way.
	const directShare = 16
	closed, _, _ := schedule.Race(m, s, []schedule.Method[*rule.Rule, *symbolic.DFA]{
		{Run: schedule.Always(closure), Share: directShare},
		{Run: schedule.Always(widened), Delay: directLead / directShare},
	})
	return closed
}
