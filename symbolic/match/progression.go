package match

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/symbolic"
)

// progression reads a formula without building its automaton. A state is what is
// left to hold: a Boolean function of promises about the next position, one for
// the whole formula and one for each temporal operator.
type progression struct {
	*symbolic.LazyDFA
	functions *bdd.Manager
	promises  []promise // by level
	levelOf   map[*guard.Expr]bdd.Level
	labelOf   map[*guard.Expr]symbolic.Label // of the largest parts that are not temporal

	states  []bdd.Node
	stateOf map[bdd.Node]symbolic.Subset
}

type promise struct {
	formula *guard.Expr
	// weak means that it is kept if there is no next position.
	weak bool
}

// onlyPadding is the label on which every state loops, as the normal form asks.
const onlyPadding symbolic.Label = 0

func progressionMatcher(s *symbolic.Space, f body.Formula) *Matcher {
	tracks := symbolic.Tracks(s.Layout.Tracks())
	p := &progression{
		LazyDFA:  &symbolic.LazyDFA{Space: s, Guards: []bdd.Node{onlyPadding: s.AllEnded(tracks)}, Decisive: []bool{onlyPadding: true}},
		promises: []promise{{formula: f.Expr, weak: f.HoldsOnEmptyZip()}},
		levelOf:  map[*guard.Expr]bdd.Level{}, labelOf: map[*guard.Expr]symbolic.Label{}, stateOf: map[bdd.Node]symbolic.Subset{},
	}
	compiler := s.NewCompiler(tracks)
	addLabel := func(e *guard.Expr) {
		if _, known := p.labelOf[e]; !known && !e.Temporal {
			p.labelOf[e] = symbolic.Label(len(p.Guards))
			p.Guards, p.Decisive = append(p.Guards, compiler.Compile(e)), append(p.Decisive, false)
		}
	}
	addLabel(f.Expr)
	guard.Walk([]*guard.Expr{f.Expr}, func(e *guard.Expr) {
		if !e.Temporal {
			return
		}
		for _, arg := range e.Args {
			addLabel(arg)
		}
		switch e.Op {
		case guard.OpNext, guard.OpWeakNext:
			p.add(e, promise{formula: e.Args[0], weak: e.Op == guard.OpWeakNext})
		case guard.OpUntil, guard.OpRelease:
			p.add(e, promise{formula: e, weak: e.Op == guard.OpRelease})
		}
	})
	p.functions = bdd.New(s.Meter, len(p.promises))
	p.Nothing, p.Everything, p.Initial = p.intern(bdd.False), p.intern(bdd.True), p.intern(p.functions.Var(0))
	return &Matcher{Shapes: symbolic.Shapes{LazyDFA: p.LazyDFA, Stepper: p}, body: f}
}

// add gives a temporal operator its promise.
func (p *progression) add(operator *guard.Expr, made promise) {
	p.levelOf[operator] = bdd.Level(len(p.promises))
	p.promises = append(p.promises, made)
}

func (p *progression) intern(f bdd.Node) symbolic.Subset {
	set, known := p.stateOf[f]
	if !known {
		accepting := p.functions.Eval(f, func(level bdd.Level) bool { return p.promises[level].weak })
		set = symbolic.Subset(len(p.states))
		p.stateOf[f], p.states, p.Accepting = set, append(p.states, f), append(p.Accepting, accepting)
	}
	return set
}

func (p *progression) Group(set symbolic.Subset) []symbolic.Label {
	labels, seen := []symbolic.Label{onlyPadding}, map[*guard.Expr]bool{}
	var visit func(*guard.Expr)
	visit = func(e *guard.Expr) {
		if seen[e] {
			return
		}
		p.Meter.Work(4)
		seen[e] = true
		if !e.Temporal {
			labels = append(labels, p.labelOf[e])
		} else if e.Op != guard.OpNext && e.Op != guard.OpWeakNext {
			for _, arg := range e.Args {
				visit(arg)
			}
		}
	}
	p.functions.Visit(func(level bdd.Level) { visit(p.promises[level].formula) }, p.states[set])
	slices.Sort(labels)
	return slices.DeleteFunc(labels, func(l symbolic.Label) bool { return p.Guards[l] == bdd.False })
}

func (p *progression) Successor(set symbolic.Subset, labels []symbolic.Label) symbolic.Subset {
	if slices.Contains(labels, onlyPadding) {
		return set
	}
	r := reading{progression: p, labels: labels, done: map[*guard.Expr]bdd.Node{}}
	return p.intern(p.functions.NewRewriter(func(level bdd.Level, low, high bdd.Node) bdd.Node {
		return p.functions.Ite(r.left(p.promises[level].formula), high, low)
	}).Apply(p.states[set]))
}

// reading is a progression at a letter that has the given labels.
type reading struct {
	*progression
	labels []symbolic.Label
	done   map[*guard.Expr]bdd.Node
}

// left returns what must be promised for e to hold at this letter.
func (r reading) left(e *guard.Expr) bdd.Node {
	if !e.Temporal {
		if _, holds := slices.BinarySearch(r.labels, r.labelOf[e]); holds {
			return bdd.True
		}
		return bdd.False
	}
	f, ok := r.done[e]
	if !ok {
		r.Meter.Work(4)
		f = r.unfold(e)
		r.done[e] = f
	}
	return f
}

func (r reading) unfold(e *guard.Expr) bdd.Node {
	b, arg := r.functions, func(i int) bdd.Node { return r.left(e.Args[i]) }
	switch e.Op {
	case guard.OpNext, guard.OpWeakNext:
		return b.Var(r.levelOf[e])
	case guard.OpUntil:
		return b.Or(arg(1), b.And(arg(0), b.Var(r.levelOf[e])))
	case guard.OpRelease:
		return b.And(arg(1), b.Or(arg(0), b.Var(r.levelOf[e])))
	case guard.OpNot:
		return b.Not(arg(0))
	case guard.OpIff:
		return b.Iff(arg(0), arg(1))
	case guard.OpIte:
		return b.Ite(arg(0), arg(1), arg(2))
	}
	combine, result := b.And, arg(len(e.Args)-1)
	if e.Op == guard.OpOr {
		combine = b.Or
	}
	for i := len(e.Args) - 2; i >= 0; i-- {
		result = combine(arg(i), result)
	}
	return result
}
