package rule

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/text"
)

// Arrangement places the variables of operands among those of their result.
type Arrangement struct {
	Prefix        Prefix
	WordAutomaton bool
	// Tracks are by operand, and then by its variable.
	Tracks [][]formula.Track
}

// Alphabet returns the shared alphabet of the operands, with their comparisons of
// numbers on the tracks of the result, so that it can be printed with them.
func (a Arrangement) Alphabet(m *limit.Meter, operands []*Rule) *alphabet.Alphabet {
	own := make([]*alphabet.Alphabet, len(operands))
	for i, s := range operands {
		own[i] = s.Alphabet
	}
	return SharedAlphabet(m, operands...).WithComparisonsMoved(own, a.Tracks)
}

// Header returns the result of a construction on operands, without its body.
func (a Arrangement) Header(m *limit.Meter, operands []*Rule) *Rule {
	return &Rule{Alphabet: a.Alphabet(m, operands), Prefix: a.Prefix, WordAutomaton: a.WordAutomaton, Notes: Doubts(operands...)}
}

// Arranger is AsHyperlanguages or AsLanguages.
type Arranger func(*limit.Meter, []*Rule) Arrangement

// AsHyperlanguages gives each operand tracks of its own. Hyperwords are not empty,
// so a quantifier can be moved over an operand that does not read its variable.
func AsHyperlanguages(m *limit.Meter, operands []*Rule) Arrangement {
	prefix, tracks := Interleaved(m, operands)
	return Arrangement{Prefix: prefix, Tracks: tracks}
}

// AsLanguages has word automata all read one word.
func AsLanguages(m *limit.Meter, operands []*Rule) Arrangement {
	a := Arrangement{Prefix: Prefix{{Name: "x"}}, WordAutomaton: true}
	for i, s := range operands {
		if s.RequireModel() != nil {
			m.Fail(text.Errorf(text.Invalid, "operand %d must be a word automaton, which has no prefix; it has %s", i+1, s.Prefix))
		}
		a.Tracks = append(a.Tracks, []formula.Track{0})
	}
	return a
}
