package mata

import (
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// piece is some of a line, and where in the file it starts.
type piece struct {
	text   string
	offset int
}

func (p piece) from(i int) piece { return piece{p.text[i:], p.offset + i}.trimmed() }

func (p piece) trimmed() piece {
	for p.text != "" && p.text[0] <= ' ' {
		p = piece{p.text[1:], p.offset + 1}
	}
	for p.text != "" && p.text[len(p.text)-1] <= ' ' {
		p.text = p.text[:len(p.text)-1]
	}
	return p
}

// word takes the first word, which may be quoted, off p.
func (f *file) word(p piece) (string, piece) {
	if p.text != "" && (p.text[0] == '"' || p.text[0] >= 0x80) && text.StartsQuote(p.text) {
		word, length, closed := text.Unquote(p.text)
		if !closed {
			f.fail(p, "this quote is not closed on its line")
		}
		return word, p.from(length)
	}
	end := 0
	for end < len(p.text) && p.text[end] > ' ' {
		end++
	}
	return p.text[:end], p.from(end)
}

// delimitsBit marks the characters that end a name in a formula.
var delimitsBit = [256]bool{'&': true, '|': true, '!': true, '(': true, ')': true}

// sourceOf takes the source state off a transition.
func (f *file) sourceOf(p piece) (string, piece) {
	source, rest := f.word(p)
	if f.dialect == bits && !text.StartsQuote(p.text) {
		if end := strings.IndexAny(source, "(!"); end > 0 {
			return source[:end], p.from(end)
		}
	}
	return source, rest
}

// targetOf takes the target state, which may be quoted, off the end of p. Mata
// allows an & before it, and then isJoined is true.
func (f *file) targetOf(p piece) (label piece, target string, isJoined bool) {
	start := len(p.text)
	for start > 0 && p.text[start-1] > ' ' && !(f.dialect == bits && delimitsBit[p.text[start-1]]) {
		start--
	}
	target = p.text[start:]
	switch {
	case strings.HasSuffix(target, `"`), strings.HasSuffix(target, "”"):
		for rest := p; rest.text != ""; {
			start = rest.offset - p.offset
			target, rest = f.word(rest)
		}
	case target == "" && p.text != "":
		f.fail(p.from(start-1), "expected a transition: source, label and one target state")
	case f.dialect == explicit && (start == 0 || target[0] == '&') && !strings.HasSuffix(target, "&"):
		start += strings.LastIndexByte(target, '&') + 1
		target = p.text[start:]
	}
	label = piece{p.text[:start], p.offset}.trimmed()
	if before, found := strings.CutSuffix(label.text, "&"); found && before != "" && (f.dialect == bits || isJoint(p, start)) {
		return piece{before, label.offset}.trimmed(), target, true
	}
	return label, target, false
}

// isJoint tells the & before a target, which starts at an offset of p, from the
// last character of a letter such as a&.
func isJoint(p piece, start int) bool {
	return p.text[start-1] == '&' || strings.HasSuffix(strings.TrimSpace(p.text[:start]), " &")
}
