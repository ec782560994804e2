package traces

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/text"
)

// step is a letter of a word that is written out, with what the filters say of it.
type step struct {
	letter         int32
	isKept, isLast bool
}

// speller reads the letters of the formats that write out words. There the parts
// of a letter are the columns of --where and --end.
type speller struct {
	*reader
	// known is by the text of a letter.
	known map[string]step
	// given has the names of the parts that some letter has had.
	given map[string]bool
}

func (r *reader) newSpeller() *speller {
	return &speller{reader: r, known: map[string]step{}, given: map[string]bool{}}
}

// remember keeps the reading of a text, unless the texts far outnumber the letters,
// as they do if each has a timestamp that the rule does not read.
func (s *speller) remember(written string, next step) {
	const spellingsPerLetter = 4
	if len(s.known) < mostKeys+spellingsPerLetter*len(s.encoder.Codes()) {
		s.known[strings.Clone(written)] = next
	}
}

func (s *speller) take(next step) {
	if next.isKept {
		s.sink.add(next.letter)
	}
	if next.isLast {
		s.sink.end()
	}
}

// named reads a letter that is written as in an nfh.Word.
func (s *speller) named(offset int, name string) step {
	parts, err := s.letters.Split(name)
	if err != nil {
		panic(s.in.Place(offset, err))
	}
	return s.fromParts(offset, parts)
}

// fromParts checks a letter against the alphabet only if it is kept.
func (s *speller) fromParts(offset int, parts []alphabet.Part) step {
	next := step{
		isKept: s.where == nil || s.satisfies(s.where, offset, parts),
		isLast: s.end != nil && s.satisfies(s.end, offset, parts),
	}
	if !next.isKept {
		return next
	}
	parts = slices.DeleteFunc(parts, func(p alphabet.Part) bool { return !s.isField(p.Field) && s.isFiltered(p.Field) })
	letter, err := s.encoder.Parts(parts)
	if err != nil {
		panic(s.in.Place(offset, err))
	}
	next.letter = letter
	return next
}

func (r *reader) isField(name string) bool {
	_, declared := r.letters.Index(name)
	return declared
}

func (s *speller) isFiltered(name string) bool {
	return slices.Contains(s.where.columns(), name) || slices.Contains(s.end.columns(), name)
}

func (s *speller) satisfies(f *filter, offset int, parts []alphabet.Part) bool {
	values := make([]string, len(f.columns()))
	for i, column := range f.columns() {
		if j := slices.IndexFunc(parts, func(p alphabet.Part) bool { return p.Field == column }); j >= 0 {
			values[i], s.given[column] = parts[j].Value, true
		} else if s.isField(column) && s.letters.Field(column).Prop {
			values[i] = alphabet.False
		}
	}
	holds, _, err := f.holds(values)
	if err != nil {
		panic(s.in.Place(offset, err))
	}
	return holds
}

// finish refuses a filter that names what neither the rule nor any letter has.
func (s *speller) finish() {
	for _, f := range []*filter{s.where, s.end} {
		for _, column := range f.columns() {
			if s.words > 0 && !s.given[column] && !s.isField(column) {
				err := want{name: column, purpose: f.flag}.missing(s.letters.Names())
				panic(s.in.Errorf(err.Code, "%s", err.Message))
			}
		}
	}
}

// requireNoHeader is for a pipe that was taken for words before the
// header under its title had arrived.
func (s *speller) requireNoHeader(line string) {
	if !s.live || !s.guessed || s.words >= mostFirstLines {
		return
	}
	hasKey, _ := s.logfmtIn([]sampleLine{{text: line}})
	if _, fit := s.fitAsHeader(sampleLine{text: line}, false); fit == wholeHeader || hasKey || objectIn(line) >= 0 {
		s.fail(0, text.Invalid, "the lines before this one were read as words, but it belongs to a log; name the format with --format")
	}
}
