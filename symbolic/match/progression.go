package match

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/residual"
)

// progression reads a formula without building its automaton. Its states are those of
// a residual.Progression, and its labels the largest guards of the formula.
type progression struct {
	*symbolic.LazyDFA
	steps *residual.Progression
	table *formula.Table
	// labelOf has a guard or its negation.
	labelOf map[*formula.Expr]symbolic.Label

	states  []residual.State
	stateOf map[residual.State]symbolic.Subset
}

// onlyPadding is the label on which every state loops, as the normal form asks.
const onlyPadding symbolic.Label = 0

func progressionMatcher(s *symbolic.Space, f body.Formula) *Matcher {
	tracks := formula.FirstTracks(s.Layout.Tracks())
	p := &progression{
		LazyDFA: &symbolic.LazyDFA{Space: s, Guards: []bdd.Node{onlyPadding: s.AllEnded(tracks)}, Decisive: []bool{onlyPadding: true}},
		labelOf: map[*formula.Expr]symbolic.Label{}, stateOf: map[residual.State]symbolic.Subset{},
	}
	p.table = formula.NewTable(s.Meter)
	compiler, write := s.NewCompiler(tracks), formula.Writer()
	p.steps = residual.NewProgression(p.table, p.table.Skeleton(f.Expr), func(guard *formula.Expr, _ bool) {
		if _, known := p.labelOf[p.table.Not(guard)]; known {
			return
		}
		if _, known := p.labelOf[guard]; !known {
			p.labelOf[guard] = symbolic.Label(len(p.Guards))
			p.Guards, p.Decisive = append(p.Guards, compiler.Compile(write(guard))), append(p.Decisive, false)
		}
	})
	p.Nothing, p.Everything, p.Initial = p.intern(residual.Nothing), p.intern(residual.Everything), p.intern(p.steps.Initial)
	return &Matcher{LabelTree: symbolic.LabelTree{LazyDFA: p.LazyDFA, Stepper: p}, body: f}
}

func (p *progression) label(guard *formula.Expr) (label symbolic.Label, negated bool) {
	if label, known := p.labelOf[guard]; known {
		return label, false
	}
	return p.labelOf[p.table.Not(guard)], true
}

func (p *progression) intern(q residual.State) symbolic.Subset {
	set, known := p.stateOf[q]
	if !known {
		set = symbolic.Subset(len(p.states))
		p.stateOf[q], p.states, p.Accepting = set, append(p.states, q), append(p.Accepting, p.steps.Accepts(q))
	}
	return set
}

func (p *progression) Group(set symbolic.Subset) []symbolic.Label {
	labels := []symbolic.Label{onlyPadding}
	p.steps.Guards(p.states[set], func(guard *formula.Expr) {
		if label, _ := p.label(guard); p.Guards[label] != bdd.False {
			labels = append(labels, label)
		}
	})
	slices.Sort(labels)
	return slices.Compact(labels)
}

func (p *progression) Successor(set symbolic.Subset, labels []symbolic.Label) symbolic.Subset {
	if slices.Contains(labels, onlyPadding) {
		return set
	}
	return p.intern(p.steps.Progress(p.states[set], func(guard *formula.Expr) bool {
		label, negated := p.label(guard)
		_, holds := slices.BinarySearch(labels, label)
		return holds != negated
	}))
}
