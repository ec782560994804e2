package rule

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/text"
)

// ValueDoubts returns the reasons to think that s and some words do not spell their
// values alike. It covers the names that no declaration checks: the values of open
// fields, and the propositions of an inferred alphabet. It reads only the
// Alphabet and the Letters of words.
func (s *Rule) ValueDoubts(m *limit.Meter, words *alphabet.Words) []text.Note {
	if s.Alphabet.RequireListed() == nil && !s.Alphabet.Inferred {
		return nil
	}
	d := doubter{declared: s.Alphabet, met: words.Alphabet, used: make([][]bool, len(s.Alphabet.Fields))}
	for i, f := range d.met.Fields {
		m.Work(len(words.Letters))
		d.used[i] = make([]bool, len(f.Values))
		for _, code := range words.Letters {
			d.used[i][code[i]] = true
		}
	}
	d.findComparisons(m, s)
	for i, f := range s.Alphabet.Fields {
		if f.Open && d.compared[f.Name] != nil {
			m.Work(len(d.used[i]))
			d.doubtField(i)
		}
	}
	d.doubtPropositions()
	return d.notes
}

type doubter struct {
	declared, met *alphabet.Alphabet
	// used says by field and value whether some letter has it.
	used [][]bool
	// compared has, for each field that is read as text, the fields that it is
	// compared with, and itself. To a numeric comparison 500 and 500.0 are alike.
	compared map[string][]string
	notes    []text.Note
}

func (d *doubter) findComparisons(m *limit.Meter, s *Rule) {
	d.compared = map[string][]string{}
	compare := func(field, other string) {
		if !slices.Contains(d.compared[field], other) {
			d.compared[field] = append(d.compared[field], other)
		}
	}
	wholeLetters := false
	formula.Walk(s.Guards(m), func(e *formula.Expr) {
		switch e.Op {
		case formula.OpIn, formula.OpSame:
			compare(e.Field, e.Field)
		case formula.OpSameText:
			compare(e.Field, e.Field)
			compare(e.Field, e.OtherField)
			compare(e.OtherField, e.OtherField)
		case formula.OpSameLetter:
			wholeLetters = true
		}
	})
	for _, f := range s.Alphabet.Fields {
		if wholeLetters {
			compare(f.Name, f.Name)
		}
	}
}

func (d *doubter) notef(code, format string, args ...any) {
	d.notes = append(d.notes, text.Notef(code, format, args...))
}

func (d *doubter) doubtField(field int) {
	f := d.met.Fields[field]
	name := text.QuoteIfNeeded(f.Name)
	value, other := d.lookAlikes(f.Name)
	if value != other {
		d.notef("look-alike", "field %s has both %s and %s, which count as different", name, text.Quote(value), text.Quote(other))
	}
	var unused, used []string
	for i, v := range f.Values {
		if d.used[field][i] {
			used = append(used, v)
		} else if v != "" && v != value {
			unused = append(unused, v)
		}
	}
	if unused != nil && used != nil {
		verb := "is"
		if len(unused) > 1 {
			verb = "are"
		}
		d.notef("unused-constant", "the rule's %s %s in no event's %s%s", quoteAll(unused), verb, name, text.Suggest(unused[0], used))
	}
	if i := slices.IndexFunc(used, func(v string) bool { return strings.Contains(v, "\uFFFD") }); i >= 0 {
		d.notef("lost-characters", "field %s has %s, in which some program has replaced characters, so different values may have become one",
			name, text.Quote(used[i]))
	}
}

func quoteAll(values []string) string {
	var quoted []string
	for _, v := range values[:min(len(values), mostNamed)] {
		quoted = append(quoted, text.Quote(v))
	}
	if len(values) > mostNamed {
		return strings.Join(quoted, ", ") + " and " + text.Count(len(values)-mostNamed, "other")
	}
	return strings.Join(quoted, ", ")
}

// lookAlikes finds two values that are probably one, of which the words have at
// least the second. They are both empty if there are none.
func (d *doubter) lookAlikes(field string) (value, other string) {
	first := map[string]string{} // by likeness
	for _, name := range d.compared[field] {
		index, _ := d.met.Index(name)
		for i, v := range d.met.Fields[index].Values {
			like := alphabet.Likeness(v)
			earlier, seen := first[like]
			if !seen {
				first[like] = v
			} else if earlier != v && d.used[index][i] {
				return earlier, v
			}
		}
	}
	return "", ""
}

func (d *doubter) doubtPropositions() {
	var neverTrue []string
	for i, f := range d.met.Fields {
		if isTrue, _ := f.Index(alphabet.True); d.declared.Inferred && f.Prop && !d.used[i][isTrue] {
			neverTrue = append(neverTrue, f.Name)
		}
	}
	if neverTrue == nil {
		return
	}
	hint := ""
	if name := neverTrue[0]; len(name) > 1 && strings.Contains("GFX", name[:1]) {
		hint = "; if " + text.QuoteIfNeeded(name) + " starts with an operator, put a space after that"
	}
	d.notef("never-true", "true in no trace: %s%s", text.List(neverTrue, mostNamed), hint)
}
