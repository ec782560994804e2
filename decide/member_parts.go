package decide

// Membership by parts: with its quantifiers pushed inwards, a rule about all pairs
// of k words is one rule about two. It costs a pass over the body, and then the
// membership of each different part. Parts overlap, so it can count only if
// there is nothing to count.

import "github.com/symnfh/symnfh/internal/rewrite"

func (q membership) byParts() (tally, bool) {
	parts := rewrite.NewTable(q.meter, q.words.Alphabet).Parts(q.Rule)
	none := emptyTally()
	for _, part := range parts {
		narrow := q
		narrow.Rule, narrow.counts, narrow.most = part.Rule, false, 1
		found := narrow.settle()
		if len(found.tuples) == 0 {
			none.method = found.method
			continue
		}
		tuple := make([]int32, len(part.From))
		for v, from := range part.From {
			tuple[v] = found.tuples[0][from]
		}
		return tally{tuples: [][]int32{tuple}, method: found.method}, !q.counts
	}
	return none, parts != nil
}
