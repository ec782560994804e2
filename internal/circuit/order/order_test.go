package order

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

// design builds a circuit of one track.
type design struct{ *circuit.Circuit }

func (d design) word(name string, width int) (x circuit.Word) {
	for bit := range width {
		x = append(x, d.NewVar(circuit.Var{Name: name, Bit: bit}))
	}
	return x
}

func (d design) assign(x, next circuit.Word) {
	for i := range x {
		d.Latches = append(d.Latches, circuit.Latch{Lit: x[i], Next: next.Bit(i)})
	}
}

func (d design) array(name string, length, width int) (words []circuit.Word) {
	for i := range length {
		words = append(words, d.word(fmt.Sprint(name, i), width))
		d.assign(words[i], words[i])
	}
	return words
}

func (d design) at(words []circuit.Word, index circuit.Word) circuit.Word {
	chosen := words[0]
	for i := 1; i < len(words); i++ {
		chosen = d.Choose(d.Equal(circuit.Unsigned(index), circuit.Constant(int64(i))), words[i], chosen)
	}
	return chosen
}

// orderOf spells the order of a design, such as "x.1 y.1 x.0 y.0".
func orderOf(t *testing.T, build func(design)) string {
	t.Helper()
	spelled, err := limit.Run(t.Context(), func(m *limit.Meter) (names []string) {
		d := design{circuit.NewGraph(m).Product()}
		build(d)
		for _, bit := range Of(m, d.Circuit) {
			names = append(names, fmt.Sprintf("%s.%d", bit[0].Name, bit[0].Bit))
		}
		return names
	})
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(spelled, " ")
}

func adjacent(order, x, y string) bool {
	return strings.Contains(order, x+" "+y) || strings.Contains(order, y+" "+x)
}

func TestWordsThatAreAddedAreInterleavedAndACounterThatIsTestedIsNot(t *testing.T) {
	order := orderOf(t, func(d design) {
		sum, timer, x := d.word("sum", 8), d.word("timer", 8), d.word("x", 8)
		d.assign(timer, d.Add(timer, circuit.Constant(1), 8))
		d.assign(sum, d.Choose(d.Equal(timer, circuit.Constant(9)), circuit.Constant(0), d.Add(sum, x, 8)))
	})
	if !adjacent(order, "sum.3", "x.3") || !strings.Contains(order, "timer.4 timer.3") {
		t.Error(order)
	}
}

func TestAnIndexLiesAboveItsArraysWhoseElementsArePaired(t *testing.T) {
	for _, width := range []int{1, 8} {
		order := orderOf(t, func(d design) {
			keys, guesses, i := d.array("key", 24, width), d.array("guess", 24, width), d.word("i", 6)
			d.assign(i, d.Add(i, circuit.Constant(1), 6))
			d.assign(d.word("same", 1), circuit.Word{d.Equal(d.at(keys, i), d.at(guesses, i))})
		})
		if index := strings.Index(order, "i.0"); index > strings.Index(order, "key") || !adjacent(order, "key17.0", "guess17.0") {
			t.Error(order)
		}
	}
}

func TestArrangingEndsWhereNoMoveOfOneWordHelps(t *testing.T) {
	const words = 9
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		nets := make([]net, 8)
		for i := range nets {
			nets[i].weight = 1 + random.IntN(5)
			for _, w := range random.Perm(words)[:2+random.IntN(3)] {
				nets[i].members = append(nets[i].members, wordID(w))
			}
		}
		span := func(line []wordID) (total int) {
			for _, n := range nets {
				first, last := words, 0
				for _, w := range n.members {
					first, last = min(first, slices.Index(line, w)), max(last, slices.Index(line, w))
				}
				total += n.weight * (last - first)
			}
			return total
		}
		line, err := limit.Run(t.Context(), func(m *limit.Meter) []wordID {
			return arrange(m, []wordID{0, 1, 2, 3, 4, 5, 6, 7, 8}, nets, words)
		})
		if err != nil {
			t.Fatal(err)
		}
		for from, w := range line {
			for to := range words {
				if other := slices.Insert(slices.Delete(slices.Clone(line), from, from+1), to, w); span(other) < span(line) {
					t.Fatalf("%v is better than %v for %v", other, line, nets)
				}
			}
		}
	}
}
