package learn

import (
	"iter"
	"slices"

	"github.com/symnfh/symnfh/symbolic"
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

// nthWord counts through the words by length.
func (l *learner) nthWord(n int) word {
	var letters []letter
	for size := l.lettersUpTo(n + 1); n > 0; n = (n - 1) / size {
		letters = append(letters, l.nthLetter((n-1)%size))
	}
	slices.Reverse(letters)
	return l.word(letters)
}

// randomSets makes words that resemble each other, since unrelated ones rarely
// meet the premise of a hyperproperty.
func (l *learner) randomSets() iter.Seq[set] {
	d := l.newDice(1)
	return func(yield func(set) bool) {
		for {
			words := []word{l.word(d.someLetters(d.IntN(longestRandomWord)))}
			for range d.IntN(1 + d.IntN(mostRandomWords)) {
				words = append(words, d.variant(pick(d, words)))
			}
			if !yield(newSet(words)) {
				return
			}
		}
	}
}

// walks goes on at random from each state of h, preferring letters that keep it
// alive, and sometimes adds a word that h has no variable for.
func (l *learner) walks(h *hypothesis) iter.Seq[set] {
	d, t := l.newDice(2), l.table
	return func(yield func(set) bool) {
		for {
			q := pick(d, h.states)
			z, last := slices.Clone(q.prefix), q.last
			for range 1 + d.IntN(1+d.IntN(longestDetour)) {
				a, next := last, q
				for range 1 + d.IntN(triesToStayAlive) {
					a = t.following(last, d.step(t, q))
					next = q.diagram.guess(t.encode(a))
					if slices.Contains(next.row, accepted) && !t.allPadding(a) {
						break
					}
				}
				z, last, q = append(z, a), a, next
			}
			words := t.unzip(z, pick(d, t.suffixes))
			if d.IntN(3) == 0 {
				words = append(words, d.variant(pick(d, words)))
			}
			if !yield(newSet(words)) {
				return
			}
		}
	}
}

// neighbours flips each bit at each position of s: in each word alone, and in all.
func (l *learner) neighbours(s set) iter.Seq[set] {
	longest := 0
	for _, w := range s {
		longest = max(longest, len(l.lettersOf(w)))
	}
	return func(yield func(set) bool) {
		for position := range longest {
			for _, b := range l.table.layout.Bits {
				if b.Track > 0 || b.Field == symbolic.PaddingBit {
					continue
				}
				all := make([]word, len(s))
				for i, w := range s {
					letters := slices.Clone(l.lettersOf(w))
					if position < len(letters) {
						letters[position] = l.flipped(letters[position], int(b.Field), int(b.Shift))
					}
					all[i] = l.word(letters)
					if !yield(newSet(slices.Concat(s[:i], all[i:i+1], s[i+1:]))) {
						return
					}
				}
				if !yield(newSet(all)) {
					return
				}
			}
		}
	}
}
