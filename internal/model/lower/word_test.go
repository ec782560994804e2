package lower_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/lower"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh/smv"
)

// sample is an expression with its bits, highest first, as NuSMV's manual defines them.
type sample struct {
	text, bits string
	signed     bool
}

func (s sample) number() *big.Int {
	n, _ := new(big.Int).SetString(s.bits, 2)
	if s.signed && s.bits[0] == '1' {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(len(s.bits))))
	}
	return n
}

// fill is what a longer word of the same number has on the left.
func (s sample) fill(n int) string {
	if s.signed {
		return strings.Repeat(s.bits[:1], n)
	}
	return strings.Repeat("0", n)
}

func (s sample) constant() string {
	return fmt.Sprintf("0%sb%d_%s", map[bool]string{true: "s", false: "u"}[s.signed], len(s.bits), s.bits)
}

func spell(n *big.Int, width int) string {
	return fmt.Sprintf("%0*b", width, new(big.Int).Mod(n, new(big.Int).Lsh(big.NewInt(1), uint(width))))
}

// sampler makes expressions over variables whose values it chooses.
type sampler struct {
	oracle.Random
	variables []sample
}

func (g *sampler) width() int { return []int{1, 2, 3, 7, 8, 31, 61, 62, 63, 64, 65, 100}[g.IntN(12)] }

func (g *sampler) leaf(width int, signed bool) sample {
	bits := make([]byte, width)
	ones := []int{0, 1, 4, 4, 7, 8}[g.IntN(6)] // extremes are where carries and signs go wrong
	for i := range bits {
		bits[i] = "01"[min(1, (g.IntN(8)+ones)/8)]
	}
	bits[0] = "01"[g.IntN(2)]
	s := sample{text: fmt.Sprint("v", len(g.variables)), bits: string(bits), signed: signed}
	if g.IntN(4) == 0 {
		s.text = s.constant()
	} else {
		g.variables = append(g.variables, s)
	}
	return s
}

func (g *sampler) word(width int, signed bool, depth int) sample {
	if depth == 0 {
		return g.leaf(width, signed)
	}
	x := g.word(width, signed, depth-1)
	made := func(bits, format string, args ...any) sample {
		return sample{text: fmt.Sprintf(format, args...), bits: bits, signed: signed}
	}
	switch g.IntN(8) {
	case 0, 1:
		return g.arithmetic(x, g.word(width, signed, depth-1))
	case 2:
		return g.bitwise(x, g.word(width, signed, depth-1))
	case 3:
		return g.shift(x)
	case 4:
		return made(spell(new(big.Int).Neg(x.number()), width), "-(%s)", x.text)
	case 5:
		condition, holds := g.comparison(depth - 1)
		y := g.leaf(width, signed)
		return made(map[bool]string{true: x.bits, false: y.bits}[holds], "(%s ? %s : %s)", condition, x.text, y.text)
	}
	return g.reshaped(width, signed, depth-1)
}

func (g *sampler) arithmetic(x, y sample) sample {
	operators := []string{"+", "-", "*", "/", "mod"}
	results := []func(z, x, y *big.Int) *big.Int{(*big.Int).Add, (*big.Int).Sub, (*big.Int).Mul, (*big.Int).Quo, (*big.Int).Rem}
	i := g.IntN(len(operators))
	if y.number().Sign() == 0 {
		i %= 3
	}
	bits := spell(results[i](new(big.Int), x.number(), y.number()), len(x.bits))
	return sample{text: fmt.Sprintf("(%s %s %s)", x.text, operators[i], y.text), bits: bits, signed: x.signed}
}

func (g *sampler) bitwise(x, y sample) sample {
	// Each table has the results for 00, 01, 10 and 11.
	gate := [][2]string{{"%s & %s", "0001"}, {"%s | %s", "0111"}, {"%s xor %s", "0110"}, {"%s xnor %s", "1001"},
		{"%s -> %s", "1101"}, {"%s <-> %s", "1001"}, {"!%s & %s", "0100"}}[g.IntN(7)]
	bits := make([]byte, len(x.bits))
	for i := range bits {
		bits[i] = gate[1][2*(x.bits[i]-'0')+y.bits[i]-'0']
	}
	return sample{text: "(" + fmt.Sprintf(gate[0], x.text, y.text) + ")", bits: string(bits), signed: x.signed}
}

