package learn

import (
	"iter"
	"math/rand/v2"
	"slices"
)

const (
	// Inference takes the teacher to be monotone and would hide that it is not. So the
	// first auditedFirst tests are really asked, and then one in auditedEvery.
	auditedFirst = 50
	auditedEvery = 20
	// drawsPerTest ends a source that keeps repeating itself, as on a tiny alphabet.
	drawsPerTest = 10
	// mostInTriples is the words of up to two letters out of two. Their triples are 35,
	// and those of more words would crowd out the pairs.
	mostInTriples = 7
	// mostRandomWords is more variables than people's rules have.
	mostRandomWords = 6
	// longestRandomWord is past the depth of most rules; walks reach the deeper states.
	longestRandomWord = 10
	// longestDetour is how far past a known state a walk looks for an unknown one.
	longestDetour = 6
	// triesToStayAlive favours live letters, and still takes a fatal one now and then.
	triesToStayAlive = 4
)

// test stands in for an equivalence query. The first two thirds of its sets are
// the same in every round, so they are paid for once.
func (l *learner) test(h *hypothesis) (counterexample set, found bool) {
	seen := map[int32]bool{}
	for i, source := range []iter.Seq[set]{l.smallSets(), l.randomSets(), l.walks(h)} {
		share, draws := (i+1)*l.Tests/3, 0
		for s := range source {
			draws++
			if len(seen) >= share || draws/drawsPerTest > l.Tests {
				break
			}
			if id, _ := l.sets.Intern(s); !seen[id] {
				if len(seen) < auditedFirst || len(seen)%auditedEvery == 0 {
					l.ask(s)
				}
				if l.member(s) != h.accepts(s) {
					return s, true
				}
				seen[id] = true
			}
		}
	}
	l.result.Tests = len(seen)
	return nil, false
}

// smallSets goes through the words by length. For each it gives the set of all
// so far, and the sets of up to three in which it is the last.
func (l *learner) smallSets() iter.Seq[set] {
	return func(yield func(set) bool) {
		var earlier []word
		for n := 0; ; n++ {
			w := l.nthWord(n)
			if !yield(set{w}) || !yield(newSet(append(earlier, w))) {
				return
			}
			for i, second := range earlier {
				if !yield(newSet([]word{second, w})) {
					return
				}
				for j := 0; j < i && n < mostInTriples; j++ {
					if !yield(newSet([]word{earlier[j], second, w})) {
						return
					}
				}
			}
			earlier = append(earlier, w)
		}
	}
}

func (l *learner) nthWord(n int) word {
	var letters []int32
	for ; n > 0; n = (n - 1) / len(l.codes) {
		letters = append(letters, int32((n-1)%len(l.codes)))
	}
	slices.Reverse(letters)
	return l.word(letters)
}

// randomSets makes words that resemble each other, since unrelated ones rarely
// meet the premise of a hyperproperty.
func (l *learner) randomSets() iter.Seq[set] {
	random := rand.New(rand.NewPCG(l.Seed, 1))
	return func(yield func(set) bool) {
		for {
			words := []word{l.word(l.randomLetters(random, random.IntN(longestRandomWord)))}
			for range random.IntN(1 + random.IntN(mostRandomWords)) {
				words = append(words, l.variant(random, words[random.IntN(len(words))]))
			}
			if !yield(newSet(words)) {
				return
			}
		}
	}
}

func (l *learner) randomLetters(random *rand.Rand, n int) []int32 {
	letters := make([]int32, n)
	for i := range letters {
		letters[i] = random.Int32N(int32(len(l.codes)))
	}
	return letters
}

func (l *learner) variant(random *rand.Rand, w word) word {
	letters := l.words.At(int32(w))
	at := random.IntN(len(letters) + 1)
	if at < len(letters) && random.IntN(2) == 0 {
		return l.word(slices.Concat(letters[:at], l.randomLetters(random, 1), letters[at+1:]))
	}
	return l.word(slices.Concat(letters[:at], l.randomLetters(random, random.IntN(4))))
}

// walks goes on at random from each state of h, preferring letters that keep it
// alive, and sometimes adds a word that h has no variable for.
func (l *learner) walks(h *hypothesis) iter.Seq[set] {
	random, t := rand.New(rand.NewPCG(l.Seed, 2)), l.table
	return func(yield func(set) bool) {
		for {
			q := random.IntN(len(t.prefixes))
			z := slices.Clone(t.prefixes[q])
			for range 1 + random.IntN(longestDetour) {
				letter := 1 + random.Int32N(t.size-1)
				for try := 0; try < triesToStayAlive && !slices.Contains(t.cells[h.rows[q][letter]][0], 1); try++ {
					letter = 1 + random.Int32N(t.size-1)
				}
				z, q = append(z, letter), int(h.rows[q][letter])
			}
			words, _ := t.unzip(append(z, t.suffixes[random.IntN(len(t.suffixes))]...))
			if random.IntN(3) == 0 {
				words = append(words, l.variant(random, words[0]))
			}
			if !yield(newSet(words)) {
				return
			}
		}
	}
}
