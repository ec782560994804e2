package decide

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
)

// A query asks for a word on each track, such that given holds, and each rule
// holds whichever of these words its universal variables take. Nonempty,
// Universal, Implies and Equivalent all come down to one, and so does Check
// without alternation.
type query struct {
	meter  *limit.Meter
	shapes *rewrite.Table
	tracks int
	given  *formula.Expr
	rules  []universal
	// shortest asks that the longest word be as short as it can be.
	shortest bool
	// regular means that the bulk of the question was given as automata.
	regular bool
	// searchAutomata answers the same question with automata.
	searchAutomata func() solution

	// met has the instances of rules that the search for short words ran into.
	met *instances
	// classes are the interchangeable tracks, or nil until they are needed.
	classes [][]formula.Track
}

// A universal is a conjunct whose first variables are bound to tracks.
type universal struct {
	conjunct
	node  *formula.Expr // the body, or its negation, over the variables
	bound []formula.Track
}

// A solution has a word for each track. It is nil if there are no such words.
type solution [][]alphabet.Code

const (
	automataMethod   = "automata"
	shortWordsMethod = "short words"
	bitsMethod       = "states as bits"
)

// queryMethods all run side by side. Automata and bits always get an answer in the
// end; the others are quick where those are not.
func queryMethods(bdds bddShares) []method[*query, solution] {
	return []method[*query, solution]{
		{name: "Boolean skeleton", run: bySkeleton, share: 8},
		// It gives up early where it does not suit, so its large share costs little.
		{name: "one word at a time", run: byOneWordAtATime, applies: wantsAnyOfManyWords, share: 48},
		{name: shortWordsMethod, run: byShortWords, share: 12},
		{name: bitsMethod, run: byBits, share: bdds.bits},
		{name: automataMethod, run: byAutomata, share: bdds.automata, sprint: automataSprint},
	}
}

// bddShares are those of the two methods whose cost can explode.
type bddShares struct{ bits, automata int64 }

const (
	// manyTracks is where a condition on all pairs gets too much for BDDs.
	manyTracks = 8
	// manyTemporalParts is a formula of several lines. With a bit for each, BDDs do
	// well below that, on however many tracks.
	manyTemporalParts = 100
	// automataSprint is about a fifth of a second. A product that stays small is mostly
	// searched in that time, however many tracks it has.
	automataSprint = 6 << 20
)

// bddShares are small for a large formula on many tracks. BDDs settle that at once or
// far too late, while the circuits of the SAT solver grow only with the conditions.
func (q *query) bddShares() bddShares {
	switch {
	case q.tracks < manyTracks && q.regular:
		return bddShares{bits: 8, automata: 96}
	case q.tracks < manyTracks:
		return bddShares{bits: 48, automata: 24}
	case q.regular:
		return bddShares{bits: 2, automata: 12}
	case q.temporalParts() < manyTemporalParts:
		return bddShares{bits: 48, automata: 4}
	}
	return bddShares{bits: 3, automata: 2}
}

func (q *query) temporalParts() (count int) {
	roots := []*formula.Expr{q.given}
	for _, r := range q.rules {
		roots = append(roots, r.node)
	}
	formula.Walk(roots, func(n *formula.Expr) {
		q.meter.Work(4)
		// A comparison of tracks is as hard on the variable order as a temporal part.
		if n.Op.IsTemporal() || n.ReadsOther() {
			count++
		}
	})
	return count
}

// automataLead is up to 0.1 s, in which automata compare a simple rule on 64 tracks.
const automataLead = 3 << 20

// prepareQuery runs prepare, which reads the structure of a question, beside a search
// by automata, which settles most small questions before that has even started. It
// reports whether prepare finished first.
func prepareQuery(m *limit.Meter, regular bool, searchAutomata, prepare func()) (prepared bool) {
	automata := limit.Attempt{Share: 1, Lead: automataLead, Run: func() bool { searchAutomata(); return true }}
	structure := limit.Attempt{Share: 1, Run: func() bool { prepare(); return true }}
	// A large automaton can be far quicker to search than to take apart.
	if regular {
		automata.Share = 16
	}
	return m.Interleave(automata, structure) == 1
}

// answer returns a solution, and the name of the method that settled q.
func (q *query) answer() (solution, string) { return q.answerBy(queryMethods(q.bddShares())) }

func (q *query) answerBy(methods []method[*query, solution]) (solution, string) {
	words, name := sideBySide(q.meter, q, methods)
	if words != nil && (name == shortWordsMethod || name == bitsMethod) {
		words = q.trimmed(words)
	}
	return words, name
}

// require has node hold with its first variables on the bound tracks, whichever
// tracks the others take.
func (q *query) require(r universal) {
	var given, universal []*formula.Expr
	for _, part := range q.shapes.Conjuncts(r.node) {
		if len(part.Tracks) > 0 && int(slices.Max(part.Tracks)) >= len(r.bound) {
			universal = append(universal, part)
		} else {
			given = append(given, q.shapes.Rename(part, r.bound))
		}
	}
	q.given = q.shapes.And(append(given, q.given)...)
	if universal != nil {
		r.node = q.shapes.And(universal...)
		q.rules = append(q.rules, r)
	}
}

// replayed reads what is given on words, by the definitions. They have passed the
// rules already, by membership.
func (q *query) replayed(words solution) (solution, bool) {
	return words, q.shapes.Holds(q.given, words)
}
