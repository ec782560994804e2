package learn

// Letters, tuples and words are numbered as the learner meets them, so the size of
// the alphabet costs nothing.

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/symbolic"
)

type (
	letter int32
	word   int32
	// A tuple has a letter or padding for each track.
	tuple int32
	// A zip is words side by side. The learner makes only legal ones.
	zip []tuple
	// bits is a tuple with a truth value for each level of a layout.
	bits []bool
)

const padding letter = -1

// lexicon numbers letters and words.
type lexicon struct {
	meter   *limit.Meter
	letters *alphabet.Alphabet
	codes   table.Lists[int32]
	spelled []string // by letter
	words   table.Lists[letter]
}

func (x *lexicon) letter(code alphabet.Code) letter {
	if code == nil {
		return padding
	}
	x.meter.Work(len(code) + 1)
	id, isNew := x.codes.Intern(code)
	if isNew {
		x.spelled = append(x.spelled, x.letters.Format(code))
	}
	return letter(id)
}

// code returns a copy of the values of a letter.
func (x *lexicon) code(a letter) alphabet.Code {
	return append(alphabet.Code{}, x.codes.At(int32(a))...)
}

// flipped changes one bit of a field. Past the field's last value, it gives that.
func (x *lexicon) flipped(a letter, field, shift int) letter {
	code := x.code(a)
	code[field] = min(code[field]^1<<shift, int32(len(x.letters.Fields[field].Values)-1))
	return x.letter(code)
}

// nthLetter counts through the alphabet, the last field fastest, and wraps around.
func (x *lexicon) nthLetter(n int) letter {
	code := make(alphabet.Code, len(x.letters.Fields))
	for i, f := range slices.Backward(x.letters.Fields) {
		code[i], n = int32(n%len(f.Values)), n/len(f.Values)
	}
	return x.letter(code)
}

// lettersUpTo returns the size of the alphabet, or most if that is less.
func (x *lexicon) lettersUpTo(most int) int {
	size := 1
	for _, f := range x.letters.Fields {
		size = min(size*len(f.Values), most)
	}
	return size
}

func (x *lexicon) word(letters []letter) word {
	x.meter.Work(len(letters) + 1)
	id, _ := x.words.Intern(letters)
	return word(id)
}

func (x *lexicon) coded(words []word) [][]alphabet.Code {
	coded := make([][]alphabet.Code, len(words))
	for i, w := range words {
		for _, a := range x.lettersOf(w) {
			coded[i] = append(coded[i], x.code(a))
		}
	}
	return coded
}

func (x *lexicon) wordsOf(coded [][]alphabet.Code) (words []word) {
	for _, codes := range coded {
		letters := make([]letter, len(codes))
		for i, code := range codes {
			letters[i] = x.letter(code)
		}
		words = append(words, x.word(letters))
	}
	return words
}

func (x *lexicon) lettersOf(w word) []letter { return x.words.At(int32(w)) }

// tupleAlphabet numbers the tuples of so many tracks.
type tupleAlphabet struct {
	*lexicon
	tracks int
	layout *symbolic.Layout
	// space is shared by the hypotheses, which have most of their guards in common.
	space      *symbolic.Space
	tuples     table.Lists[letter]
	conditions []*formula.Expr // by level; nil until it is needed
}

func newTupleAlphabet(x *lexicon, tracks int) *tupleAlphabet {
	layout := symbolic.FixedLayout(x.meter, x.letters, tracks)
	return &tupleAlphabet{
		lexicon: x, tracks: tracks, layout: layout,
		space: symbolic.NewSpace(x.meter, layout), conditions: make([]*formula.Expr, len(layout.Bits)),
	}
}

func (x *tupleAlphabet) tuple(letters []letter) tuple {
	x.meter.Work(len(letters))
	id, _ := x.tuples.Intern(letters)
	return tuple(id)
}

func (x *tupleAlphabet) at(a tuple) []letter { return x.tuples.At(int32(a)) }

