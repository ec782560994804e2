// Package narrow stands in front of every question, and asks it about fewer variables.
//
// With its quantifiers pushed inwards, a rule about all pairs of k words is one rule
// about two. That costs a pass over the body. Parts that are renamings of one another
// are asked once, so a symmetric rule has few.
package narrow

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
)

const (
	// Name is that of the method.
	Name = "quantifiers inwards"
	// Share is its share beside methods that take the rule whole. A part is far cheaper
	// than the whole, and if there is none it soon gives up.
	Share = 16
	// FewVariables leave nothing to gain: the rule is already about one pair.
	FewVariables = 2
)

// Then names a method that answered the narrower question.
func Then(method string) string { return Name + ", then " + method }

// A Part of a rule starts with the same quantifier, and has fewer variables.
type Part = rewrite.Part

// Parts splits r, or returns nil. Words settle the leading block of r, as a violation of
// forall or an example for exists, if they are Pick(words, part.From) of words that settle a
// part. If no words settle a part, none settle r.
func Parts(table *rewrite.Table, r *rule.Rule) []Part { return table.Parts(r) }

// Merged joins the formulas that stand for the same variables and have no others, for a
// question on which each part has a cost of its own.
func Merged(parts []Part) (merged []Part) {
	for _, part := range parts {
		own, isFormula := part.Body.(body.Formula)
		i := slices.IndexFunc(merged, func(other Part) bool {
			_, canJoin := other.Body.(body.Formula)
			return canJoin && slices.Equal(other.From, part.From) && slices.Equal(other.Prefix, part.Prefix)
		})
		if i < 0 || !isFormula || part.Leading() < len(part.Prefix) {
			merged = append(merged, part)
			continue
		}
		join := formula.And
		if part.Prefix[0].Exists {
			join = formula.Or
		}
		merged[i].Rule = part.WithBody(body.Formula{Expr: join(merged[i].Body.(body.Formula).Expr, own.Expr)})
	}
	return merged
}

// Pick returns the item of each of some tracks.
func Pick[List ~[]Item, Item any](byTrack List, tracks []formula.Track) List {
	picked := make(List, len(tracks))
	for i, t := range tracks {
		picked[i] = byTrack[t]
	}
	return picked
}
