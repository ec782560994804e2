package system

import (
	"math/bits"

	"github.com/symnfh/symnfh/bdd"
)

// number is an integer in two's complement, lowest bit first.
type number []bdd.Node

// widthOf returns the bits that a number between low and high needs.
func widthOf(low, high int64) int {
	magnitude := func(n int64) int { return bits.Len64(uint64(max(n, ^n))) }
	return max(magnitude(low), magnitude(high)) + 1
}

func constantNumber(n int64) number {
	x := make(number, widthOf(n, n))
	for i := range x {
		x[i] = bdd.Node(n >> i & 1)
	}
	return x
}

// bit returns any bit of x. Those past its width repeat the sign.
func (x number) bit(i int) bdd.Node { return x[min(i, len(x)-1)] }

func (x number) sign() bdd.Node { return x[len(x)-1] }

// arithmetic builds the circuits of a processor. Each result is cut to a width.
type arithmetic struct{ *bdd.Manager }

func (a arithmetic) xor(f, g bdd.Node) bdd.Node { return a.Ite(f, a.Not(g), g) }

func (a arithmetic) choose(condition bdd.Node, then, otherwise number) number {
	result := make(number, max(len(then), len(otherwise)))
	for i := range result {
		result[i] = a.Ite(condition, then.bit(i), otherwise.bit(i))
	}
	return result
}

func (a arithmetic) equal(x, y number) bdd.Node {
	result := bdd.True
	for i := range max(len(x), len(y)) {
		result = a.And(result, a.Iff(x.bit(i), y.bit(i)))
	}
	return result
}

func (a arithmetic) less(x, y number) bdd.Node {
	result, last := bdd.False, max(len(x), len(y))-1
	for i := range last {
		result = a.Ite(a.Iff(x.bit(i), y.bit(i)), result, y.bit(i))
	}
	return a.Ite(a.Iff(x.sign(), y.sign()), result, x.sign())
}

func (a arithmetic) add(x, y number, width int) number {
	return a.addOrSubtract(x, y, bdd.False, width)
}

func (a arithmetic) subtract(x, y number, width int) number {
	return a.addOrSubtract(x, y, bdd.True, width)
}

func (a arithmetic) addOrSubtract(x, y number, subtract bdd.Node, width int) number {
	sum, carry := make(number, width), subtract
	for i := range sum {
		differ := a.xor(x.bit(i), a.xor(subtract, y.bit(i)))
		sum[i], carry = a.xor(differ, carry), a.Ite(differ, carry, x.bit(i))
	}
	return sum
}

func (a arithmetic) negateIf(condition bdd.Node, x number, width int) number {
	return a.addOrSubtract(number{bdd.False}, x, condition, width)
}

func (a arithmetic) multiply(x, y number, width int) number {
	product := number{bdd.False}
	for shift := range width {
		row := make(number, width)
		for i := shift; i < width; i++ {
			row[i] = a.And(y.bit(shift), x.bit(i-shift))
		}
		product = a.add(product, row, width)
	}
	return product
}

// divide rounds towards zero, by long division of the magnitudes.
func (a arithmetic) divide(x, y number) (quotient, remainder number) {
	dividend, divisor := a.negateIf(x.sign(), x, len(x)+1), a.negateIf(y.sign(), y, len(y)+1)
	quotient, remainder = make(number, len(dividend)), make(number, len(divisor)+1)
	for i := len(x) - 1; i >= 0; i-- {
		remainder = append(number{dividend[i]}, remainder[:len(divisor)]...)
		quotient[i] = a.Not(a.less(remainder, divisor))
		remainder = a.choose(quotient[i], a.subtract(remainder, divisor, len(remainder)), remainder)
	}
	return a.negateIf(a.xor(x.sign(), y.sign()), quotient, len(quotient)), a.negateIf(x.sign(), remainder, len(remainder))
}

// fold joins nodes in a balanced tree, which keeps the operands of like size.
func fold(join func(f, g bdd.Node) bdd.Node, neutral bdd.Node, nodes []bdd.Node) bdd.Node {
	switch len(nodes) {
	case 0:
		return neutral
	case 1:
		return nodes[0]
	}
	half := len(nodes) / 2
	return join(fold(join, neutral, nodes[:half]), fold(join, neutral, nodes[half:]))
}

func all(m *bdd.Manager, nodes ...bdd.Node) bdd.Node { return fold(m.And, bdd.True, nodes) }

func some(m *bdd.Manager, nodes ...bdd.Node) bdd.Node { return fold(m.Or, bdd.False, nodes) }
