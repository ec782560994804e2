package rule

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// Places in the text of a rule, for notes and evidence about its parts.

// An Implication is a written ->. Left holds at a position if its left side does, for
// some of the variables and events that all and any bind around it.
type Implication struct {
	// Place covers the left side.
	Place text.Span
	Left  *formula.Expr
	// Text has the left side of one that was built in code, and so has no place.
	Text string
}

// MergeImplications joins those that all or any has read from one place.
func MergeImplications(read []Implication) (merged []Implication) {
	lefts := map[text.Span][]*formula.Expr{}
	for _, i := range read {
		if lefts[i.Place] == nil {
			merged = append(merged, i)
		}
		lefts[i.Place] = append(lefts[i.Place], i.Left)
	}
	for i := range merged {
		merged[i].Left = formula.Or(lefts[merged[i].Place]...)
	}
	return merged
}

// A Conjunct is an operand of the outermost & of a formula, however that is bracketed.
type Conjunct struct {
	Place text.Span
	*formula.Expr
}
