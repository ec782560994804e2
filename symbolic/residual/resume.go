package residual

import "github.com/symnfh/symnfh/internal/formula"

// From a state back to a formula, for a search among the letters that may come.

// Formula returns what q asks of the rest of the words, read from their own start. The
// formula of the Progression must be padded.
func (p *Progression) Formula(q State) *formula.Expr {
	t, parts := p.table, p.parts(q)
	r := &resumption{
		Progression: p, memory: parts[1:], first: t.Apply(formula.OpWeakPrevious, t.False),
		said: map[State]*formula.Expr{Nothing: t.False, Everything: t.True},
	}
	r.resumed = formula.Memoized(r.resume)
	return r.say(parts[0])
}

type resumption struct {
	*Progression
	memory []State
	// first holds at the first position only.
	first   *formula.Expr
	said    map[State]*formula.Expr
	resumed func(*formula.Expr) *formula.Expr
}

func (r *resumption) say(f State) *formula.Expr {
	if r.said[f] == nil {
		level, without, with := r.functions.Top(f)
		r.said[f] = r.table.Or(r.say(without), r.table.And(r.resumed(r.obligations[level].Args[0]), r.say(with)))
	}
	return r.said[f]
}

// resume has each past operator take from the memory what held before the first position.
func (r *resumption) resume(n *formula.Expr, recur func(*formula.Expr) *formula.Expr) *formula.Expr {
	t := r.table
	if !n.Past {
		return n
	}
	args := formula.Map(n.Args, recur)
	// withMemory changes only the value that e has at the first position.
	withMemory := func(e, remembered *formula.Expr) *formula.Expr {
		if n.Op.AtEnd() {
			return t.And(e, t.Or(t.Not(r.first), remembered))
		}
		return t.Or(e, t.And(r.first, remembered))
	}
	switch {
	case n.Op.IsPrevious():
		return withMemory(t.WithArgs(n, args), r.say(r.memory[r.places[n]]))
	case n.Op.Step() < 0:
		if place, isRead := r.places[t.Shifted(n)]; isRead && n.Op.AtEnd() {
			args[1] = withMemory(args[1], t.Or(args[0], r.say(r.memory[place])))
		} else if isRead {
			args[1] = withMemory(args[1], t.And(args[0], r.say(r.memory[place])))
		}
	}
	return t.WithArgs(n, args)
}
