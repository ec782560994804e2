package match

import (
	"math/big"
	"math/bits"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/symbolic"
)

// Relation is a set of tuples of given words, as a BDD over the words' numbers
// in a box. It suits many tracks over few words, where boxes fragment.
type Relation struct {
	bdd    *bdd.Manager
	box    Box
	width  int // bits for each track
	tuples bdd.Node
}

// Relation returns the tuples in box that the automaton accepts. It runs the
// automaton once, keeping for each state the set of tuples that are in it.
func (mt *Matcher) Relation(words *alphabet.Words, box Box) Relation {
	r, length := Relation{box: box}, 0
	for _, choices := range box {
		r.width = max(r.width, bits.Len(uint(len(choices)-1)))
		for _, word := range choices {
			length = max(length, len(words.Words[word]))
		}
	}
	r.bdd = bdd.New(mt.Meter, len(box)*r.width)
	a := mt.automaton()
	var live []symbolic.Edge // a state, and the tuples in it
	for _, q := range a.Initial {
		live = append(live, symbolic.Edge{Guard: r.all(), To: q})
	}
	for position := 0; position < length && len(live) > 0; position++ {
		var images table.Map
		var satisfying func(bdd.Node) bdd.Node
		satisfying = func(letters bdd.Node) bdd.Node {
			if letters <= bdd.True {
				return letters
			}
			image, ok := images.Get(int32(letters), 0, 0)
			if !ok {
				level, low, high := mt.BDD.Top(letters)
				b := mt.Layout.Bits[level]
				mt.Meter.Work(len(box[b.Track]))
				set := r.where(int(b.Track), func(word int32) bool { return bitOf(words, word, position, b) == 1 })
				image = int32(r.bdd.Ite(set, satisfying(high), satisfying(low)))
				images.Put(int32(letters), 0, 0, image)
			}
			return bdd.Node(image)
		}
		var next []symbolic.Edge
		var places table.Map
		for _, from := range live {
			mt.Meter.Work(len(a.Edges[from.To]))
			for _, e := range a.Edges[from.To] {
				if moving := r.bdd.And(from.Guard, satisfying(e.Guard)); moving != bdd.False {
					i := places.Intern(int32(e.To), 0, 0, int32(len(next)))
					if int(i) == len(next) {
						next = append(next, symbolic.Edge{To: e.To})
					}
					next[i].Guard = r.bdd.Or(next[i].Guard, moving)
				}
			}
		}
		live = next
	}
	for _, at := range live {
		if a.Accepting[at.To] {
			r.tuples = r.bdd.Or(r.tuples, at.Guard)
		}
	}
	return r
}

// where returns the tuples whose word on a track has a property.
func (r Relation) where(track int, has func(word int32) bool) bdd.Node {
	var span func(first, depth int) bdd.Node
	span = func(first, depth int) bdd.Node {
		switch {
		case first >= len(r.box[track]), depth == r.width && !has(r.box[track][first]):
			return bdd.False
		case depth == r.width:
			return bdd.True
		}
		return r.bdd.Branch(bdd.Level(track*r.width+depth), span(first, depth+1), span(first+1<<(r.width-depth-1), depth+1))
	}
	return span(0, 0)
}

func (r Relation) all() bdd.Node {
	all := bdd.True
	for track := len(r.box) - 1; track >= 0; track-- {
		all = r.bdd.And(r.where(track, func(int32) bool { return true }), all)
	}
	return all
}

// Complement returns the other tuples of the box.
func (r Relation) Complement() Relation {
	r.tuples = r.bdd.AndNot(r.all(), r.tuples)
	return r
}

// Project keeps the first n words of each tuple.
func (r Relation) Project(n int) Relation {
	r.box = r.box[:n]
	r.tuples = r.bdd.Exists(func(l bdd.Level) bool { return int(l) >= n*r.width }).Apply(r.tuples)
	return r
}

// On returns the words that some tuple has on a track.
func (r Relation) On(track int) (words []int32) {
	numbers := r.bdd.Exists(func(l bdd.Level) bool { return int(l)/r.width != track }).Apply(r.tuples)
	for number, word := range r.box[track] {
		if r.bdd.Eval(numbers, func(l bdd.Level) bool { return number>>(r.width-1-int(l)%r.width)&1 == 1 }) {
			words = append(words, word)
		}
	}
	return words
}

// Count returns the number of tuples.
func (r Relation) Count() *big.Int {
	// A constant counts as all assignments or none, and a node as the mean of its children.
	counts := map[bdd.Node]*big.Int{
		bdd.False: new(big.Int),
		bdd.True:  new(big.Int).Lsh(big.NewInt(1), uint(len(r.box)*r.width)),
	}
	var count func(bdd.Node) *big.Int
	count = func(f bdd.Node) *big.Int {
		if counts[f] == nil {
			_, low, high := r.bdd.Top(f)
			sum := new(big.Int).Add(count(low), count(high))
			counts[f] = sum.Rsh(sum, 1)
		}
		return counts[f]
	}
	return count(r.tuples)
}

// First returns at most n tuples.
func (r Relation) First(n int) [][]int32 {
	var tuples [][]int32
	numbers := make([]int, len(r.box))
	var descend func(f bdd.Node, level int)
	descend = func(f bdd.Node, level int) {
		if f == bdd.False || len(tuples) >= n {
			return
		}
		if level == len(r.box)*r.width {
			tuple := make([]int32, len(r.box))
			for track, number := range numbers {
				tuple[track] = r.box[track][number]
			}
			tuples = append(tuples, tuple)
			return
		}
		low, high := r.bdd.Cofactors(f, bdd.Level(level))
		descend(low, level+1)
		weight := 1 << (r.width - 1 - level%r.width)
		numbers[level/r.width] += weight
		descend(high, level+1)
		numbers[level/r.width] -= weight
	}
	descend(r.tuples, 0)
	return tuples
}
