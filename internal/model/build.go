package model

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
)

// Builder makes expressions from operands of the right types. It folds
// constants, and makes equal expressions one node. The zero Builder is ready.
type Builder struct {
	nodes map[identity]*Expr
	// serial numbers the operands that it has seen, its own or not.
	serial map[*Expr]uint32
}

// identity is what makes two expressions equal.
type identity struct {
	op       Op
	track    formula.Track
	value    Value
	variable *Var
	min, max int64
	word     Word
	args     string
}

// Size returns the number of nodes made.
func (b *Builder) Size() int { return len(b.nodes) }

func (b *Builder) intern(e Expr) *Expr {
	if b.nodes == nil {
		b.nodes, b.serial = map[identity]*Expr{}, map[*Expr]uint32{}
	}
	var args []byte
	for _, arg := range e.Args {
		if b.serial[arg] == 0 {
			b.serial[arg] = uint32(len(b.serial) + 1)
		}
		args = binary.LittleEndian.AppendUint32(args, b.serial[arg])
		e.Choice = e.Choice || arg.Choice
		e.ReadsNext = e.ReadsNext || arg.ReadsNext
		e.CanFail = e.CanFail || arg.CanFail
		e.Depth = max(e.Depth, arg.Depth+1)
	}
	key := identity{
		op: e.Op, track: e.Track, value: e.Value, variable: e.Var,
		min: e.Type.Min, max: e.Type.Max, word: e.Type.Word, args: string(args),
	}
	if b.nodes[key] == nil {
		made := e
		b.nodes[key] = &made
	}
	return b.nodes[key]
}

// Is reports whether e is the constant v.
func (e *Expr) Is(v Value) bool { return e.Op == OpConst && e.Value == v }

// Const returns a constant.
func (b *Builder) Const(v Value) *Expr { return b.intern(Expr{Op: OpConst, Value: v, Type: typeOf(v)}) }

// Var returns the value of v in this state.
func (b *Builder) Var(v *Var) *Expr { return b.intern(Expr{Op: OpVar, Var: v, Type: v.Domain.Type()}) }

// NextVar returns the value of v in the next state.
func (b *Builder) NextVar(v *Var) *Expr {
	return b.intern(Expr{Op: OpNextVar, Var: v, Type: v.Domain.Type(), ReadsNext: true})
}

// On returns e as read on a track.
func (b *Builder) On(track formula.Track, e *Expr) *Expr {
	if e.Op == OpConst {
		return e
	}
	return b.intern(Expr{Op: OpOn, Track: track, Type: e.Type, Args: []*Expr{e}})
}

// Ended holds when the word on a track has ended.
func (b *Builder) Ended(track formula.Track) *Expr {
	return b.intern(Expr{Op: OpEnded, Track: track, Type: Type{Boolean: true}})
}

// WithArgs returns the operator of e over arguments of the same types.
func (b *Builder) WithArgs(e *Expr, args []*Expr) *Expr {
	changed := *e
	changed.Args = args
	return b.intern(changed)
}

func (b *Builder) boolean(op Op, args ...*Expr) *Expr {
	return b.intern(Expr{Op: op, Type: Type{Boolean: true}, Args: args})
}

// Not negates e.
func (b *Builder) Not(e *Expr) *Expr {
	switch e.Op {
	case OpConst:
		return b.Const(Bool(e.Value == False))
	case OpNot:
		return e.Args[0]
	}
	return b.boolean(OpNot, e)
}

// And holds when all of args do.
func (b *Builder) And(args ...*Expr) *Expr { return b.junction(OpAnd, True, args) }

// Or holds when one of args does.
func (b *Builder) Or(args ...*Expr) *Expr { return b.junction(OpOr, False, args) }

func (b *Builder) junction(op Op, neutral Value, args []*Expr) *Expr {
	kept := make([]*Expr, 0, len(args))
	for _, arg := range args {
		if arg.Op != OpConst {
			kept = append(kept, arg)
		} else if arg.Value != neutral {
			return arg
		}
	}
	switch len(kept) {
	case 0:
		return b.Const(neutral)
	case 1:
		return kept[0]
	}
	return b.boolean(op, kept...)
}

// Equal holds when x and y have one value.
func (b *Builder) Equal(x, y *Expr) *Expr {
	if x.Op == OpConst {
		x, y = y, x
	}
	switch {
	case x.Op == OpConst:
		return b.Const(Bool(x.Value == y.Value))
	case y.Is(True):
		return x
	case y.Is(False):
		return b.Not(x)
	}
	return b.boolean(OpEqual, x, y)
}

