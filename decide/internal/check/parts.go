package check

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
)

// Check by parts: a check of each part that package narrow finds, of which the shortest
// words are kept. It applies if all variables have one model.

func (c Question) hasOneModel() bool {
	wholeBlock := c.leading == c.Prefix.Leading(c.Prefix[0].Exists)
	return wholeBlock && !slices.ContainsFunc(c.models, func(model *rule.Rule) bool { return model != c.models[0] })
}

func (c Question) byParts() (best Answer, ok bool) {
	parts := narrow.Parts(rewrite.NewTable(c.meter, c.letters), c.Rule)
	for _, part := range parts {
		smaller := New(c.meter, part.Rule, c.letters, c.models[0])
		smaller.leading = part.Leading()
		found, _ := smaller.Settle()
		if best.Words != nil && (found.Words == nil || found.Words.Longest() >= best.Words.Longest()) {
			continue
		}
		best.Method = narrow.Then(found.Method)
		if found.Words != nil {
			best.Words = narrow.Pick(found.Words, part.From)
		}
	}
	return best, parts != nil
}
