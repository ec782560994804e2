package decide

// Check by parts: with its quantifiers pushed inwards, a rule about all pairs of k
// words is one rule about two. It applies if all variables have one model, and
// costs a pass over the body, and then a Check of each different part.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
)

func (c checking) hasOneModel() bool {
	wholeBlock := c.leading == c.Prefix.Leading(c.Prefix[0].Exists)
	return wholeBlock && !slices.ContainsFunc(c.models, func(model *rule.Rule) bool { return model != c.models[0] })
}

func (c checking) byParts() (settling, bool) {
	parts := rewrite.NewTable(c.meter, c.letters).Parts(c.Rule)
	var best settling
	for _, part := range parts {
		narrow := c
		narrow.Rule, narrow.models = part.Rule, forEach(part.Prefix, c.models[0])
		narrow.leading = int(slices.Max(part.From)) + 1
		found := narrow.settle()
		if best.words != nil && (found.words == nil || found.words.longest() >= best.words.longest()) {
			continue
		}
		best.method = inwardsMethod + ", then " + found.method
		if found.words != nil {
			best.words = make(solution, c.leading)
			for v, from := range part.From {
				best.words[v] = found.words[from]
			}
		}
	}
	return best, parts != nil
}
