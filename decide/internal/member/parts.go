package member

import (
	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/internal/rewrite"
)

// Membership by parts: the membership of each part that package narrow finds. Parts
// overlap, so it can count only if there is nothing to count.

func (q Question) byParts() (Tally, bool) {
	parts, none := narrow.Parts(rewrite.NewTable(q.meter, q.words.Alphabet), q.Rule), emptyTally()
	for _, part := range parts {
		smaller := q
		smaller.Rule, smaller.Counts, smaller.Most, smaller.Only = part.Rule, false, 1, ""
		found, _ := smaller.Settle()
		none.Method = narrow.Then(found.Method)
		if len(found.Tuples) > 0 {
			return Tally{Tuples: [][]int32{narrow.Pick(found.Tuples[0], part.From)}, Method: none.Method}, !q.Counts
		}
	}
	return none, parts != nil
}
