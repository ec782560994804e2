package traces

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

func isSeparator(r rune) bool { return r == ',' || unicode.IsSpace(r) }

func isEpsilon(token string) bool { return token == "ε" || strings.EqualFold(token, "eps") }

func (r *reader) words() {
	w := wordReader{reader: r, known: map[string]string{}}
	if fields := r.letters.Fields; len(fields) == 1 && !fields[0].Prop && !fields[0].Open {
		w.named = fields[0]
		w.runs = !slices.ContainsFunc(w.named.Values, func(v string) bool { return utf8.RuneCountInString(v) != 1 })
	}
	r.lines(func(line string, number, offset int) {
		if word, ok := w.word(line, offset); ok {
			r.add(r.source.Name+":"+strconv.Itoa(number), word)
		}
	})
}

type wordReader struct {
	*reader
	named   alphabet.Field // the only field, if it lists its values
	runs    bool           // abba is four letters
	known   map[string]string
	scratch nfh.Word
}

// word is not ok for a line that is only a comment or commas.
func (w *wordReader) word(line string, offset int) (word nfh.Word, ok bool) {
	w.scratch = w.scratch[:0]
	for rest, tokens := line, 0; ; tokens++ {
		if rest = strings.TrimLeftFunc(rest, isSeparator); endsLine(rest) {
			return append(nfh.Word{}, w.scratch...), tokens > 0
		}
		at := offset + len(line) - len(rest)
		token := rest[:w.tokenLength(rest, at)]
		rest = rest[len(token):]
		switch letter, seen := w.known[token]; {
		case tokens == 0 && isEpsilon(token) && (token == "eps" || token == "ε" || !w.spellsLetters(token)) &&
			endsLine(strings.TrimLeftFunc(rest, isSeparator)):
		case seen:
			w.scratch = append(w.scratch, letter)
		case w.runs && token[0] != '{' && !text.StartsQuote(token) && (!w.letters.Inferred || w.spellsLetters(token)):
			for i, c := range token {
				w.add(token[i:i+utf8.RuneLen(c)], at+i)
			}
		default:
			w.add(token, at)
		}
	}
}

func endsLine(rest string) bool { return rest == "" || strings.HasPrefix(rest, "//") }

func (w *wordReader) spellsLetters(token string) bool {
	_, isLetter := w.named.Index(token)
	return isLetter || w.runs && w.named.HasEachRune(token)
}

func (w *wordReader) tokenLength(rest string, at int) int {
	switch {
	case text.StartsQuote(rest):
		_, length, closed := text.Unquote(rest)
		if !closed {
			w.fail(at, text.Syntax, "this quote is not closed on its line")
		}
		return length
	case rest[0] == '{' && !w.letters.Plain():
		if end := strings.IndexByte(rest, '}'); end > 0 && w.known[rest[:end+1]] != "" {
			return end + 1
		}
		_, length, err := alphabet.ScanParts(rest)
		if err != nil {
			panic(w.source.Place(at+length, err))
		}
		return length
	}
	if end := strings.IndexFunc(rest, isSeparator); end >= 0 {
		return end
	}
	return len(rest)
}

func (w *wordReader) add(token string, at int) {
	letter, seen := w.known[token]
	if !seen {
		name := token
		if text.StartsQuote(token) {
			name, _, _ = text.Unquote(token)
		} else if _, declared := w.named.Index(token); token == "#" && !declared {
			w.fail(at, text.Alphabet, "# is padding, which no word holds; a comment starts with //")
		}
		letter = w.namedLetter(at, name)
		w.known[token] = letter
	}
	w.scratch = append(w.scratch, letter)
}

// rvHyper reads one word. Inputs and outputs are propositions alike.
func (r *reader) rvHyper() {
	var word nfh.Word
	known := map[string]string{}
	r.lines(func(line string, _, offset int) {
		if known[line] == "" {
			var parts []alphabet.Part
			for name := range strings.FieldsFuncSeq(line, func(c rune) bool { return c == ';' || isSeparator(c) }) {
				parts = append(parts, alphabet.Part{Field: name, Value: alphabet.True})
			}
			known[line] = r.letter(offset, parts)
		}
		word = append(word, known[line])
	})
	r.add(r.source.Name, word)
}
