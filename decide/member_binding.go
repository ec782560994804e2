package decide

import (
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/symbolic/match"
)

// violatingBinding binds the first variables of rule to the given indexes of
// words, and returns indexes for all the others on which the body fails. It
// returns nil if there are none. The quantifiers of rule play no part.
func violatingBinding(meter *limit.Meter, rule *spec.Spec, words *alphabet.Words, leading []int) []int {
	e := newEvaluation(meter, rule.Prefix, words, newMatcher(meter, rule, words.Alphabet))
	box := e.wholeBox()
	for t, word := range leading {
		box[t] = []int32{int32(word)}
	}
	var rest []int
	match.Sweep{Words: words, Report: func(violating match.Box) bool {
		rest = []int{}
		for _, word := range appendTuples(nil, violating, 1)[0][len(leading):] {
			rest = append(rest, int(word))
		}
		return false
	}}.Run(e.matcher, box)
	return rest
}
