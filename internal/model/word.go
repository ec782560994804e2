package model

import (
	"fmt"
	"math/big"
)

// A word is a vector of bits, read as an unsigned number or in two's complement.
// The interpreter computes with that number exactly, and then wraps the result.

// MaxWidth bounds the bits of a word. A constant then takes at most 8 KiB.
const MaxWidth = 1 << 16

// Word is the type of a word. The zero Word means that a type is no word.
type Word struct {
	Width  int
	Signed bool
}

// Bit is the word that converts to and from a boolean.
var Bit = Word{Width: 1}

// String returns w as SMV declares it.
func (w Word) String() string {
	if w.Signed {
		return fmt.Sprintf("signed word[%d]", w.Width)
	}
	return fmt.Sprintf("unsigned word[%d]", w.Width)
}

// Has reports whether v is a number that w can hold.
func (w Word) Has(v Value) bool { return v.IsNumber() && w.Wrap(v.Big()) == v }

// Wrap returns the value of w that has the lowest bits of n.
func (w Word) Wrap(n *big.Int) Value {
	if n.Sign() >= 0 && n.BitLen() < w.Width {
		return Number(n)
	}
	modulus := new(big.Int).Lsh(big.NewInt(1), uint(w.Width))
	low := new(big.Int).Sub(modulus, big.NewInt(1))
	low.And(low, n)
	if w.Signed && low.Bit(w.Width-1) == 1 {
		low.Sub(low, modulus)
	}
	return Number(low)
}

// Number returns n as a value, whatever its size.
func Number(n *big.Int) Value {
	if n.IsInt64() && -MaxInteger <= n.Int64() && n.Int64() <= MaxInteger {
		return Int(n.Int64())
	}
	return Value{Kind: Large, Int: int64(n.Sign()), Name: string(n.Bytes())}
}

// IsNumber reports whether v is the value of an integer or of a word.
func (v Value) IsNumber() bool { return v.Kind == Integer || v.Kind == Large }

// Big returns the number v, which the caller may change.
func (v Value) Big() *big.Int {
	if v.Kind != Large {
		return big.NewInt(v.Int)
	}
	n := new(big.Int).SetBytes([]byte(v.Name))
	if v.Int < 0 {
		n.Neg(n)
	}
	return n
}

func (v Value) less(other Value) bool {
	if v.Kind == Integer && other.Kind == Integer {
		return v.Int < other.Int
	}
	return v.Big().Cmp(other.Big()) < 0
}

// applyToWords evaluates an operator whose result is a word.
func applyToWords(e *Expr, x, y Value) (Value, *Expr) {
	if failsOn(e, y) {
		return False, e
	}
	n, m := x.Big(), y.Big()
	switch e.Op {
	case OpAdd:
		n.Add(n, m)
	case OpSubtract:
		n.Sub(n, m)
	case OpMultiply:
		n.Mul(n, m)
	case OpDivide:
		n.Quo(n, m)
	case OpModulo:
		n.Rem(n, m)
	case OpBitAnd:
		n.And(n, m)
	case OpBitOr:
		n.Or(n, m)
	case OpBitXor:
		n.Xor(n, m)
	case OpShiftLeft:
		n.Lsh(n, uint(y.Int))
	case OpShiftRight:
		n.Rsh(n, uint(y.Int))
	case OpConcatenate:
		low := Word{Width: e.Args[1].Type.Word.Width}
		n.Lsh(n, uint(low.Width)).Or(n, low.Wrap(m).Big())
	case OpConvert:
	default:
		panic(fmt.Sprintf("operator %d does not give a word", e.Op))
	}
	return e.Type.Word.Wrap(n), nil
}

// failsOn reports whether an operator on words fails for a right operand.
func failsOn(e *Expr, y Value) bool {
	switch e.Op {
	case OpDivide, OpModulo:
		return y == Int(0)
	case OpShiftLeft, OpShiftRight:
		return y.Kind == Large || y.Int < 0 || y.Int > int64(e.Type.Word.Width)
	}
	return false
}

// WordConst returns the word that has the lowest bits of n.
func (b *Builder) WordConst(w Word, n *big.Int) *Expr {
	return b.intern(Expr{Op: OpConst, Value: w.Wrap(n), Type: Type{Word: w}})
}

// WordOperation applies one of OpAdd to OpConcatenate to the word x.
func (b *Builder) WordOperation(op Op, x, y *Expr, at Place) *Expr {
	e, width := Expr{Op: op, Type: x.Type, Args: []*Expr{x, y}, Place: at}, x.Type.Word.Width
	switch op {
	case OpDivide, OpModulo:
		e.CanFail, e.Failure = true, "this divides by zero"
	case OpShiftLeft, OpShiftRight:
		if y.Is(Int(0)) {
			return x
		}
		e.CanFail = !staysWithin(y.Type, width)
		e.Failure = fmt.Sprintf("this shifts by a number outside 0..%d, the width of the word", width)
	case OpConcatenate:
		e.Type = Type{Word: Word{Width: width + y.Type.Word.Width}}
	}
	if y.Op == OpConst {
		e.CanFail = failsOn(&e, y.Value)
	}
	if x.Op != OpConst || y.Op != OpConst || e.CanFail {
		return b.intern(e)
	}
	value, _ := applyToWords(&e, x.Value, y.Value)
	return b.WordConst(e.Type.Word, value.Big())
}

// staysWithin reports whether every number of t is between 0 and most.
func staysWithin(t Type, most int) bool {
	if t.IsWord() {
		return !t.Word.Signed && !t.Word.Has(Int(int64(most)+1))
	}
	return 0 <= t.Min && t.Max <= int64(most)
}

// Convert returns the word that has the lowest bits of the number x.
func (b *Builder) Convert(x *Expr, to Word) *Expr {
	switch {
	case x.Type.Word == to:
		return x
	case x.Op == OpConst:
		return b.WordConst(to, x.Value.Big())
	}
	return b.intern(Expr{Op: OpConvert, Type: Type{Word: to}, Args: []*Expr{x}})
}

// Bits returns the bits of x from high down to low, as an unsigned word.
func (b *Builder) Bits(x *Expr, high, low int) *Expr {
	shifted := b.WordOperation(OpShiftRight, x, b.Const(Int(int64(low))), Place{})
	return b.Convert(shifted, Word{Width: high - low + 1})
}

// ToInteger returns the number of the word x. It is not ok if that might pass
// MaxInteger.
func (b *Builder) ToInteger(x *Expr) (e *Expr, ok bool) {
	if x.Op == OpConst && x.Value.Kind == Integer {
		return b.Const(x.Value), true
	}
	w := x.Type.Word
	if w.Has(Number(big.NewInt(MaxInteger + 1))) {
		return nil, false
	}
	t := Type{Integers: true, Max: 1<<w.Width - 1}
	if w.Signed {
		t.Min, t.Max = -1<<(w.Width-1), 1<<(w.Width-1)-1
	}
	return b.intern(Expr{Op: OpConvert, Type: t, Args: []*Expr{x}}), true
}

// IsSet holds when x, which is a Bit, is 1.
func (b *Builder) IsSet(x *Expr) *Expr { return b.Not(b.Equal(x, b.Const(Int(0)))) }
