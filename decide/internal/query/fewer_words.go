package query

import (
	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/internal/formula"
)

// Fewer words: the guess that one word more than a rule has universal variables is enough,
// as it is to show that "any k agree" does not mean that any 2k do. The other tracks repeat
// a word, which leaves the rule few instances. It applies if the rules are about many words
// and the query about still more, and is the search for short words on the smaller query.

func (q *Query) mostUniversal() (most int) {
	for _, r := range q.rules {
		most = max(most, len(r.Prefix)-len(r.bound))
	}
	return most
}

func hasSpareTracks(q *Query) bool { return !q.Shortest && q.tracks > q.mostUniversal()+1 }

// hasWideRule is false where all the instances can be listed anyway.
func hasWideRule(q *Query) bool { return !q.canListBindings(q.mostUniversal()) }

func byFewerWords(q *Query) (Solution, bool) {
	to, kept := make([]formula.Track, q.tracks), 0
	for _, class := range q.interchangeable() {
		last := min(len(class)-1, q.mostUniversal())
		for i, t := range class {
			to[t] = formula.Track(kept + min(i, last))
		}
		kept += last + 1
	}
	merged := New(q.meter, q.formulas, kept, q.formulas.Rename(q.given, to))
	if kept == q.tracks || merged.given == q.formulas.False {
		return nil, false
	}
	for _, r := range q.rules {
		r.bound = narrow.Pick(to, r.bound)
		merged.rules = append(merged.rules, r)
	}
	words, ok := byShortWords(merged)
	if !ok {
		return nil, false
	}
	words = merged.trimmed(words)
	return q.replayed(narrow.Pick(words, to))
}
