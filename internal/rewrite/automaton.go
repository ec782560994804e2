package rewrite

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// mostTranslated is the most states of an automaton that is said as a formula,
// whose depth is then its longest path. People's expressions have far fewer.
const mostTranslated = 1000

type reader struct{ *formula.Reader }

// automaton returns the node for the zips that g accepts.
func (r reader) automaton(g *body.Graph) *formula.Expr {
	a := g.Trim()
	if len(a.Edges) <= mostTranslated {
		if n := r.withoutCycles(a); n != nil {
			return n
		}
	}
	m := r.machine(a)
	initial := make([]*formula.Expr, len(a.Initial))
	for i, q := range a.Initial {
		initial[i] = r.State(m, int32(q))
	}
	return r.Or(initial...)
}

// withoutCycles says an automaton as a formula, or returns nil if it has a cycle
// through two states. Each state waits on its loop until it takes another
// transition, which an accepting one need never do.
func (r reader) withoutCycles(a *body.Automaton[*formula.Expr]) *formula.Expr {
	said, entered := make([]*formula.Expr, len(a.Edges)), make([]bool, len(a.Edges))
	var say func(q body.State) *formula.Expr
	say = func(q body.State) *formula.Expr {
		if entered[q] {
			return said[q] // nil if q is on the path here
		}
		entered[q] = true
		var loops, exits []*formula.Expr
		for _, e := range a.Edges[q] {
			letters := r.Read(e.Guard)
			if e.To == q {
				loops = append(loops, letters)
				continue
			}
			rest := say(e.To)
			if rest == nil {
				return nil
			}
			exits = append(exits, r.And(letters, r.Next(rest)))
		}
		loop, exit := r.Or(loops...), r.Or(exits...)
		switch {
		case !a.Accepting[q]:
			said[q] = r.Until(loop, r.Beyond(exit, false))
		case loops == nil:
			said[q] = r.Beyond(exit, true)
		default:
			said[q] = r.Release(exit, r.Beyond(r.Or(loop, exit), true))
		}
		return said[q]
	}
	initial := make([]*formula.Expr, len(a.Initial))
	for i, q := range a.Initial {
		initial[i] = say(q)
		if initial[i] == nil {
			return nil
		}
	}
	return r.Or(initial...)
}

// machine leaves the transitions of a as they are if padding already changes
// nothing, so that a depends only on the tracks that it names. Otherwise each
// state loops past the end of the zip, and does nothing else there.
func (r reader) machine(a *body.Automaton[*formula.Expr]) *formula.Machine {
	ignoresPadding := true
	for q, edges := range a.Edges {
		r.Meter().Work(len(edges))
		acceptsAfter := slices.ContainsFunc(edges, func(e body.Edge[*formula.Expr]) bool {
			return a.Accepting[e.To] && r.Read(e.Guard).OnPadding
		})
		ignoresPadding = ignoresPadding && acceptsAfter == a.Accepting[q]
	}
	frame := &formula.Frame{Accepting: a.Accepting, Moves: make([][]formula.Move, len(a.Edges))}
	var guards []*formula.Expr
	numbered := map[*formula.Expr]int32{}
	add := func(from int, to body.State, letters *formula.Expr) {
		if _, known := numbered[letters]; !known {
			numbered[letters], guards = int32(len(guards)), append(guards, letters)
		}
		frame.Moves[from] = append(frame.Moves[from], formula.Move{Guard: numbered[letters], To: int32(to)})
	}
	for q, edges := range a.Edges {
		for _, e := range edges {
			if ignoresPadding {
				add(q, e.To, r.Read(e.Guard))
			} else {
				add(q, e.To, r.Beyond(r.Read(e.Guard), false))
			}
		}
		if !ignoresPadding {
			add(q, body.State(q), r.Beyond(r.False, true))
		}
	}
	return r.Machine(frame, guards)
}
