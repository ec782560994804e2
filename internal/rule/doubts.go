package rule

// A HyperLTL formula declares nothing, so a misspelt proposition is simply another
// one, which nothing constrains. So is a part of a letter that a model lacks. The
// verdict is then right about the wrong question. These notes say so.

import (
	"regexp"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// mostNamed keeps a note to a line or two.
const mostNamed = 5

// Doubts returns the notes of operands that are compared or combined as equals,
// and those that arise from putting them together.
func Doubts(operands ...*Rule) (notes []text.Note) {
	for i, s := range operands {
		notes = addNotes(notes, s.Notes...)
		if !s.isHyperLTL() {
			continue
		}
		others := slices.Concat(operands[:i], operands[i+1:])
		unnamed := lackedByAll(s.Alphabet.Names(), others)
		switch {
		case len(others) == 1 && unnamed != nil:
			notes = addNotes(notes, unnamedNote("the other operand never names", unnamed, others))
		case len(others) > 1 && unnamed != nil:
			notes = addNotes(notes, unnamedNote("no other operand names", unnamed, others))
		case !slices.ContainsFunc(others, func(other *Rule) bool { return !other.isHyperLTL() }):
			notes = addNotes(notes, s.joinedOperatorNotes()...)
		}
	}
	return notes
}

// ModelDoubts is Doubts for a specification and the word automata that it is
// checked against: one, or one for each variable.
func ModelDoubts(m *limit.Meter, s *Rule, models ...*Rule) []text.Note {
	notes := slices.Clone(s.Notes)
	for _, model := range models {
		notes = addNotes(notes, model.Notes...)
	}
	for i, model := range models {
		subject := "the model never names"
		if len(models) > 1 {
			subject = "the model of " + text.QuoteIfNeeded(s.Prefix[i].Name) + " never names"
		}
		own := []*Rule{model}
		if unnamed := lackedByAll(s.Alphabet.Names(), own); unnamed != nil {
			read := s.fieldsReadOn(m, func(t formula.Track) bool { return len(models) == 1 || int(t) == i })
			unnamed = slices.DeleteFunc(unnamed, func(name string) bool { return !read[name] })
			if len(unnamed) > 0 {
				notes = addNotes(notes, unnamedNote(subject, unnamed, own))
			}
		}
	}
	for _, f := range s.Alphabet.Fields {
		if f.Open {
			notes = addNotes(notes, constantNotes(f, models)...)
		}
	}
	return notes
}

// NotesAs converts notes to nfh.Note.
func NotesAs[N ~struct{ Code, Message string }](notes []text.Note) (converted []N) {
	for _, note := range notes {
		converted = append(converted, N(note))
	}
	return converted
}

func addNotes(notes []text.Note, more ...text.Note) []text.Note {
	for _, note := range more {
		if !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	return notes
}

func (s *Rule) isHyperLTL() bool {
	_, isFormula := s.Body.(body.Formula)
	return isFormula && s.Alphabet.Inferred
}

func lackedByAll(names []string, others []*Rule) (lacked []string) {
	for _, name := range names {
		has := func(other *Rule) bool {
			_, ok := other.Alphabet.Index(name)
			return ok
		}
		if !slices.ContainsFunc(others, has) {
			lacked = append(lacked, name)
		}
	}
	return lacked
}

func unnamedNote(subject string, unnamed []string, others []*Rule) text.Note {
	var known []string
	for _, other := range others {
		known = append(known, other.Alphabet.Names()...)
	}
	// The names that look like mistakes go first, so that the list shows them.
	var suspects, rest []string
	hint := ""
	for _, name := range unnamed {
		own := hintFor(name, known)
		if own == "" {
			rest = append(rest, name)
			continue
		}
		if suspects == nil {
			hint = own
		}
		suspects = append(suspects, name)
	}
	listed := text.List(append(suspects, rest...), mostNamed)
	return text.Notef("unnamed-proposition", "%s %s, which can therefore take any value there%s", subject, listed, hint)
}

func hintFor(name string, known []string) string {
	// mostCompared bounds the quadratic search for a near name.
	const mostCompared = 200
	if operators, rest := cutOperators(name); operators != "" && slices.Contains(known, rest) {
		return "; for an operator, write " + operators + " " + rest
	}
	// s1 is no misspelling of s12.
	stem := func(name string) string { return strings.TrimRight(name, "0123456789") }
	isSibling := func(other string) bool {
		return stem(other) == stem(name) && stem(other) != other && stem(name) != name
	}
	return text.Suggest(name, slices.DeleteFunc(slices.Clone(known[:min(len(known), mostCompared)]), isSibling))
}

// constantNotes looks among the values that guards compare an open field with.
func constantNotes(f alphabet.Field, models []*Rule) []text.Note {
	lacked := slices.Clone(f.Values)
	var known []string
	for _, model := range models {
		if _, ok := model.Alphabet.Index(f.Name); !ok {
			continue
		}
		listed := model.Alphabet.Field(f.Name)
		known = append(known, listed.Values...)
		lacked = slices.DeleteFunc(lacked, func(value string) bool {
			_, ok := listed.Index(value)
			return ok
		})
	}
	if len(lacked) == 0 {
		return nil
	}
	return []text.Note{text.Notef("unnamed-value", "no model names %s as a value of %s%s",
		text.List(lacked, mostNamed), text.QuoteIfNeeded(f.Name), text.Suggest(lacked[0], known))}
}

// cutOperators splits a name as Spot does, which reads GFa as G F a.
func cutOperators(name string) (operators, rest string) {
	rest = strings.TrimLeft(name, "XFG")
	return name[:len(name)-len(rest)], rest
}

// likeAWord matches names such as Grant and Fail, and not Fgoal, GFa or Ga.
var likeAWord = regexp.MustCompile(`^(F[aeiouylr]|G[aeiouylrh]|X[aeiouyf]|Xmit)[^\d]`)

// joinedOperatorNotes is for a formula that no declaration can vouch for. A name
// that reads like a word passes, unless the rest of the formula speaks against it.
func (s *Rule) joinedOperatorNotes() []text.Note {
	isTemporal := s.Body.(body.Formula).Expr.Temporal
	for _, name := range s.BareNames {
		operators, rest := cutOperators(name)
		if operators == "" || rest == "" {
			continue
		}
		_, restIsNamed := s.Alphabet.Index(rest)
		startsSmall := 'a' <= rest[0] && rest[0] <= 'z'
		if restIsNamed || startsSmall && (!isTemporal || !likeAWord.MatchString(name)) {
			return []text.Note{text.Notef("joined-operator", "%s is read as one proposition; for an operator, write %s %s, and for a name, %s",
				text.QuoteIfNeeded(name), operators, text.QuoteIfNeeded(rest), text.Quote(name))}
		}
	}
	return nil
}

// WitnessDoubts notes a witness that is only the empty word, which can satisfy what
// was meant as a contradiction.
func WitnessDoubts[Word ~[]string](witness []Word) []text.Note {
	if len(witness) != 1 || len(witness[0]) > 0 {
		return nil
	}
	return []text.Note{text.Notef("empty-word", "the witness is only the empty word, on which every G holds and every F fails; the verdict may differ for words that have letters")}
}
