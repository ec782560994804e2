package match

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
)

// progression reads a formula without building its automaton. A state is what is
// left to hold: a Boolean function of promises about the next position, one for
// the whole formula and one for each temporal operator.
type progression struct {
	*symbolic.LazyDFA
	functions *bdd.Manager
	promises  []promise // by level
	levelOf   map[*formula.Expr]bdd.Level
	labelOf   map[*formula.Expr]symbolic.Label // of the largest parts that are not temporal

	states  []bdd.Node
	stateOf map[bdd.Node]symbolic.Subset
}

type promise struct {
	formula *formula.Expr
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
		levelOf:  map[*formula.Expr]bdd.Level{}, labelOf: map[*formula.Expr]symbolic.Label{}, stateOf: map[bdd.Node]symbolic.Subset{},
	}
	compiler := s.NewCompiler(tracks)
	addLabel := func(e *formula.Expr) {
		if _, known := p.labelOf[e]; !known && !e.Temporal {
			p.labelOf[e] = symbolic.Label(len(p.Guards))
			p.Guards, p.Decisive = append(p.Guards, compiler.Compile(e)), append(p.Decisive, false)
		}
	}
	addLabel(f.Expr)
	formula.Walk([]*formula.Expr{f.Expr}, func(e *formula.Expr) {
		if !e.Temporal {
			return
		}
		for _, arg := range e.Args {
			addLabel(arg)
		}
		switch e.Op {
		case formula.OpNext, formula.OpWeakNext:
			p.add(e, promise{formula: e.Args[0], weak: e.Op == formula.OpWeakNext})
		case formula.OpUntil, formula.OpRelease:
			p.add(e, promise{formula: e, weak: e.Op == formula.OpRelease})
		}
	})
	p.functions = bdd.New(s.Meter, len(p.promises))
	p.Nothing, p.Everything, p.Initial = p.intern(bdd.False), p.intern(bdd.True), p.intern(p.functions.Var(0))
	return &Matcher{LabelTree: symbolic.LabelTree{LazyDFA: p.LazyDFA, Stepper: p}, body: f}
}

// add gives a temporal operator its promise.
func (p *progression) add(operator *formula.Expr, made promise) {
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
	labels, seen := []symbolic.Label{onlyPadding}, map[*formula.Expr]bool{}
	var visit func(*formula.Expr)
	visit = func(e *formula.Expr) {
		if seen[e] {
			return
		}
		p.Meter.Work(4)
		seen[e] = true
		if !e.Temporal {
			labels = append(labels, p.labelOf[e])
		} else if e.Op != formula.OpNext && e.Op != formula.OpWeakNext {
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
	r := reading{progression: p, labels: labels, done: map[*formula.Expr]bdd.Node{}}
	return p.intern(p.functions.NewRewriter(func(level bdd.Level, low, high bdd.Node) bdd.Node {
		return p.functions.Ite(r.left(p.promises[level].formula), high, low)
	}).Apply(p.states[set]))
}

// reading is a progression at a letter that has the given labels.
type reading struct {
	*progression
	labels []symbolic.Label
	done   map[*formula.Expr]bdd.Node
}

// left returns what must be promised for e to hold at this letter.
func (r reading) left(e *formula.Expr) bdd.Node {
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

func (r reading) unfold(e *formula.Expr) bdd.Node {
	b, arg := r.functions, func(i int) bdd.Node { return r.left(e.Args[i]) }
	switch e.Op {
	case formula.OpNext, formula.OpWeakNext:
		return b.Var(r.levelOf[e])
	case formula.OpUntil:
		return b.Or(arg(1), b.And(arg(0), b.Var(r.levelOf[e])))
	case formula.OpRelease:
		return b.And(arg(1), b.Or(arg(0), b.Var(r.levelOf[e])))
	case formula.OpNot:
		return b.Not(arg(0))
	case formula.OpIff:
		return b.Iff(arg(0), arg(1))
	case formula.OpIte:
		return b.Ite(arg(0), arg(1), arg(2))
	}
	combine, result := b.And, arg(len(e.Args)-1)
	if e.Op == formula.OpOr {
		combine = b.Or
	}
	for i := len(e.Args) - 2; i >= 0; i-- {
		result = combine(arg(i), result)
	}
	return result
}