// Less holds when the number x is less than y.
func (b *Builder) Less(x, y *Expr) *Expr {
	if x.Op == OpConst && y.Op == OpConst {
		return b.Const(Bool(x.Value.less(y.Value)))
	}
	return b.boolean(OpLess, x, y)
}

// Arithmetic applies one of OpAdd to OpModulo. It is not ok if the result might
// pass MaxInteger.
func (b *Builder) Arithmetic(op Op, x, y *Expr, at Place) (e *Expr, ok bool) {
	if x.Type.IsWord() {
		return b.WordOperation(op, x, y, at), true
	}
	low, high, ok := bounds(op, x.Type, y.Type)
	if !ok {
		return nil, false
	}
	result := Expr{Op: op, Type: Type{Integers: true, Min: low, Max: high}, Args: []*Expr{x, y}}
	if op == OpDivide || op == OpModulo {
		result.CanFail, result.Place, result.Failure = y.Type.Has(Int(0)), at, "this divides by zero"
	}
	if x.Op != OpConst || y.Op != OpConst || result.CanFail {
		return b.intern(result), true
	}
	switch op {
	case OpDivide:
		return b.Const(Int(x.Value.Int / y.Value.Int)), true
	case OpModulo:
		return b.Const(Int(x.Value.Int % y.Value.Int)), true
	}
	return b.Const(Int(low)), true
}

// bounds returns an interval that has every result of an arithmetic operator.
func bounds(op Op, x, y Type) (low, high int64, ok bool) {
	switch op {
	case OpAdd:
		low, high = x.Min+y.Min, x.Max+y.Max
	case OpSubtract:
		low, high = x.Min-y.Max, x.Max-y.Min
	case OpMultiply:
		largest := big.NewInt(max(x.Max, -x.Min))
		largest.Mul(largest, big.NewInt(max(y.Max, -y.Min)))
		if !largest.IsInt64() {
			return 0, 0, false
		}
		corners := []int64{x.Min * y.Min, x.Min * y.Max, x.Max * y.Min, x.Max * y.Max}
		low, high = slices.Min(corners), slices.Max(corners)
	case OpDivide:
		high = max(x.Max, -x.Min)
		low = -high
		if y.Min > 0 {
			low, high = min(x.Min/y.Min, x.Min/y.Max), max(x.Max/y.Min, x.Max/y.Max)
		}
	case OpModulo:
		largest := max(y.Max, -y.Min, 1) - 1
		low, high = max(min(x.Min, 0), -largest), min(max(x.Max, 0), largest)
	}
	return low, high, -MaxInteger <= low && high <= MaxInteger
}

// Case takes at least one condition and its branch. Failure says what is wrong
// when no condition holds.
func (b *Builder) Case(args []*Expr, at Place, failure string) *Expr {
	var kept []*Expr
	var types []Type
	total := false
	for i := 0; i < len(args) && !total; i += 2 {
		if !args[i].Is(False) {
			kept, types = append(kept, args[i], args[i+1]), append(types, args[i+1].Type)
			total = args[i].Is(True)
		}
	}
	if kept == nil {
		kept, types = args[:2], []Type{args[1].Type} // it always fails, and needs a type all the same
	}
	if kept[0].Is(True) {
		return kept[1]
	}
	return b.intern(Expr{Op: OpCase, CanFail: !total, Type: Join(types...), Args: kept, Place: at, Failure: failure})
}

// Ite is then where condition holds, and otherwise elsewhere.
func (b *Builder) Ite(condition, then, otherwise *Expr) *Expr {
	return b.Case([]*Expr{condition, then, b.Const(True), otherwise}, Place{}, "")
}

// Choice offers all that its one or more arguments offer.
func (b *Builder) Choice(args ...*Expr) *Expr {
	if len(args) == 1 {
		return args[0]
	}
	types := make([]Type, len(args))
	for i, arg := range args {
		types[i] = arg.Type
	}
	return b.intern(Expr{Op: OpChoice, Choice: true, Type: Join(types...), Args: args})
}

// Range offers the integers from low to high, of which there is at least one.
func (b *Builder) Range(low, high int64) *Expr {
	if low == high {
		return b.Const(Int(low))
	}
	return b.intern(Expr{Op: OpRange, Choice: true, Type: Type{Integers: true, Min: low, Max: high}})
}
