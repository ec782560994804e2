// Package narrow stands in front of every question, and asks it about fewer variables.
//
// With its quantifiers pushed inwards, a rule about all pairs of k words is one rule
// about two. That costs a pass over the body. Parts that are renamings of one another
// are asked once, so a symmetric rule has few.
package narrow

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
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

// Rule returns a rule with the hyperlanguage of r and fewer variables, or else r.
func Rule(shapes *rewrite.Table, r *rule.Rule) *rule.Rule { return shapes.Narrow(r) }

// A Part of a rule starts with the same quantifier, and has fewer variables.
type Part struct{ rewrite.Part }

// Parts splits r, or returns nil. Words settle the leading block of r, as a violation of
// forall or an example for exists, if they are Pick(words, part.From) of words that settle a
// part. If no words settle a part, none settle r.
func Parts(m *limit.Meter, letters *alphabet.Alphabet, r *rule.Rule) (parts []Part) {
	for _, part := range rewrite.NewTable(m, letters).Parts(r) {
		parts = append(parts, Part{part})
	}
	return parts
}

// Leading returns the number of variables of p that stand for leading ones of the rule.
// Its first block can have more.
func (p Part) Leading() int { return int(slices.Max(p.From)) + 1 }

// Pick returns the item of each of some tracks.
func Pick[List ~[]Item, Item any](byTrack List, tracks []formula.Track) List {
	picked := make(List, len(tracks))
	for i, t := range tracks {
		picked[i] = byTrack[t]
	}
	return picked
}
