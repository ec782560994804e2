package traces

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// comparedColumn reads the cells of a column of numbers or times as they come, for
// those who cannot wait for the whole: a Stream, --where and --end.
type comparedColumn struct {
	name    string
	cells   chrono.Column
	missing eventlog.MissingCells
}

// read is not ok if the cell is empty, or a word such as NA.
func (c *comparedColumn) read(cell string) (value decimal.Number, ok bool, err *text.Error) {
	if cell == "" {
		return value, false, nil
	}
	if chrono.IsMissing(cell) {
		c.missing.Add(c.name, cell)
		return value, false, nil
	}
	before := c.cells.Kind()
	value, cause := c.cells.Next(cell)
	if cause != nil {
		return value, false, alphabet.Unreadable(c.name, cell, before, cause)
	}
	return value, true, nil
}

// checked returns a cell as it is, since a rule may compare its text too, or "" if it has no value.
func (c *comparedColumn) checked(cell string) (string, *text.Error) {
	_, ok, err := c.read(cell)
	if !ok {
		return "", err
	}
	return cell, nil
}

// filterColumn reads a cell once, however many comparisons ask for it.
type filterColumn struct {
	comparedColumn
	// row counts from 1, and is the last that was read.
	row      int
	value    decimal.Number
	hasValue bool
}

// filterSum is a comparison in --where or --end.
type filterSum struct {
	constant decimal.Number
	// operands has those of the columns first, in their order, and then the constants.
	columns  []int
	operands []chrono.Operand
	// isChecked is set once a row has shown what kind each column is.
	isChecked bool
}

func (f *filter) sumOf(e *formula.Expr) *filterSum {
	if f.sums[e] == nil {
		s, written := &filterSum{}, e.AsSum()
		for term, isSubtracted := range written.Terms() {
			s.columns = append(s.columns, slices.Index(f.guard.Columns, term.Field))
			s.operands = append(s.operands, chrono.Operand{Name: text.QuoteIfNeeded(term.Field), IsNegative: isSubtracted})
		}
		constant, constants := written.Constants()
		s.constant, s.operands, f.sums[e] = constant, append(s.operands, constants...), s
	}
	return f.sums[e]
}

// compare evaluates a comparison on the value of each column.
func (f *filter) compare(e *formula.Expr, values []string) (bool, *text.Error) {
	s := f.sumOf(e)
	total, isWhole := s.constant, true
	for i, column := range s.columns {
		cell := &f.compared[column]
		if cell.row != f.rows {
			var err *text.Error
			cell.row = f.rows
			cell.value, cell.hasValue, err = cell.read(values[column])
			if err != nil {
				return false, err
			}
		}
		value := cell.value
		if s.operands[i].IsNegative {
			value = value.Neg()
		}
		total, isWhole, s.operands[i].Kind = total.Add(value), isWhole && cell.hasValue, cell.cells.Kind()
	}
	if isWhole && !s.isChecked {
		if err := chrono.CheckSum(s.operands); err != nil {
			panic(e.Place.Errorf(text.Invalid, "%v", err))
		}
		s.isChecked = true
	}
	return isWhole && e.Relation.Holds(total, decimal.Number{}), nil
}

// missing returns the counts of cells such as NA.
func (f *filter) missing() (counts []*eventlog.MissingCells) {
	for i := range f.columns() {
		counts = append(counts, &f.compared[i].missing)
	}
	return counts
}
