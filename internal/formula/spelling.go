package formula

// What the operators of all dialects mean, by the names that their parsers give them.

// Prefixes are the operators that stand before one formula.
var Prefixes = map[string]func(*Expr) *Expr{
	"!": Not, "X": Next, "WX": WeakNext, "F": Eventually, "G": Always,
	"Y": func(e *Expr) *Expr { return compound(OpPrevious, e) },
	"Z": func(e *Expr) *Expr { return compound(OpWeakPrevious, e) },
	"O": func(e *Expr) *Expr { return compound(OpSince, True, e) },
	"H": func(e *Expr) *Expr { return compound(OpTrigger, False, e) },
}

// Connect returns an infix operator over its operands. Only &, | and ? have more than two.
func Connect(operator string, operands []*Expr) *Expr {
	a, b := operands[0], operands[1]
	switch operator {
	case "&":
		return And(operands...)
	case "|":
		return Or(operands...)
	case "?":
		return Ite(a, b, operands[2])
	case "->":
		return Implies(a, b)
	case "<->":
		return Iff(a, b)
	case "xor":
		return Not(Iff(a, b))
	case "U":
		return Until(a, b)
	case "R", "V":
		return Release(a, b)
	case "S":
		return compound(OpSince, a, b)
	case "T":
		return compound(OpTrigger, a, b)
	case "W":
		return Release(b, Or(a, b))
	case "M":
		return Until(b, And(a, b))
	}
	panic("internal error: no operator " + operator)
}
