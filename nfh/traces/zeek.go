package traces

import (
	"encoding/hex"
	"strings"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/text"
)

// Zeek names its columns in a line #fields, among other lines that start with #. The
// W3C's extended log format, which IIS and CloudFront write, does the same with #Fields:.
var fieldsLine = text.NewPattern(`^#(fields[\t ]|Fields:\s)`)

// zeekStart matches the directives with which such a file opens.
var zeekStart = text.NewPattern(`^#(separator \S|Software: |Version: \d)`)

func looksLikeZeek(lines []sampleLine) bool {
	for _, line := range lines {
		if fieldsLine.MatchString(line.text) {
			return true
		} else if line.text[0] != '#' {
			break
		}
	}
	return len(lines) > 0 && zeekStart.MatchString(lines[0].text)
}

type zeekTable struct {
	*cellTable
	// separator is empty in the W3C's format, where a row has tabs or else spaces.
	separator    string
	empty, unset string
}

func (r *reader) zeek() {
	t := zeekTable{cellTable: r.newCellTable(), separator: "\t", empty: "(empty)", unset: "-"}
	for line := r.in.LineFrom(0); line != ""; line = r.in.LineFrom(0) {
		switch content := strings.TrimSuffix(line, "\n"); {
		case strings.TrimSpace(content) == "":
		case content[0] == '#':
			t.directive(content)
		case t.header.names == nil:
			r.fail(0, text.Syntax, "no line #fields names the columns of this row")
		default:
			t.event(content)
		}
		r.in.Skip(len(line))
	}
	t.finish()
}

func (t *zeekTable) directive(line string) {
	end := strings.IndexAny(line, " \t"+t.separator)
	if end < 0 {
		return
	}
	switch name, value := line[:end], line[end+1:]; name {
	case "#separator":
		if value = strings.TrimSpace(value); value != "" {
			t.separator = strings.Clone(unescapeBytes(value))
		}
	case "#empty_field":
		t.empty = strings.Clone(strings.TrimSpace(value))
	case "#unset_field":
		t.unset = strings.Clone(strings.TrimSpace(value))
	case "#Fields:", "#fields":
		if name == "#Fields:" {
			t.separator = ""
		}
		t.split(strings.TrimSpace(value))
		t.takeAsHeader()
	}
}

func (t *zeekTable) split(line string) {
	separator := t.separator
	if separator == "" && strings.Contains(line, "\t") {
		separator = "\t"
	} else if separator == "" {
		line, separator = strings.TrimRight(line, " "), " "
	}
	t.clear()
	at := 0
	for cell := range strings.SplitSeq(line, separator) {
		t.addTrimmed(line, at, at+len(cell))
		at += len(cell) + len(separator)
	}
}

func (t *zeekTable) event(line string) {
	t.split(line)
	for i, cell := range t.cells {
		switch {
		case cell == t.unset, cell == t.empty:
			t.cells[i] = ""
		case t.separator != "":
			t.cells[i] = unescapeBytes(cell)
		}
	}
	// Zeek writes truth as T and F.
	for i, f := range t.letters.Fields {
		if column := t.header.choices[t.wanted.fields.from+i].column; f.Prop && column < len(t.cells) {
			if truth, ok := map[string]string{"T": "true", "F": "false"}[t.cells[column]]; ok {
				t.cells[column] = truth
			}
		}
	}
	t.takeAsEvent()
}

// unescapeBytes reads \x09 and \\. It leaves a cell as it is if that gives no text.
func unescapeBytes(cell string) string {
	if !strings.Contains(cell, `\`) {
		return cell
	}
	var plain []byte
	for rest := cell; rest != ""; {
		const length = len(`\x09`)
		if len(rest) >= length && strings.HasPrefix(rest, `\x`) {
			if decoded, err := hex.DecodeString(rest[2:length]); err == nil {
				plain, rest = append(plain, decoded...), rest[length:]
				continue
			}
		}
		if strings.HasPrefix(rest, `\\`) {
			rest = rest[1:]
		}
		plain, rest = append(plain, rest[0]), rest[1:]
	}
	if !utf8.Valid(plain) {
		return cell
	}
	return text.Normalize(string(plain))
}
