package traces

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/eventlog"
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

// plain spells a number as decimal.Parse reads it, and leaves a time as it is.
func (c *comparedColumn) plain(cell string) (string, *text.Error) {
	value, ok, err := c.read(cell)
	if !ok {
		return "", err
	}
	if same, isPlain := decimal.Parse(cell); isPlain && same == value || c.cells.Kind().IsTime() {
		return cell, nil
	}
	return value.String(), nil
}
