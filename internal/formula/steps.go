package formula

// Steps are the brackets of X[2], F[1:3] or G[2:], and of their mirror images.
type Steps struct {
	// Operator is a key of Prefixes.
	Operator    string
	First, Last int64
	Unbounded   bool
	// Strong asks for the positions to exist. X and F ask for that anyway, so it changes only G.
	Strong bool
}

// Apply writes the steps out, in size linear in Last.
func (s Steps) Apply(operand *Expr) *Expr {
	shift, weakShift := "X", "WX"
	if Prefixes[s.Operator](True).Past {
		shift, weakShift = "Y", "Z"
	}
	next, join, forEver := Prefixes[shift], Or, Prefixes[s.Operator]
	if s.Operator == "G" || s.Operator == "H" {
		join = And
		if !s.Strong {
			next = Prefixes[weakShift]
		}
	}
	e := operand
	if s.Unbounded {
		e = forEver(e)
	}
	for range s.Last - s.First {
		e = join(operand, next(e))
	}
	for range s.First {
		e = next(e)
	}
	return e
}