// list returns every tuple that a zip can hold, or nil if there are more than most.
func (x *tupleAlphabet) list(most int) (all []tuple) {
	size, count := x.lettersUpTo(most+1), 1
	for range x.tracks {
		count *= size + 1
		if count > most+1 {
			return nil
		}
	}
	letters := make([]letter, x.tracks)
	for n := 1; n < count; n++ { // 0 is all padding
		for t, rest := 0, n; t < x.tracks; t, rest = t+1, rest/(size+1) {
			letters[t] = padding
			if digit := rest % (size + 1); digit > 0 {
				letters[t] = x.nthLetter(digit - 1)
			}
		}
		all = append(all, x.tuple(letters))
	}
	return all
}

// units returns the tuples that have one bit set, on one track or on all, or nil if
// there are more than most.
func (x *tupleAlphabet) units(most int) (units []tuple) {
	if 2*len(x.layout.Bits) > most {
		return nil
	}
	for level, b := range x.layout.Bits {
		encoded := make(bits, len(x.layout.Bits))
		encoded[level] = true
		a := x.decode(encoded)
		units = append(units, a)
		if b.Track == 0 {
			units = append(units, x.tuple(repeatLast(x.at(a)[:1], x.tracks)))
		}
	}
	return slices.DeleteFunc(units, x.allPadding)
}

func (x *tupleAlphabet) allPadding(a tuple) bool {
	return slices.Max(x.at(a)) == padding
}

// mayFollow reports whether every track that has ended in a has ended in next.
func (x *tupleAlphabet) mayFollow(a, next tuple) bool {
	later := x.at(next)
	for t, l := range x.at(a) {
		if l == padding && later[t] != padding {
			return false
		}
	}
	return true
}

// following returns next with padding wherever a has it.
func (x *tupleAlphabet) following(a, next tuple) tuple {
	if x.mayFollow(a, next) {
		return next
	}
	letters := slices.Clone(x.at(next))
	for t, l := range x.at(a) {
		if l == padding {
			letters[t] = padding
		}
	}
	return x.tuple(letters)
}

func (x *tupleAlphabet) encode(a tuple) bits {
	encoded, letters := make(bits, len(x.layout.Bits)), x.at(a)
	x.meter.Work(len(encoded))
	for level, b := range x.layout.Bits {
		if l := letters[b.Track]; b.Field == symbolic.PaddingBit {
			encoded[level] = l == padding
		} else if l != padding {
			encoded[level] = x.codes.At(int32(l))[b.Field]>>b.Shift&1 == 1
		}
	}
	return encoded
}

func (x *tupleAlphabet) decode(encoded bits) tuple {
	var set []bdd.Level
	for level, value := range encoded {
		if value {
			set = append(set, bdd.Level(level))
		}
	}
	letters := make([]letter, x.tracks)
	for t, code := range x.layout.Decode(set) {
		letters[t] = x.letter(code)
	}
	return x.tuple(letters)
}

// condition holds for the tuples in which encode sets the bit at a level.
func (x *tupleAlphabet) condition(level int) *formula.Expr {
	if x.conditions[level] == nil {
		x.conditions[level] = x.isSet(x.layout.Bits[level])
	}
	return x.conditions[level]
}

func (x *tupleAlphabet) isSet(b symbolic.Bit) *formula.Expr {
	if b.Field == symbolic.PaddingBit {
		return formula.Ended(b.Track)
	}
	field := x.letters.Fields[b.Field]
	var values []string
	for i, value := range field.Values {
		if i>>b.Shift&1 == 1 {
			values = append(values, value)
		}
	}
	return formula.In(b.Track, field.Name, values...)
}

func (x *tupleAlphabet) zip(words []word) (z zip) {
	for letters := make([]letter, x.tracks); ; {
		for t, w := range words {
			letters[t] = padding
			if all := x.lettersOf(w); len(z) < len(all) {
				letters[t] = all[len(z)]
			}
		}
		if slices.Max(letters) == padding {
			return z
		}
		z = append(z, x.tuple(letters))
	}
}

// unzip returns the word on each track of the concatenation of parts.
func (x *tupleAlphabet) unzip(parts ...zip) []word {
	words, letters := make([]word, x.tracks), make([]letter, 0, 16)
	for t := range words {
		letters = letters[:0]
		for _, part := range parts {
			for _, a := range part {
				if l := x.at(a)[t]; l != padding {
					letters = append(letters, l)
				}
			}
		}
		words[t] = x.word(letters)
	}
	return words
}
