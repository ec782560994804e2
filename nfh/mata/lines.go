package mata

import (
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// joinedText returns the text with spaces for its comments and for the joints of
// continued lines, which keeps every offset as it was.
func (f *file) joinedText() string {
	whole := f.source.Text
	if !strings.Contains(whole, "#") && !strings.Contains(whole, "\\\n") {
		return whole
	}
	var joined strings.Builder
	joined.Grow(len(whole))
	continues := false
	for line := range strings.Lines(whole) {
		offset := joined.Len()
		content, isJoined := strings.CutSuffix(line, "\\\n")
		content = strings.TrimSuffix(content, "\n")
		code := content[:commentStart(content)]
		// As in Mata, a line without a token neither starts nor ends a continuation.
		if strings.TrimSpace(code) != "" {
			continues = isJoined && (code == content || f.joinsAfterComment(code, offset, offset+len(line)))
		}
		joined.WriteString(code)
		for range len(line) - len(code) - 1 {
			joined.WriteByte(' ')
		}
		if len(code) < len(line) && continues {
			joined.WriteByte(' ')
		} else if len(code) < len(line) {
			joined.WriteByte('\n')
		}
	}
	return joined.String()
}

// commentStart finds the first # outside quotes, or the end of the line.
func commentStart(line string) int {
	if !strings.Contains(line, "#") {
		return len(line)
	}
	for at := 0; at < len(line); at++ {
		if line[at] == '#' {
			return at
		} else if text.StartsQuote(line[at:]) {
			_, length, _ := text.Unquote(line[at:])
			at += length - 1
		}
	}
	return len(line)
}

// joinsAfterComment decides for a line such as `%Final q1 # see C:\`. Mata joins
// it to the next, so this does too, unless the result could not be a line.
func (f *file) joinsAfterComment(code string, start, end int) bool {
	code = strings.TrimSpace(code)
	next := strings.TrimSpace(f.source.Text[end:])
	const wordsOfTransition = 3
	isWholeTransition := code[0] != '%' && len(strings.Fields(code)) >= wordsOfTransition && !strings.ContainsAny(code[len(code)-1:], "&|!()")
	if code[0] == '@' || isWholeTransition || next == "" || next[0] == '%' || next[0] == '@' {
		return false
	}
	if f.notes == nil {
		f.notes = append(f.notes, text.Notef("joined-line", `%s:%d ends in a comment and a \, so it goes on in the next line, as it does in Mata`,
			f.source.Name, strings.Count(f.source.Text[:start], "\n")+1))
	}
	return true
}
