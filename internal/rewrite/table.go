// Package rewrite finds the structure of a rule before any automaton is built: the
// tracks that each part reads, how few variables say it, and which play one role.
// Its passes work on the padded normal form of package formula.
package rewrite

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// Table is a formula.Table for the rules over one alphabet.
type Table struct {
	*formula.Table
	// Infinite means that no word ends. The passes hold for such words too.
	Infinite bool

	meter   *limit.Meter
	letters *alphabet.Alphabet
}

// NewTable returns a Table that holds only the constants.
func NewTable(m *limit.Meter, letters *alphabet.Alphabet) *Table {
	t := &Table{Table: formula.NewTable(m), meter: m, letters: letters}
	t.OneField = len(letters.Fields) == 1
	return t
}

// Fork returns a Table for another goroutine, as formula.Table.Fork does.
func (t *Table) Fork(m *limit.Meter) *Table {
	return &Table{Table: t.Table.Fork(m), Infinite: t.Infinite, meter: m, letters: t.letters}
}

// Letters returns the alphabet.
func (t *Table) Letters() *alphabet.Alphabet { return t.letters }

// Of returns b as a padded formula on the tracks 0 to k-1. On infinite words, b must be
// a formula, and needs no padding.
func (t *Table) Of(b body.Body, k int) *formula.Expr {
	if t.Infinite {
		return t.Normal(withoutEnds(b.(body.Formula).Expr))
	}
	tracks := formula.FirstTracks(k)
	return t.Padded(tracks).Read(body.AsPart(t.meter, b, "", tracks))
}

func withoutEnds(e *formula.Expr) *formula.Expr {
	return formula.Rewriter(func(atom *formula.Expr) *formula.Expr {
		if atom.Op == formula.OpEnded {
			return formula.False
		}
		return atom
	})(e)
}

// Body returns a body that means n, on the tracks of n and any others.
func (t *Table) Body(n *formula.Expr) body.Body {
	written := formula.Writer()(n)
	formula.Walk([]*formula.Expr{written}, func(*formula.Expr) { t.meter.Work(16) })
	if written.Op == formula.OpPart {
		return body.OfPart(written)
	}
	return body.Formula{Expr: written}
}
