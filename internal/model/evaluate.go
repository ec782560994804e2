package model

import "fmt"

// A plain interpreter of expressions. It shares nothing with the lowering to
// a circuit, so it can judge the runs that are found there.

// Reading evaluates expressions on given states, and remembers its results.
type Reading struct {
	// Now and Next give the values of variables. Next may be nil if nothing reads it.
	Now, Next func(*Var) Value
	// Tracks has a Reading for each track, which is nil if that has ended.
	Tracks []*Reading

	results map[*Expr]result
}

type result struct {
	value Value
	// failed is the origin of a failure, or nil.
	failed *Expr
}

// Read returns a Reading of one state, or of a step if next is not nil.
func Read(now, next State) *Reading { return &Reading{Now: now.Value, Next: next.Value} }

// Value returns the value of v in s.
func (s State) Value(v *Var) Value { return s[v.Index] }

// Value returns the one value of e, or else the expression that fails.
func (r *Reading) Value(e *Expr) (value Value, failed *Expr) {
	switch e.Op {
	case OpConst:
		return e.Value, nil
	case OpVar:
		return r.Now(e.Var), nil
	case OpNextVar:
		return r.Next(e.Var), nil
	}
	known, ok := r.results[e]
	if !ok {
		known.value, known.failed = r.operate(e)
		if r.results == nil {
			r.results = map[*Expr]result{}
		}
		r.results[e] = known
	}
	return known.value, known.failed
}

// Holds reports whether e is true, and does not fail.
func (r *Reading) Holds(e *Expr) bool {
	value, failed := r.Value(e)
	return failed == nil && value == True
}

func (r *Reading) operate(e *Expr) (Value, *Expr) {
	switch e.Op {
	case OpAnd:
		return r.junction(e.Args, False, True)
	case OpOr:
		return r.junction(e.Args, True, False)
	case OpEnded:
		return Bool(r.Tracks[e.Track] == nil), nil
	case OpOn:
		if r.Tracks[e.Track] == nil {
			return False, e
		}
		return r.Tracks[e.Track].Value(e.Args[0])
	case OpCase:
		branch, failed := r.branch(e)
		if failed != nil {
			return False, failed
		}
		return r.Value(branch)
	}
	var operands [2]Value
	for i, arg := range e.Args {
		value, failed := r.Value(arg)
		if failed != nil {
			return False, failed
		}
		operands[i] = value
	}
	return apply(e, operands[0], operands[1])
}

func apply(e *Expr, x, y Value) (Value, *Expr) {
	if e.Type.IsWord() {
		return applyToWords(e, x, y)
	}
	switch e.Op {
	case OpNot:
		return Bool(x == False), nil
	case OpEqual:
		return Bool(x == y), nil
	case OpLess:
		return Bool(x.less(y)), nil
	case OpConvert:
		return x, nil
	case OpAdd:
		return Int(x.Int + y.Int), nil
	case OpSubtract:
		return Int(x.Int - y.Int), nil
	case OpMultiply:
		return Int(x.Int * y.Int), nil
	}
	switch {
	case e.Op != OpDivide && e.Op != OpModulo:
		panic(fmt.Errorf("internal error: unexpected operator %d in a model", e.Op))
	case y.Int == 0:
		return False, e
	case e.Op == OpDivide:
		return Int(x.Int / y.Int), nil
	}
	return Int(x.Int % y.Int), nil
}

func (r *Reading) junction(args []*Expr, deciding, neutral Value) (Value, *Expr) {
	var firstFailed *Expr
	for _, arg := range args {
		value, failed := r.Value(arg)
		if failed == nil && value == deciding {
			return deciding, nil
		}
		if firstFailed == nil {
			firstFailed = failed
		}
	}
	return neutral, firstFailed
}

// branch returns the branch that a case takes.
func (r *Reading) branch(e *Expr) (branch, failed *Expr) {
	for i := 0; i < len(e.Args); i += 2 {
		condition, failed := r.Value(e.Args[i])
		if failed != nil {
			return nil, failed
		}
		if condition == True {
			return e.Args[i+1], nil
		}
	}
	return nil, e
}

// Offers returns the values that e offers, as domains that may overlap.
func (r *Reading) Offers(e *Expr) (offered []Domain, failed *Expr) {
	switch {
	case !e.Choice:
		value, failed := r.Value(e)
		return []Domain{{Listed: []Value{value}}}, failed
	case e.Op == OpRange:
		return []Domain{{Min: e.Type.Min, Max: e.Type.Max}}, nil
	case e.Op == OpCase:
		branch, failed := r.branch(e)
		if failed != nil {
			return nil, failed
		}
		return r.Offers(branch)
	}
	for _, arg := range e.Args {
		more, failed := r.Offers(arg)
		if failed != nil {
			return nil, failed
		}
		offered = append(offered, more...)
	}
	return offered, nil
}
