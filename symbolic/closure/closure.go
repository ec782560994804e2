// Package closure closes the automaton of an NFH∀ under the sequences of its words, and
// finds the fewest variables that will do. It is part of the engine and not of the
// promised API.
//
// The closure depends on the hyperlanguage alone, while its cost depends on the number
// of variables. So each way to get there with fewer races against the direct one. An
// NFH∃ is treated as the complement of an NFH∀.
package closure

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

const (
	// fewTracks are a rule about pairs or triples, which leaves little to gain.
	fewTracks = 3
	// headStart is about 10 ms, in which the direct way closes most small automata.
	headStart = 1 << 20
	// inwardsBudget is about a second, and reads all pairs of 300 variables.
	inwardsBudget = 1 << 25
	// Remembering which tracks have ended takes up to 2^k times the states. With up to
	// cheapEnds tracks that mostly pays, and past mostWithEnds it is not worth a try.
	cheapEnds, mostWithEnds = 6, 12
)

// Determinize returns the minimal DFA for the body of s, over its letters in some order.
func Determinize(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet) *symbolic.DFA {
	if b, ok := s.Body.(phrase.Body); ok && b.DFA.InNormalFormOver(letters) {
		return b.DFA
	}
	m.Phase("determinizing")
	b, k := s.Resolved(m).Body, len(s.Prefix)
	space := symbolic.NewSpace(m, symbolic.NewLayout(m, letters, k, b))
	return space.Determinize(space.Instance(b, formula.FirstTracks(k)))
}

// underForall returns the DFA of s or, under exists, of its complement.
func underForall(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet) *symbolic.DFA {
	if s.Prefix[0].Exists {
		return Determinize(m, s, letters).Complement()
	}
	return Determinize(m, s, letters)
}

// Complete returns the DFA that accepts a zip if an NFH∀ accepts every sequence of its
// words, or if an NFH∃ accepts some permutation of them.
func Complete(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet) *symbolic.DFA {
	// The direct way is the only one for most rules, and the other must not slow it much.
	const directShare = 16
	k, exists := len(s.Prefix), s.Prefix[0].Exists
	direct := func(s *rule.Rule, m *limit.Meter) *symbolic.DFA {
		d := underForall(m, s, letters)
		m.Phase("completing")
		if exists {
			return d.AllPermutations(m)
		}
		return d.AllSequences(m)
	}
	indirect := func(s *rule.Rule, m *limit.Meter) (*symbolic.DFA, bool) {
		if exists { // permutations keep the number of variables
			return closer{letters: letters}.byConjuncts(m, s, direct)
		}
		d := closer{letters: letters}.rule(s, m)
		return d.Widened(m, d.Layout().WithTracks(m, k)), true
	}
	// But if the syntax shows fewer variables, then that is the better way by far.
	narrower := func(s *rule.Rule, m *limit.Meter) (*symbolic.DFA, bool) {
		narrow := closer{letters: letters}.pushedInwards(m, s)
		if len(narrow.Prefix) == k {
			return nil, false
		}
		return indirect(narrow, m)
	}
	closed, _, _ := schedule.Race(m, s, []schedule.Method[*rule.Rule, *symbolic.DFA]{
		{Run: schedule.Always(direct), Share: directShare},
		{Run: narrower, Applies: func(*rule.Rule) bool { return k > fewTracks && !exists }, Delay: headStart, Share: 4 * directShare},
		{Run: indirect, Applies: func(*rule.Rule) bool { return k > fewTracks }, Delay: headStart},
	})
	if exists {
		return closed.Complement()
	}
	return closed
}

// Smallest returns the DFA on the fewest tracks that accepts a legal zip exactly if an
// NFH∀ accepts the set of its words, or an NFH∃ rejects it.
func Smallest(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet) *symbolic.DFA {
	return closer{letters: letters, mayRememberEnds: true}.rule(s, m)
}

type closer struct {
	letters *alphabet.Alphabet
	// mayRememberEnds allows states that only know which words have ended.
	mayRememberEnds bool
}

