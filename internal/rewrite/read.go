package rewrite

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// Of returns the node for b, read on the tracks 0 to k-1.
func (t *Table) Of(b body.Body, k int) *Node {
	r := reader{Table: t, running: t.Running(FirstTracks(k)...), done: map[*formula.Expr]*Node{}}
	if f, isFormula := b.(body.Formula); isFormula {
		return r.expression(f.Expr)
	}
	return r.automaton(b.(body.Regular).Graph(t.meter))
}

// reader makes the end of the zip explicit in each temporal operator.
type reader struct {
	*Table
	running *Node
	done    map[*formula.Expr]*Node
}

// inZip holds where n does, up to the end of the zip.
func (r reader) inZip(n *Node) *Node {
	if !n.OnPadding {
		return n
	}
	return r.And(r.running, n)
}

// orPastZip holds where n does, and after the end of the zip.
func (r reader) orPastZip(n *Node) *Node {
	if n.OnPadding {
		return n
	}
	return r.Or(r.Not(r.running), n)
}

func (r reader) expression(e *formula.Expr) *Node {
	n := r.done[e]
	if n == nil {
		n = r.translate(e)
		r.done[e] = n
	}
	return n
}

func (r reader) translate(e *formula.Expr) *Node {
	args := make([]*Node, len(e.Args))
	for i, arg := range e.Args {
		args[i] = r.expression(arg)
	}
	switch e.Op {
	case formula.OpFalse, formula.OpTrue:
		return r.constant(e.Op == formula.OpTrue)
	case formula.OpNot:
		return r.Not(args[0])
	case formula.OpAnd:
		return r.And(args...)
	case formula.OpOr:
		return r.Or(args...)
	case formula.OpIff:
		return r.Iff(args[0], args[1])
	case formula.OpIte:
		return r.Or(r.And(args[0], args[1]), r.And(r.Not(args[0]), args[2]))
	case formula.OpNext:
		return r.Next(r.inZip(args[0]))
	case formula.OpWeakNext:
		return r.Next(r.orPastZip(args[0]))
	case formula.OpUntil:
		return r.Until(args[0], r.inZip(args[1]))
	case formula.OpRelease:
		return r.Release(args[0], r.orPastZip(args[1]))
	}
	return r.Atom(e)
}
