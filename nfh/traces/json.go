package traces

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/traces/internal/jsonscan"
)

// json reads an array of words, or a log. A log is objects, which may stand in an
// array, one on each line or spread over several.
func (r *reader) json() {
	in := &jsonscan.Scanner{In: r.in}
	if in.Peek() == 0 {
		return
	}
	r.found = JSONL
	if in.Peek() == '[' {
		r.found = JSON
		r.requireWholeFile("a JSON array")
		if r.startsWithHeader(*in) {
			r.jsonRows(in)
			return
		} else if first := r.nextNonSpace(in.At + 1); first < 0 || r.in.Text[first] != '{' {
			r.jsonWords(in)
			return
		}
	}
	events := r.newJSONLog(in)
	for in.Peek() != 0 {
		if in.Peek() == '[' { // an export in pages has several
			r.requireWholeFile("a JSON array")
			in.Array(events.read)
		} else {
			events.read()
		}
	}
	events.finish()
}

// jsonWordReader reads an array of arrays of letters.
type jsonWordReader struct {
	*speller
	json *jsonscan.Scanner
	// keys has those that the letters have had.
	keys map[string]bool
}

func (r *reader) jsonWords(in *jsonscan.Scanner) {
	w := jsonWordReader{speller: r.newSpeller(), json: in, keys: map[string]bool{}}
	in.Array(func() {
		if in.Peek() != '[' {
			at := in.At
			in.Skip()
			r.fail(at, text.Syntax, "expected a word: an array of letters")
		}
		r.beginTrace(r.name + "[" + strconv.Itoa(r.words) + "]")
		in.Array(w.add)
		in.Release()
	})
	if in.Peek() != 0 {
		r.fail(in.At, text.Syntax, "this is not JSON: text follows the array of words")
	}
	w.finish()
	w.noteIgnoredKeys()
}

func (w *jsonWordReader) add() {
	w.json.Peek()
	w.json.Release()
	w.json.Skip()
	written := w.in.Text[:w.json.At]
	next, seen := w.known[written]
	if !seen {
		w.json.At = 0
		next = w.letter()
		w.remember(written, next)
	}
	w.take(next)
}

func (w *jsonWordReader) letter() step {
	if w.json.Peek() != '{' {
		return w.named(0, w.scalar("a letter"))
	}
	var parts []alphabet.Part
	w.json.Object(func(key string) {
		if !w.keys[key] && (len(w.keys) < mostWatched || w.isField(key)) {
			w.keys[strings.Clone(key)] = true
		}
		if w.isField(key) || w.isFiltered(key) {
			parts = append(parts, alphabet.Part{Field: key, Value: w.scalar(text.Quote(key))})
		} else {
			w.json.Skip()
		}
	})
	return w.fromParts(0, parts)
}

func (w *jsonWordReader) scalar(what string) string {
	next, at := w.json.Peek(), w.json.At
	if next == '[' || next == '{' || next == 'n' {
		w.fail(at, text.Syntax, "%s must be a string, a number, true or false", what)
	}
	value, _ := w.json.Scalar()
	return value
}

// noteIgnoredKeys finds a key that may be a proposition misspelt, which would
// silently be false.
func (w *jsonWordReader) noteIgnoredKeys() {
	var props []string
	for _, f := range w.letters.Fields {
		if f.Prop {
			props = append(props, f.Name)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(w.keys)) {
		if w.isField(key) || w.isFiltered(key) {
			continue
		}
		unseen := slices.DeleteFunc(slices.Clone(props), func(prop string) bool {
			return w.keys[prop] && loosely(prop) != loosely(key)
		})
		if hint := text.Suggest(key, unseen); hint != "" {
			w.note("ignored-key", "%s has the key %s, which the rule does not declare%s", w.name, text.Quote(key), hint)
			return
		}
	}
}
