// Package infix is the one parser of expressions with operators. A dialect gives it a
// table of precedence, reads the operands and builds the results.
//
// It is Dijkstra's shunting yard. The pending operators are a list and not a recursion,
// so a generated chain can be as long as it likes, however it is bracketed.
package infix

import (
	"slices"

	"github.com/symnfh/symnfh/internal/text"
)

// A Level holds infix operators that bind equally tightly.
type Level struct {
	operators []string
	toTheLeft bool
}

// Left returns a Level that reads "a op b op c" as "(a op b) op c".
func Left(operators ...string) Level { return Level{operators: operators, toTheLeft: true} }

// Right returns a Level that reads "a op b op c" as "a op (b op c)".
func Right(operators ...string) Level { return Level{operators: operators} }

// A Table lists levels, tightest first. Prefix operators bind tighter than all. A chain
// of & or of | is joined at once, and ? stands for "a ? b : c".
type Table []Level

// Level returns the place of an operator in t, or -1.
func (t Table) Level(operator string) int {
	return slices.IndexFunc(t, func(l Level) bool { return slices.Contains(l.operators, operator) })
}

// GroupsLeft reports whether "a first b second c" is "(a first b) second c".
func (t Table) GroupsLeft(first, second string) bool {
	a, b := t.Level(first), t.Level(second)
	return a < b || a == b && t[a].toTheLeft
}

// A Token is an operator or a bracket, and its offset in the text.
type Token struct {
	Text string
	At   int
}

// A Start is what begins an operand: a prefix operator, an opening bracket, or all of it.
type Start[T any] struct {
	Token
	Prefix func(T) T
	// Close is set for a bracket. It takes the closing one.
	Close func(inside T) T
	Value T
}

// An Operand is a value, and the part of the text that it was read from.
type Operand[T any] struct {
	Value      T
	Start, End int
	// conjoined are the operands of the outermost operator, if that is &.
	conjoined []Operand[T]

	// operator is the outermost one, and nesting the most changes of it on a way down.
	operator  string
	nesting   int
	bracketed bool
}

// A Dialect reads the tokens. Its methods panic on bad input.
type Dialect[T any] interface {
	// Start takes the beginning of an operand.
	Start() Start[T]
	// Infix returns the token after an operand, spelled as in the Table, and leaves it.
	Infix() Token
	// Skip takes that token. After a ?, it also reads the first branch and the colon.
	Skip(operator Token) (branch T)
	// End returns the offset after the last token that was taken.
	End() int
	Join(operator Token, operands []Operand[T]) T
}

// Limits that keep later recursions over an expression within the stack.
const (
	// MaxNesting bounds brackets and prefix operators within one another. One operator
	// that repeats counts once.
	MaxNesting = 1000
	// maxPending bounds the length of a chain that leans to the right.
	maxPending = 1_000_000
)

// A Parser reads the expressions of one dialect.
type Parser[T any] struct {
	Dialect[T]
	Table  Table
	Source *text.Source
	// Meets, if set, is told of each two operators between which the Table decides.
	Meets func(first, second Token)
}

// pending is a prefix operator, a bracket, or an infix operator with its left operands.
type pending[T any] struct {
	start    Start[T]
	operands []Operand[T]
}

// Parse reads one expression, and stops before the first token that cannot continue it.
func (p Parser[T]) Parse() Operand[T] {
	var stack []pending[T]
	for {
		start := p.Start()
		if start.Prefix != nil || start.Close != nil {
			stack = p.push(stack, pending[T]{start: start})
			continue
		}
		operand := Operand[T]{Value: start.Value, Start: start.At, End: p.End()}
		for {
			next := p.Infix()
			isOperator := p.Table.Level(next.Text) >= 0
			for len(stack) > 0 && p.completes(stack[len(stack)-1], next, isOperator) {
				operand, stack = p.apply(stack[len(stack)-1], operand), stack[:len(stack)-1]
			}
			if isOperator {
				stack = p.shift(stack, operand, next)
				break
			}
			if len(stack) == 0 {
				return operand
			}
			operand, stack = p.close(stack[len(stack)-1].start, operand), stack[:len(stack)-1]
		}
	}
}

func (p Parser[T]) push(stack []pending[T], top pending[T]) []pending[T] {
	if len(stack) == maxPending {
		RefuseNesting(p.Source, top.start.At, len(stack)+1, maxPending)
	}
	return append(stack, top)
}

// completes reports whether top has all its operands, now that next follows.
func (p Parser[T]) completes(top pending[T], next Token, isOperator bool) bool {
	switch {
	case top.start.Close != nil:
		return false
	case top.start.Prefix != nil, !isOperator:
		return true
	case p.Meets != nil:
		p.Meets(top.start.Token, next)
	}
	return !top.continues(next) && p.Table.GroupsLeft(top.start.Text, next.Text)
}

func (top pending[T]) continues(next Token) bool {
	return top.operands != nil && top.start.Text == next.Text && (next.Text == "&" || next.Text == "|")
}

func (p Parser[T]) shift(stack []pending[T], left Operand[T], operator Token) []pending[T] {
	branch := p.Skip(operator)
	if last := len(stack) - 1; last >= 0 && stack[last].continues(operator) {
		stack[last].operands = append(stack[last].operands, left)
		return stack
	}
	operands := []Operand[T]{left}
	if operator.Text == "?" {
		operands = append(operands, Operand[T]{Value: branch})
	}
	return p.push(stack, pending[T]{start: Start[T]{Token: operator}, operands: operands})
}

func (p Parser[T]) apply(top pending[T], last Operand[T]) Operand[T] {
	operands, isPrefix := append(top.operands, last), top.start.Prefix != nil
	result := Operand[T]{Start: min(top.start.At, operands[0].Start), End: last.End, operator: top.start.Text}
	for _, operand := range operands {
		if operand.operator != result.operator && (isPrefix || operand.bracketed) {
			operand.nesting++
		}
		result.nesting = max(result.nesting, operand.nesting)
	}
	p.requireShallow(top.start.At, result)
	if result.operator == "&" {
		result.conjoined = operands
	}
	if isPrefix {
		result.Value = top.start.Prefix(last.Value)
	} else {
		result.Value = p.Join(top.start.Token, operands)
	}
	return result
}

func (p Parser[T]) close(bracket Start[T], inside Operand[T]) Operand[T] {
	if inside.bracketed {
		inside.nesting++
	}
	p.requireShallow(bracket.At, inside)
	inside.Value = bracket.Close(inside.Value)
	inside.Start, inside.End, inside.bracketed = bracket.At, p.End(), true
	return inside
}

func (p Parser[T]) requireShallow(at int, operand Operand[T]) {
	if operand.nesting > MaxNesting {
		RefuseNesting(p.Source, at, operand.nesting, MaxNesting)
	}
}

// RefuseNesting panics with the error for nesting of that depth.
func RefuseNesting(source *text.Source, at, depth, most int) {
	panic(source.ErrorAt(at, text.Size, "nesting is at least %d deep, and the limit is %d", depth, most))
}

// Values returns those of operands.
func Values[T any](operands []Operand[T]) []T {
	values := make([]T, len(operands))
	for i, operand := range operands {
		values[i] = operand.Value
	}
	return values
}

// Conjuncts visits the operands of the outermost chain of &, or else o itself.
func (o Operand[T]) Conjuncts(visit func(Operand[T])) {
	if o.conjoined == nil {
		visit(o)
	}
	for _, operand := range o.conjoined {
		operand.Conjuncts(visit)
	}
}
