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
	encoder := NewEncoder(a)
	set := NewWordSet()
	// Readers give equal words one array, so most repetitions cost one lookup.
	type array struct {
		first  *string
		length int
	}
	known := map[array]int32{}
	var ids []int32
	for w, word := range words {
		m.Work(1)
		identity := array{length: len(word)}
		if len(word) > 0 {
			identity.first = &word[0]
		}
		if id, seen := known[identity]; seen {
			set.Of = append(set.Of, id)
			continue
		}
		m.Work(len(word))
		ids = ids[:0]
		for i, written := range word {
			id, err := encoder.Letter(written)
			if err != nil {
				m.Fail(text.Errorf(err.Code, "word %d, letter %d: %s", w+1, i+1, err.Message))
			}
			ids = append(ids, id)
		}
		known[identity] = set.Add(ids)
	}
	set.Alphabet, set.Letters = encoder.Alphabet(), encoder.Codes()
	return &set.Words
}

// Collect makes a set of words that are already coded over a.
func Collect(a *Alphabet, words [][]Code) *Words {
	set := NewWordSet()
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
				known[string(key)] = id
				set.Letters = append(set.Letters, code)
			}
			ids[i] = id
		}
		set.Add(ids)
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

// WordSet collects Words, but for their Alphabet and Letters.
type WordSet struct {
	Words
	seed   maphash.Seed
	byHash map[uint64][]int32
	key    []byte
}

// NewWordSet returns an empty WordSet.
func NewWordSet() *WordSet {
	return &WordSet{seed: maphash.MakeSeed(), byHash: map[uint64][]int32{}}
}

// Add returns the index of word, of which it keeps a copy if it is new.
func (s *WordSet) Add(word []int32) int32 {
	s.key = appendKey(s.key[:0], word)
	hash := maphash.Bytes(s.seed, s.key)
	for _, other := range s.byHash[hash] {
		if slices.Equal(s.Words.Words[other], word) {
			s.Of = append(s.Of, other)
			return other
		}
	}
	id := int32(len(s.Words.Words))
	s.byHash[hash] = append(s.byHash[hash], id)
	s.Words.Words = append(s.Words.Words, append([]int32{}, word...))
	s.Of = append(s.Of, id)
	return id
}

func appendKey(key []byte, numbers []int32) []byte {
	for _, n := range numbers {
		key = binary.LittleEndian.AppendUint32(key, uint32(n))
	}
	return key
}
