package traces

import (
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

func (r *reader) json() {
	var whole json.RawMessage
	r.unmarshal(r.source.Text, 0, json.Unmarshal([]byte(r.source.Text), &whole))
	in := json.NewDecoder(strings.NewReader(r.source.Text)) // which can no longer fail
	next := func() int {
		at := int(in.InputOffset())
		return len(r.source.Text) - len(strings.TrimLeft(r.source.Text[at:], ", \t\n"))
	}
	array := func(what string, element func()) {
		if at := next(); r.source.Text[at] != '[' {
			r.fail(at, text.Syntax, "expected %s", what)
		}
		for _, _ = in.Token(); in.More(); {
			element()
		}
		_, _ = in.Token()
	}
	known := map[string]string{}
	array("an array of words (a log with one event a line is .jsonl)", func() {
		word := nfh.Word{}
		array("a word: an array of letters", func() {
			at := next()
			_ = in.Decode(&whole)
			letter, seen := known[string(whole)]
			if !seen {
				letter = r.jsonLetter(at, string(whole))
				known[string(whole)] = letter
			}
			word = append(word, letter)
		})
		r.add(r.source.Name+"["+strconv.Itoa(len(r.Words))+"]", word)
	})
}

// unmarshal places the error from decoding some JSON that starts at offset.
func (r *reader) unmarshal(written string, offset int, err error) {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		r.fail(offset+min(int(syntax.Offset), len(strings.TrimRight(written, " \t\n")))-1, text.Syntax, "this is not JSON: %v", err)
	} else if err != nil {
		r.fail(offset, text.Syntax, "expected a JSON object")
	}
}

func (r *reader) jsonLetter(at int, written string) string {
	if written[0] != '{' {
		return r.namedLetter(at, r.scalar(at, "a letter", written))
	}
	members := r.object(at, written)
	var parts []alphabet.Part
	for _, name := range slices.Sorted(maps.Keys(members)) {
		parts = append(parts, alphabet.Part{Field: text.Normalize(name), Value: r.scalar(at, text.Quote(name), string(members[name]))})
	}
	return r.letter(at, parts)
}

func (r *reader) object(at int, written string) (members map[string]json.RawMessage) {
	if r.unmarshal(written, at, json.Unmarshal([]byte(written), &members)); members == nil {
		r.fail(at, text.Syntax, "expected a JSON object")
	}
	return members
}

// scalar returns a string's value, and a number or truth value as it is written.
func (r *reader) scalar(at int, what, written string) string {
	switch {
	case written[0] == '[', written[0] == '{', written == "null":
		r.fail(at, text.Syntax, "%s must be a string, a number, true or false", what)
	case written[0] != '"':
		return written
	case !strings.Contains(written, `\`):
		return written[1 : len(written)-1]
	}
	var value string
	r.unmarshal(written, at, json.Unmarshal([]byte(written), &value))
	return text.Normalize(value)
}

// jsonLines reads an event log whose columns are the keys of its objects.
func (r *reader) jsonLines() {
	// Events may leave keys out, so the columns are known only at the end.
	keys := map[string]string{}
	r.lines(func(line string, _, offset int) {
		for key := range r.object(offset, line) {
			if _, seen := keys[key]; !seen {
				keys[key] = text.Normalize(key)
			}
		}
	})
	written := slices.Sorted(maps.Keys(keys))
	header := make([]string, len(written))
	for i, key := range written {
		header[i] = keys[key]
	}
	events := r.newLog(header, 0)
	// A proposition that an event spells in another way must not count as left out.
	spellings := make([][]string, len(header))
	for _, column := range events.used() {
		spellings[column] = slices.DeleteFunc(slices.Clone(written), func(key string) bool {
			return loosely(keys[key]) != loosely(header[column])
		})
	}
	cells := make([]string, len(header))
	r.lines(func(line string, _, offset int) {
		members := r.object(offset, line)
		for _, column := range events.used() {
			value, present := members[written[column]]
			if !present && !events.mayOmit(column) {
				r.fail(offset, text.Syntax, "this event has no %s", text.Quote(header[column]))
			}
			for _, other := range spellings[column] {
				if !present && members[other] != nil {
					r.fail(offset, text.Name, "this event has %s, and others have %s", text.Quote(other), text.Quote(written[column]))
				}
			}
			if cells[column] = ""; present && string(value) != "null" {
				cells[column] = r.scalar(offset, "the value of "+header[column], string(value))
			}
		}
		events.add(cells, func(int) int { return offset })
	})
	events.finish()
}
