package traces

import (
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/traces/internal/jsonscan"
)

// startsWithHeader reports whether the first array of an array of arrays names the
// columns that are read. It notes one that may only look like a word.
func (r *reader) startsWithHeader(in jsonscan.Scanner) bool {
	in.At++
	if in.Peek() != '[' {
		return false
	}
	var names []string
	var hasNumber, hasString bool
	in.Array(func() {
		first := in.Peek()
		if first == '[' || first == '{' || in.At > longestHeader {
			in.Skip()
			return
		}
		name, _ := in.Scalar()
		names = append(names, name)
		hasString, hasNumber = hasString || first == '"', hasNumber || first != '"'
	})
	if len(names) < 2 || r.allLetters(names) {
		return false
	}
	h := r.wanted.header(names)
	// A witness over a plain open alphabet is saved in just this form, and must read back.
	isTable := h.isComplete() && !(r.letters.Plain() && r.takesAnyText())
	if !isTable && r.takesAnyText() && (hasNumber && hasString || r.namesColumn(h, true)) {
		r.note("format", "%s was read as an array of words, but looks like the rows of a table; convert it to CSV if it is one", r.name)
	}
	return isTable
}

// jsonRows reads an array of arrays as a table.
func (r *reader) jsonRows(in *jsonscan.Scanner) {
	r.note("format", "%s was read as the rows of a table and not as words, since its first array names the columns", r.name)
	t := r.newCellTable()
	in.Array(func() {
		first := in.Peek()
		in.Release()
		if first != '[' {
			r.fail(0, text.Syntax, "expected a row: an array of cells")
		}
		t.clear()
		var compounds []int
		in.Array(func() {
			first, offset, value := in.Peek(), in.At, ""
			if first == '[' || first == '{' {
				compounds = append(compounds, len(t.cells))
				in.Skip()
			} else {
				value, _ = in.Scalar()
			}
			t.add(value, offset)
		})
		for _, column := range compounds {
			if t.reads(column) {
				r.fail(t.offsets[column], text.Syntax, "this cell must be a string, a number, true or false")
			}
		}
		if t.header.names == nil {
			t.takeAsHeader()
		} else if !t.isHeaderAgain(&t.header, t.cells) {
			t.takeAsEvent()
		}
	})
	if in.Peek() != 0 {
		r.fail(in.At, text.Syntax, "this is not JSON: text follows the array of rows")
	}
	t.finish()
}
