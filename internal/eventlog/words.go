package eventlog

// Automata read letters, and tell cases apart only by their words. This file leads
// from columns to distinct words of numbered letters, and back.

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/internal/text"
)

// Distinct numbers the distinct words of a log in order of first appearance.
type Distinct struct {
	// Of has the word of each case, and First the first case of each word.
	Of, First []int32
}

// Distinct finds the cases that spell one word.
func (l *Log) Distinct() Distinct { return l.distinct() }

func (l *Log) findDistinct() (d Distinct) {
	if l.words != nil {
		d.Of = l.words.Of
	} else {
		d.Of = l.numberWords()
	}
	for c, word := range d.Of {
		if int(word) == len(d.First) {
			d.First = append(d.First, int32(c))
		}
	}
	return d
}

func (l *Log) numberWords() []int32 {
	hashes := make([]uint64, l.Cases())
	for _, column := range l.columns {
		keys := &column().Keys
		for c, hash := range hashes {
			for e := l.starts[c]; e < l.starts[c+1]; e++ {
				hash = Mix(hash, keys.At(e))
			}
			hashes[c] = hash
		}
	}
	// firstCase is by the two halves of a hash, and the count of earlier words with it.
	var firstCase table.Map
	words, count := make([]int32, len(hashes)), int32(0)
	for c := range int32(len(hashes)) {
		hash, first := Mix(hashes[c], int64(l.starts[c+1]-l.starts[c])), int32(-1)
		for collisions := int32(0); first < 0 || !l.isSameWord(c, first); collisions++ {
			first = firstCase.Intern(int32(hash>>32), int32(hash), collisions, c)
		}
		words[c] = words[first]
		if first == c {
			words[c], count = count, count+1
		}
	}
	return words
}

// Mix adds a key to a hash.
func Mix(hash uint64, key int64) uint64 {
	const goldenRatio = 0x9E3779B97F4A7C15 // 2^64 divided by it, as in Fibonacci hashing
	return (bits.RotateLeft64(hash, 29) ^ uint64(key) + 1) * goldenRatio
}

func (l *Log) isSameWord(c, other int32) bool {
	from, otherFrom, length := l.starts[c], l.starts[other], l.starts[c+1]-l.starts[c]
	if c == other || length != l.starts[other+1]-otherFrom {
		return c == other
	}
	for _, column := range l.columns {
		keys := &column().Keys
		for i := range length {
			if keys.At(from+i) != keys.At(otherFrom+i) {
				return false
			}
		}
	}
	return true
}

// numberLetters returns the distinct words as numbers of letters, and an event for
// each letter. It is not ok if there are more than most letters.
func (l *Log) numberLetters(most int) (words [][]int32, events []int32, ok bool) {
	// A letter is a path in a trie that has a level for each field.
	var trie table.Map
	columns, nodes := make([]*Keys, len(l.columns)), int32(0)
	for i, column := range l.columns {
		columns[i] = &column().Keys
	}
	for _, c := range l.Distinct().First {
		word := make([]int32, 0, l.starts[c+1]-l.starts[c])
		for e := l.starts[c]; e < l.starts[c+1]; e++ {
			node := int32(-1)
			for i, column := range columns {
				key, fresh := column.At(e), int32(len(events))
				if i < len(columns)-1 {
					fresh = nodes
				}
				node = trie.Intern(node, int32(key>>32), int32(key), fresh)
				if i < len(columns)-1 && node == nodes {
					nodes++
				}
			}
			letter := max(node, 0) // without fields there is one letter
			if int(letter) == len(events) {
				events = append(events, e)
			}
			word = append(word, letter)
		}
		if len(events) > most {
			return nil, nil, false
		}
		words = append(words, word)
	}
	return words, events, true
}

// HasFewLetters reports whether the log has at most so many distinct letters.
func (l *Log) HasFewLetters(most int) bool {
	product := 1
	if l.Events() <= most {
		return true
	}
	for _, column := range l.columns {
		count := column().KeyCount()
		if count == 0 {
			count = l.Events()
		}
		product = min(product*count, most+1)
	}
	if product <= most {
		return true
	}
	_, _, ok := l.numberLetters(most)
	return ok
}

