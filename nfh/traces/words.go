package traces

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/text"
)

func isSeparator(r rune) bool { return r == ',' || unicode.IsSpace(r) }

func endsLine(rest string) bool { return rest == "" || strings.HasPrefix(rest, "//") }

// wordList reads a word from each line.
func (r *reader) wordList() {
	w := wordReader{speller: r.newSpeller()}
	if fields := r.letters.Fields; len(fields) == 1 && !fields[0].Prop && !fields[0].Open {
		w.listed = fields[0]
		w.runs = !slices.ContainsFunc(w.listed.Values, func(v string) bool { return utf8.RuneCountInString(v) != 1 })
	}
	r.lines(func(line string) bool {
		if !endsLine(strings.TrimLeftFunc(line, isSeparator)) {
			w.requireNoHeader(line)
			w.word(line)
		}
		return true
	})
	w.finish()
}

type wordReader struct {
	*speller
	listed alphabet.Field // the only field, if it lists its values
	runs   bool           // abba is four letters
	// kept has the ASCII letters that have been kept in a run, which saves a lookup for each.
	kept [utf8.RuneSelf]step
}

func (w *wordReader) word(line string) {
	w.beginTrace(w.name + ":" + strconv.Itoa(w.line()))
	rest := strings.TrimLeftFunc(line, isSeparator)
	for isFirst := true; !endsLine(rest); isFirst = false {
		at := len(line) - len(rest)
		token := rest[:w.tokenLength(rest, at)]
		rest = strings.TrimLeftFunc(rest[len(token):], isSeparator)
		switch next, seen := w.known[token]; {
		case isFirst && endsLine(rest) && w.isEmptyWord(token):
		case seen:
			w.take(next)
		case w.isRun(token):
			w.addRun(token, at)
		default:
			w.take(w.letter(token, at))
		}
	}
	w.sink.end()
}

func (w *wordReader) isEmptyWord(token string) bool {
	return token == "eps" || token == "ε" || strings.EqualFold(token, "eps") && !w.spellsLetters(token)
}

// isRun reports whether a token is several letters of one character each.
func (w *wordReader) isRun(token string) bool {
	if !w.runs || token[0] == '{' || text.StartsQuote(token) {
		return false
	}
	if w.where != nil && w.where.names(token) {
		return false
	}
	return !w.letters.Inferred || w.spellsLetters(token)
}

func (w *wordReader) spellsLetters(token string) bool {
	_, isLetter := w.listed.Index(token)
	return isLetter || w.runs && w.listed.HasEachRune(token)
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
		end := strings.IndexByte(rest, '}') + 1
		if _, seen := w.known[rest[:end]]; seen {
			return end
		}
		_, length, err := alphabet.ScanParts(rest)
		if err != nil {
			panic(w.in.Place(at+length, err))
		}
		return length
	}
	if end := strings.IndexFunc(rest, isSeparator); end >= 0 {
		return end
	}
	return len(rest)
}

func (w *wordReader) addRun(run string, at int) {
	for i, c := range run {
		if c >= utf8.RuneSelf {
			w.take(w.letter(string(c), at+i))
			continue
		}
		if !w.kept[c].isKept {
			w.kept[c] = w.letter(run[i:i+1], at+i)
		}
		w.take(w.kept[c])
	}
}

func (w *wordReader) letter(token string, at int) step {
	next, seen := w.known[token]
	if !seen {
		w.requireLetter(token, at)
		name := token
		if text.StartsQuote(token) {
			name, _, _ = text.Unquote(token)
		} else if _, declared := w.listed.Index(token); token == "#" && !declared {
			w.fail(at, text.Alphabet, "# is padding, which no word holds; a comment starts with //")
		}
		next = w.named(at, name)
		w.remember(token, next)
	}
	return next
}
