package body

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
)

// RegexOp is the kind of a regular expression.
type RegexOp uint8

// The kinds of regular expression.
const (
	Step   RegexOp = iota // one tuple letter that satisfies Guard
	Concat                // with no Args, the empty word
	Choice                // with no Args, no word
	Repeat                // Args[0], from Min to Max times
)

// Unbounded is the Max of a Repeat that has none.
const Unbounded = -1

// Regex is a regular expression over tuple letters.
type Regex struct {
	Op       RegexOp
	Guard    *formula.Expr
	Args     []*Regex
	Min, Max int
}

// Guards returns the guards of the steps, once for each place.
func (r *Regex) Guards(m *limit.Meter) []*formula.Expr {
	var guards []*formula.Expr
	var collect func(*Regex)
	collect = func(r *Regex) {
		m.Work(1)
		if r.Op == Step {
			guards = append(guards, r.Guard)
		}
		for _, arg := range r.Args {
			collect(arg)
		}
	}
	collect(r)
	return guards
}