// Spell writes out every case. Equal words share their memory.
func Spell[W ~[]string](l *Log) []W {
	var distinct []W
	if l.words != nil {
		distinct = alphabet.Spell[W](l.words)
	} else {
		words, events, _ := l.numberLetters(math.MaxInt)
		letters := make([]string, len(events))
		for i, e := range events {
			letters[i] = l.Letter(e)
		}
		for _, word := range words {
			distinct = append(distinct, gather(letters, word))
		}
	}
	return gather(distinct, l.Distinct().Of)
}

// IsOfWords reports whether the log was made from words, so that Words costs nothing.
func (l *Log) IsOfWords() bool { return l.words != nil }

// HasPlainNumbers reports whether automata can read the numeric fields, which they do by
// decimal.Parse.
func (l *Log) HasPlainNumbers() bool {
	for i, f := range l.Alphabet.Fields {
		if f.Numeric && l.words == nil && !l.columns[i]().isPlain() {
			return false
		}
	}
	return true
}

// Words returns the log for automata. It must have plain numbers.
func (l *Log) Words(m *limit.Meter) *alphabet.Words {
	// valueCost is the work of spelling a value and of entering it in two maps.
	const valueCost = 32
	if l.words != nil {
		return l.words
	}
	m.Work(l.Events())
	words, events, _ := l.numberLetters(math.MaxInt)
	encoder, values := alphabet.NewEncoder(l.Alphabet), make([]string, len(l.columns))
	for _, e := range events {
		m.Work(valueCost * len(values))
		for i, column := range l.columns {
			values[i] = column().Text(e)
		}
		if _, _, err := encoder.Values(values); err != nil {
			m.Fail(err)
		}
	}
	return &alphabet.Words{Alphabet: encoder.Alphabet(), Letters: encoder.Codes(), Words: words, Of: l.Distinct().Of}
}

// Sample returns letters, without words, in which each field has the values that it has
// in the log. Where those are very many, it has the first and those that the rule names.
func (l *Log) Sample() *alphabet.Words {
	if l.words != nil {
		return l.words
	}
	fields, values, most := slices.Clone(l.Alphabet.Fields), make([][]string, len(l.columns)), 0
	for i, f := range fields {
		values[i] = l.columns[i]().sample(f.Values)
		fields[i], most = f.With(values[i]...), max(most, len(values[i]))
	}
	sample := &alphabet.Words{Alphabet: alphabet.New(fields...), Letters: make([]alphabet.Code, most)}
	for letter := range sample.Letters {
		sample.Letters[letter] = make(alphabet.Code, len(fields))
		for i, f := range fields {
			sample.Letters[letter][i], _ = f.Index(values[i][letter%len(values[i])])
		}
	}
	return sample
}

// FromWords returns the log of some words over a, which a lenient encoder may have read.
func FromWords(a *alphabet.Alphabet, words *alphabet.Words) (*Log, *text.Error) {
	lengths, events := make([]int32, len(words.Of)), 0
	for c, word := range words.Of {
		lengths[c], events = int32(len(words.Words[word])), events+len(words.Words[word])
	}
	if events > math.MaxInt32 {
		return nil, text.Errorf(text.Size, "the words pass the limit of %d letters", math.MaxInt32)
	}
	l := newLog(a, startsOf(lengths), nil, nil)
	l.words = words
	isPlain := true
	for i, f := range words.Alphabet.Fields {
		isNoNumber := func(value string) bool {
			_, ok := decimal.Parse(value)
			return !ok && value != ""
		}
		if f.Numeric && slices.ContainsFunc(f.Values, isNoNumber) {
			isPlain, f.Numeric, f.Open = false, false, true // Join reads them
		}
		l.columns = append(l.columns, sync.OnceValue(func() *Column { return columnOf(words, i, f) }))
	}
	if isPlain {
		return l, nil
	}
	l.Alphabet = words.Alphabet.Lenient()
	return Join(a, l)
}

// columnOf takes values that the alphabet has accepted.
func columnOf(words *alphabet.Words, field int, f alphabet.Field) *Column {
	b := newColumnBuilder(words.Alphabet, f)
	for _, word := range words.Of {
		for _, letter := range words.Words[word] {
			_ = b.Add(f.Values[words.Letters[letter][field]])
		}
	}
	return b.Column(nil)
}
