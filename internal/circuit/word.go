package circuit

import "math/bits"

// Word is an integer in two's complement, lowest bit first. It has at least one bit.
type Word []Lit

// Width returns the bits that a Word needs for every number from low to high.
func Width(low, high int64) int {
	magnitude := func(n int64) int { return bits.Len64(uint64(max(n, ^n))) }
	return max(magnitude(low), magnitude(high)) + 1
}

// Constant returns n as a Word.
func Constant(n int64) Word {
	x := make(Word, Width(n, n))
	for i := range x {
		x[i] = Lit(n >> i & 1)
	}
	return x
}

// Unsigned returns the number that some bits spell, lowest first.
func Unsigned(bits []Lit) Word { return append(bits[:len(bits):len(bits)], False) }

// Bit returns any bit of x. Those past its width repeat the sign.
func (x Word) Bit(i int) Lit { return x[min(i, len(x)-1)] }

// Sign holds when x is negative.
func (x Word) Sign() Lit { return x[len(x)-1] }

// Choose is Ite for words.
func (g *Graph) Choose(condition Lit, then, otherwise Word) Word {
	result := make(Word, max(len(then), len(otherwise)))
	for i := range result {
		result[i] = g.Ite(condition, then.Bit(i), otherwise.Bit(i))
	}
	return result
}

// Equal holds when x and y are one number.
func (g *Graph) Equal(x, y Word) Lit {
	result := True
	for i := range max(len(x), len(y)) {
		result = g.And(result, g.Iff(x.Bit(i), y.Bit(i)))
	}
	return result
}

// Less holds when x is less than y.
func (g *Graph) Less(x, y Word) Lit {
	result, last := False, max(len(x), len(y))-1
	for i := range last {
		result = g.Ite(g.Iff(x.Bit(i), y.Bit(i)), result, y.Bit(i))
	}
	return g.Ite(g.Iff(x.Sign(), y.Sign()), result, x.Sign())
}

// Add returns the low bits of x + y.
func (g *Graph) Add(x, y Word, width int) Word { return g.addOrSubtract(x, y, False, width) }

// Subtract returns the low bits of x - y.
func (g *Graph) Subtract(x, y Word, width int) Word { return g.addOrSubtract(x, y, True, width) }

func (g *Graph) addOrSubtract(x, y Word, subtract Lit, width int) Word {
	sum, carry := make(Word, width), subtract
	for i := range sum {
		differ := g.Xor(x.Bit(i), g.Xor(subtract, y.Bit(i)))
		sum[i], carry = g.Xor(differ, carry), g.Ite(differ, carry, x.Bit(i))
	}
	return sum
}

func (g *Graph) negateIf(condition Lit, x Word, width int) Word {
	return g.addOrSubtract(Word{False}, x, condition, width)
}

// Multiply returns the low bits of x * y.
func (g *Graph) Multiply(x, y Word, width int) Word {
	product := Word{False}
	for shift := range width {
		row := make(Word, width)
		for i := shift; i < width; i++ {
			row[i] = g.And(y.Bit(shift), x.Bit(i-shift))
		}
		product = g.Add(product, row, width)
	}
	return product
}

// Divide rounds towards zero, by long division of the magnitudes. The remainder has
// the sign of x. Neither means anything where y is zero.
func (g *Graph) Divide(x, y Word) (quotient, remainder Word) {
	dividend, divisor := g.negateIf(x.Sign(), x, len(x)+1), g.negateIf(y.Sign(), y, len(y)+1)
	quotient, remainder = make(Word, len(dividend)), make(Word, len(divisor)+1)
	for i := len(x) - 1; i >= 0; i-- {
		remainder = append(Word{dividend[i]}, remainder[:len(divisor)]...)
		quotient[i] = g.Less(remainder, divisor).Not()
		remainder = g.Choose(quotient[i], g.Subtract(remainder, divisor, len(remainder)), remainder)
	}
	return g.negateIf(g.Xor(x.Sign(), y.Sign()), quotient, len(quotient)), g.negateIf(x.Sign(), remainder, len(remainder))
}