// rule is Smallest.
func (c closer) rule(s *rule.Rule, m *limit.Meter) *symbolic.DFA {
	s = c.pushedInwards(m, s)
	conjuncts := func(s *rule.Rule, m *limit.Meter) (*symbolic.DFA, bool) {
		d, ok := c.byConjuncts(m, s, func(conjunct *rule.Rule, m *limit.Meter) *symbolic.DFA {
			return c.whole(c.pushedInwards(m, conjunct), m)
		})
		if !ok {
			return nil, false
		}
		return fewestTracks(m, d), true
	}
	closed, _, _ := schedule.Race(m, s, []schedule.Method[*rule.Rule, *symbolic.DFA]{
		{Run: schedule.Always(c.whole), Share: 2},
		{Run: conjuncts, Delay: headStart},
	})
	return closed
}

// pushedInwards returns s with fewer variables, if its syntax shows how.
func (c closer) pushedInwards(m *limit.Meter, s *rule.Rule) *rule.Rule {
	if _, isDFA := s.Body.(phrase.Body); !isDFA && len(s.Prefix) > fewTracks {
		m.Try(inwardsBudget, func() { s = rewrite.NewTable(m, c.letters).Narrow(s) })
	}
	return s
}

// byConjuncts closes each conjunct alone, or under exists each disjunct. It is not ok if
// there is only one.
func (c closer) byConjuncts(
	m *limit.Meter, s *rule.Rule, closeOne func(*rule.Rule, *limit.Meter) *symbolic.DFA,
) (all *symbolic.DFA, ok bool) {
	if _, isDFA := s.Body.(phrase.Body); isDFA {
		return nil, false
	}
	s = s.Resolved(m)
	t, exists := rewrite.NewTable(m, c.letters), s.Prefix[0].Exists
	conjuncts := t.Conjuncts(t.Signed(t.Of(s.Body, len(s.Prefix)), exists))
	if len(conjuncts) < 2 {
		return nil, false
	}
	var closed []*symbolic.DFA
	renamings, tracks := map[*formula.Expr]bool{}, 1
	for _, conjunct := range conjuncts {
		if compact := t.Compact(conjunct); !renamings[compact] {
			renamings[compact] = true
			d := closeOne(s.WithBody(t.Body(t.Signed(conjunct, exists))), m)
			closed, tracks = append(closed, d), max(tracks, d.Layout().Tracks())
		}
	}
	layout := symbolic.NewLayout(m, c.letters, tracks, s.Body)
	all = closed[0].Widened(m, layout)
	for _, d := range closed[1:] {
		all = all.Intersect(m, d.Widened(m, layout))
	}
	return all, true
}

func (c closer) whole(s *rule.Rule, m *limit.Meter) *symbolic.DFA {
	d := underForall(m, s, c.letters)
	m.Phase("completing")
	return c.automaton(d, m)
}

// automaton is Smallest for the DFA of an NFH∀.
func (c closer) automaton(d *symbolic.DFA, m *limit.Meter) *symbolic.DFA {
	d = d.Compacted(m)
	if isClosed(m, d) {
		return fewestTracks(m, d)
	}
	direct := func(d *symbolic.DFA, m *limit.Meter) *symbolic.DFA { return fewestTracks(m, d.AllSequences(m)) }
	// What an automaton does on illegal words can make its closure far larger than the result.
	withEnds := func(d *symbolic.DFA, m *limit.Meter) *symbolic.DFA { return direct(d.WithoutRevivals(m), m) }
	narrower := func(d *symbolic.DFA, m *limit.Meter) (*symbolic.DFA, bool) {
		d, ok := narrowed(m, d)
		if !ok {
			return nil, false
		}
		return c.automaton(d, m), true
	}
	k, endsShare := d.Layout().Tracks(), int64(1)
	if k <= cheapEnds {
		endsShare = 16
	}
	closed, _, _ := schedule.Race(m, d, []schedule.Method[*symbolic.DFA, *symbolic.DFA]{
		{Run: schedule.Always(direct)},
		{
			Run: schedule.Always(withEnds), Share: endsShare,
			Applies: func(*symbolic.DFA) bool { return c.mayRememberEnds && k <= mostWithEnds },
		},
		{Run: narrower, Applies: func(*symbolic.DFA) bool { return k > fewTracks }, Share: endsShare},
	})
	return closed
}

// isClosed reports whether d accepts every sequence of the words of a legal zip that it accepts.
func isClosed(m *limit.Meter, d *symbolic.DFA) bool {
	return !slices.ContainsFunc(symbolic.Generators(d.Layout().Tracks()), func(sequence []formula.Track) bool {
		return !d.Implies(m, d.Substitute(m, d.Layout(), sequence))
	})
}
