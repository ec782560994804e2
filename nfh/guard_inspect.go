package nfh

import (
	"cmp"
	"maps"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/internal/printer"
)

// Padding stands in a tuple letter for a word that has ended. A plain letter that
// is itself named # is written there as {letter="#"}.
const Padding = "#"

// String returns g in the .nfh format. A large guard takes several lines: first
// the let statements for its parts, and then the guard.
func (g Guard) String() string {
	header, err := g.scope()
	if err != nil {
		return "invalid guard: " + err.Message
	}
	return printer.Guard(header, header.Body.(body.Formula).Expr)
}

// Holds evaluates g on a tuple letter: for each variable in the order of the
// prefix, a letter as in a [Word], or [Padding].
func (g Guard) Holds(tuple ...string) (bool, error) {
	header, err := g.scope()
	if err != nil {
		return false, err
	}
	if header.Events != nil || g.expression().Temporal {
		return false, text.Errorf(text.Invalid, "this is no guard on one tuple letter: it has a temporal operator, a part, a view, an event or a sum")
	}
	knowsPrefix := g.header != nil && g.header.Alphabet != nil
	if len(tuple) < len(header.Prefix) || knowsPrefix && len(tuple) > len(header.Prefix) {
		return false, text.Errorf(text.Invalid, "the tuple has %s for %s",
			text.Count(len(tuple), "letter"), text.Count(len(header.Prefix), "variable"))
	}
	letters := make(tupleLetter, len(tuple))
	for t, letter := range tuple {
		letters[t], err = readLetter(header.Alphabet, letter)
		if err != nil {
			return false, text.Errorf(err.Code, "letter %d: %s", t+1, err.Message)
		}
	}
	return formula.Holds(g.expression(), letters), nil
}

// scope returns a rule whose formula is g, with the prefix and the alphabet in which that
// is read. Unless g is just as an Automaton gave it, the alphabet is what its atoms show.
func (g Guard) scope() (*rule.Rule, *text.Error) {
	if g.mistake != nil {
		return nil, g.mistake
	}
	header := cmp.Or(g.header, &rule.Rule{}).WithBody(body.Formula{Expr: g.expression()})
	if g.isWalked {
		return header, nil
	}
	events, move := eventsOf(g.uses, len(header.Prefix))
	header.Events, header.Body = events, body.Formula{Expr: move(g.expression())}
	guards, mistake := guardsOf(header)
	if mistake != nil {
		return nil, mistake
	}
	header.Alphabet = alphabet.Shown(header.Alphabet, formula.Atoms(guards...))
	header.Survey(make([]text.Span, len(events.Sources)), text.Span{})
	return header, nil
}

// tupleLetter has the parts of each track's letter, and nil for padding.
type tupleLetter []map[string]string

func (l tupleLetter) Ended(t formula.Track) bool                 { return l[t] == nil }
func (l tupleLetter) Value(t formula.Track, field string) string { return l[t][field] }

// SameLetter takes a part that only one letter has for a proposition, if it is false.
func (l tupleLetter) SameLetter(t, other formula.Track) bool {
	withoutFalse := func(parts map[string]string) map[string]string {
		parts = maps.Clone(parts)
		maps.DeleteFunc(parts, func(_, value string) bool { return value == alphabet.False })
		return parts
	}
	return maps.Equal(withoutFalse(l[t]), withoutFalse(l[other]))
}

func readLetter(letters *alphabet.Alphabet, letter string) (map[string]string, *text.Error) {
	if letter == Padding {
		return nil, nil
	}
	if letters.Plain() && letter == `{letter="#"}` {
		letter = Padding
	}
	resolved, err := letters.Parse(letter)
	if err != nil {
		return nil, err
	}
	var written []alphabet.Part
	if letters.Inferred && !letters.Plain() {
		// Parse has skipped the parts that it does not know, which x == y compares too.
		written, err = alphabet.SplitLetter(text.Normalize(letter))
		if err != nil && len(letters.Fields) == 0 {
			written = []alphabet.Part{{Field: alphabet.PlainField, Value: text.Normalize(letter)}}
		}
	}
	parts := map[string]string{}
	for _, part := range slices.Concat(written, resolved) {
		parts[part.Field] = part.Value
	}
	return parts, nil
}