func (g *sampler) shift(x sample) sample {
	width := len(x.bits)
	distance := g.IntN(width + 1)
	by := sample{text: fmt.Sprint("v", len(g.variables)), bits: spell(big.NewInt(int64(distance)), 7+g.IntN(3))}
	g.variables = append(g.variables, by)
	written := []string{by.text, "toint(" + by.text + ")", fmt.Sprint(distance)}[g.IntN(3)]
	if g.IntN(2) == 0 {
		return sample{text: "(" + x.text + " << " + written + ")", bits: x.bits[distance:] + strings.Repeat("0", distance), signed: x.signed}
	}
	return sample{text: "(" + x.text + " >> " + written + ")", bits: x.fill(distance) + x.bits[:width-distance], signed: x.signed}
}

// reshaped makes a word from others of any type.
func (g *sampler) reshaped(width int, signed bool, depth int) sample {
	var s sample
	switch x := g.word(g.width(), g.IntN(2) == 0, depth); {
	case len(x.bits) < width && g.IntN(2) == 0:
		y := g.word(width-len(x.bits), g.IntN(2) == 0, depth)
		s = sample{text: "(" + x.text + " :: " + y.text + ")", bits: x.bits + y.bits}
	case len(x.bits) <= width:
		more := width - len(x.bits)
		calls := []string{fmt.Sprintf("extend(%s, %d)", x.text, more), fmt.Sprintf("resize(%s, %d)", x.text, width)}
		s = sample{text: calls[g.IntN(2)], bits: x.fill(more) + x.bits, signed: x.signed}
	case g.IntN(2) == 0:
		low := g.IntN(len(x.bits) - width + 1)
		s = sample{text: fmt.Sprintf("(%s)[%d:%d]", x.text, low+width-1, low), bits: x.bits[len(x.bits)-low-width:][:width]}
	default:
		s = sample{text: fmt.Sprintf("resize(%s, %d)", x.text, width), bits: x.bits[len(x.bits)-width:], signed: x.signed}
		if x.signed {
			s.bits = x.bits[:1] + s.bits[1:]
		}
	}
	if s.signed != signed {
		s.text, s.signed = map[bool]string{true: "signed", false: "unsigned"}[signed]+"("+s.text+")", signed
	}
	return s
}

func (g *sampler) comparison(depth int) (text string, holds bool) {
	width, signed := g.width(), g.IntN(2) == 0
	x, y := g.word(width, signed, depth), g.leaf(width, signed)
	// Each table has the results for less, equal and greater.
	relation := [][2]string{{"=", "010"}, {"!=", "101"}, {"<", "100"}, {"<=", "110"}, {">", "001"}, {">=", "011"}}[g.IntN(6)]
	text = x.text + " " + relation[0] + " " + y.text
	return "bool(word1(" + text + "))", relation[1][x.number().Cmp(y.number())+1] == '1'
}

func TestWordsMeanWhatTheManualSaysInTheInterpreterAndTheCircuit(t *testing.T) {
	testkit.Seeds(t, 400, func(r oracle.Random) {
		g := &sampler{Random: r}
		want := g.word(g.width(), r.IntN(2) == 0, 1+r.IntN(3))
		source, state := "MODULE main VAR\n", model.State{}
		for _, v := range g.variables {
			source += fmt.Sprintf("%s: %s; -- %s\n", v.text, model.Word{Width: len(v.bits), Signed: v.signed}, v.bits)
			state = append(state, model.Number(v.number()))
		}
		source += "DEFINE e := " + want.text + "; right := e = " + want.constant() + ";"
		m := testkit.Must(model.Open(testkit.Must(smv.Parse(source))(t)))(t)
		if got, failed := model.Read(state, nil).Value(m.Defines[0].Value); failed != nil || got.String() != want.number().String() {
			t.Fatalf("the interpreter gives %v, want %v\n%s", got, want.number(), source)
		}
		testkit.Must(limit.Run(t.Context(), func(meter *limit.Meter) bool {
			graph := circuit.NewGraph(meter)
			track := lower.NewTracks(graph, []lower.Slice{{Model: m, Cone: slices.Repeat([]bool{true}, len(m.Vars))}}).List[0]
			right, values := track.Holds(m.Defines[1].Value), make(circuit.Values, len(graph.Vars))
			for i, v := range g.variables {
				for bit, latch := range track.Bits(m.Vars[i]) {
					values[graph.Index(latch)] = v.bits[len(v.bits)-1-bit] == '1'
				}
			}
			if !graph.Simulate(values)(right) || !slices.Equal(track.Decode(values), state) {
				t.Errorf("the circuit gives another value, or decodes %v\n%s", track.Decode(values), source)
			}
			return true
		}))(t)
	})
}
