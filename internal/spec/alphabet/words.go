package alphabet

import (
	"encoding/binary"
	"hash/maphash"
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/text"
)

// Words is a set of words in compact form.
type Words struct {
	// Alphabet has every value that the words use.
	Alphabet *Alphabet
	// Letters are the distinct letters, and Words the distinct words as
	// indexes into them, both in order of first appearance.
	Letters []Code
	Words   [][]int32
	// Of gives for each input word its index in Words.
	Of []int32
}

// Encode reads words whose letters are written as Format writes them. It fails
// on a letter that a lacks, and on the empty set.
func Encode[W ~[]string](m *limit.Meter, a *Alphabet, words []W) *Words {
	if len(words) == 0 {
		m.Fail(text.Errorf(text.Invalid, "there are no words, and the empty set is no hyperword"))
	}
	var letters [][]Part
	spelled, canonical := map[string]int32{}, map[string]int32{}
	set := newWordSet()
	for w, word := range words {
		m.Work(len(word) + 1)
		ids := make([]int32, len(word))
		for i, letter := range word {
			id, seen := spelled[letter]
			if !seen {
				parts, err := a.Parse(letter)
				if err != nil {
					m.Fail(text.Errorf(err.Code, "word %d, letter %d: %s", w+1, i+1, err.Message))
				}
				key := a.FormatParts(parts)
				if id, seen = canonical[key]; !seen {
					id = int32(len(letters))
					canonical[key], letters = id, append(letters, parts)
				}
				spelled[letter] = id
			}
			ids[i] = id
		}
		set.add(ids)
	}
	set.Alphabet = a.withValuesOf(letters)
	for _, parts := range letters {
		code := make(Code, len(parts))
		for i, p := range parts {
			code[i], _ = set.Alphabet.Fields[i].Index(p.Value)
		}
		set.Letters = append(set.Letters, code)
	}
	return &set.Words
}

func (a *Alphabet) withValuesOf(letters [][]Part) *Alphabet {
	fields := slices.Clone(a.Fields)
	for i, f := range fields {
		if f.Open || a.Inferred && !f.Prop {
			values := make([]string, len(letters))
			for j, parts := range letters {
				values[j] = parts[i].Value
			}
			fields[i] = f.With(values...)
		}
	}
	return New(fields...)
}

// Collect makes a set of words that are already coded over a.
func Collect(a *Alphabet, words [][]Code) *Words {
	set := newWordSet()
	set.Alphabet = a
	known := map[string]int32{}
	var key []byte
	for _, word := range words {
		ids := make([]int32, len(word))
		for i, code := range word {
			key = appendKey(key[:0], code)
			id, seen := known[string(key)]
			if !seen {
				id = int32(len(set.Letters))
				known[string(key)], set.Letters = id, append(set.Letters, code)
			}
			ids[i] = id
		}
		set.add(ids)
	}
	return &set.Words
}

// Spell writes out each of the distinct words.
func Spell[W ~[]string](set *Words) []W {
	letters := make([]string, len(set.Letters))
	for i, code := range set.Letters {
		letters[i] = set.Alphabet.Format(code)
	}
	words := make([]W, len(set.Words))
	for w, ids := range set.Words {
		words[w] = make(W, len(ids))
		for i, id := range ids {
			words[w][i] = letters[id]
		}
	}
	return words
}

type wordSet struct {
	Words
	seed   maphash.Seed
	byHash map[uint64][]int32
	key    []byte
}

func newWordSet() *wordSet {
	return &wordSet{seed: maphash.MakeSeed(), byHash: map[uint64][]int32{}}
}

func (s *wordSet) add(word []int32) {
	s.key = appendKey(s.key[:0], word)
	hash := maphash.Bytes(s.seed, s.key)
	for _, other := range s.byHash[hash] {
		if slices.Equal(s.Words.Words[other], word) {
			s.Of = append(s.Of, other)
			return
		}
	}
	id := int32(len(s.Words.Words))
	s.byHash[hash] = append(s.byHash[hash], id)
	s.Words.Words, s.Of = append(s.Words.Words, word), append(s.Of, id)
}

func appendKey(key []byte, numbers []int32) []byte {
	for _, n := range numbers {
		key = binary.LittleEndian.AppendUint32(key, uint32(n))
	}
	return key
}
