package lower

// Words. A word is the number that it stands for, so an unsigned one has a zero above
// its bits. Comparisons then need not know about words, and every other operator
// computes on numbers and wraps its result.

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/model"
)

// window returns so many bits of x from one on. Those below the lowest are zero.
func window(x circuit.Word, from, width int) []circuit.Lit {
	bits := make([]circuit.Lit, width)
	for i := max(-from, 0); i < width; i++ {
		bits[i] = x.Bit(from + i)
	}
	return bits
}

// wrapped returns the word that has the lowest bits of x.
func wrapped(w model.Word, x circuit.Word) circuit.Word {
	if w.Signed {
		return window(x, 0, w.Width)
	}
	return circuit.Unsigned(window(x, 0, w.Width))
}

func largeConstant(n *big.Int) circuit.Word {
	x := make(circuit.Word, n.BitLen()+1)
	for i := range x {
		x[i] = circuit.True.Is(n.Bit(i) == 1)
	}
	return x
}

// operateOnWords encodes an operator whose result is a word, or the number of one.
func (c *encoder) operateOnWords(e *model.Expr) value {
	w := e.Type.Word
	c.Meter().Work(w.Width)
	result := c.encode(e.Args[0])
	if e.Op != model.OpConvert {
		y := c.encode(e.Args[1])
		number, fails := c.wordOperation(e, result.number, y.number)
		result = value{number: number, fails: c.Or(result.fails, y.fails, fails)}
	}
	if e.Type.IsWord() {
		result.number = wrapped(w, result.number)
	}
	return result
}

// wordOperation returns a number whose lowest bits are those of e.
func (c *encoder) wordOperation(e *model.Expr, x, y circuit.Word) (number circuit.Word, fails circuit.Lit) {
	width := e.Type.Word.Width
	bitwise := func(gate func(a, b circuit.Lit) circuit.Lit) circuit.Word {
		number := make(circuit.Word, width)
		for i := range number {
			number[i] = gate(x.Bit(i), y.Bit(i))
		}
		return number
	}
	switch e.Op {
	case model.OpAdd:
		return c.Add(x, y, width), circuit.False
	case model.OpSubtract:
		return c.Subtract(x, y, width), circuit.False
	case model.OpMultiply:
		return c.Multiply(x, y, width), circuit.False
	case model.OpDivide, model.OpModulo:
		quotient, remainder := c.Divide(x, y)
		if e.Op == model.OpModulo {
			return remainder, c.Equal(y, circuit.Constant(0))
		}
		return quotient, c.Equal(y, circuit.Constant(0))
	case model.OpBitAnd:
		return bitwise(func(a, b circuit.Lit) circuit.Lit { return c.And(a, b) }), circuit.False
	case model.OpBitOr:
		return bitwise(func(a, b circuit.Lit) circuit.Lit { return c.Or(a, b) }), circuit.False
	case model.OpBitXor:
		return bitwise(c.Xor), circuit.False
	case model.OpShiftLeft, model.OpShiftRight:
		return c.shift(x, y, width, e.Op == model.OpShiftLeft), c.between(value{number: y}, 0, int64(width)).Not()
	case model.OpConcatenate:
		low := e.Args[1].Type.Word.Width
		return slices.Concat(window(y, 0, low), window(x, 0, width-low)), circuit.False
	}
	panic(fmt.Sprintf("internal error: operator %d on words has no encoding", e.Op))
}

// shift is a barrel shifter, for distances from 0 to the width.
func (c *encoder) shift(x, distance circuit.Word, width int, left bool) circuit.Word {
	for bit, step := 0, 1; step <= width; bit, step = bit+1, 2*step {
		from := step
		if left {
			from = -step
		}
		x = c.Choose(distance.Bit(bit), window(x, from, width+1), x)
	}
	return x
}

// decodeWord returns the value that some bits of a word spell, lowest first.
func decodeWord(w model.Word, isSet func(bit int) bool) model.Value {
	n := new(big.Int)
	for bit := w.Width - 1; bit >= 0; bit-- {
		if isSet(bit) {
			n.SetBit(n, bit, 1)
		}
	}
	return w.Wrap(n)
}
