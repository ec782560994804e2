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

// uncommented cuts p at a # that follows a space and is outside quotes.
func (p piece) uncommented() piece {
	for from := 0; ; {
		i := strings.IndexByte(p.text[from:], '#')
		if i < 0 {
			return p
		}
		if i += from; (i == 0 || p.text[i-1] <= ' ') && strings.Count(p.text[:i], `"`)%2 == 0 {
			return piece{p.text[:i], p.offset}.trimmed()
		}
		from = i + 1
	}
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

// lastWord takes the last word, which may be quoted, off p.
func (f *file) lastWord(p piece) (piece, string) {
	start := len(p.text)
	for start > 0 && p.text[start-1] > ' ' {
		start--
	}
	word := p.text[start:]
	if strings.HasSuffix(word, `"`) || strings.HasSuffix(word, "”") {
		for rest := p; rest.text != ""; {
			start = rest.offset - p.offset
			word, rest = f.word(rest)
		}
	} else if strings.HasSuffix(word, ")") && f.dialect == bits {
		f.fail(p.from(start), "expected a transition: source, label and one target state")
	}
	return piece{p.text[:start], p.offset}.trimmed(), word
}
