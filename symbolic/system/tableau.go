package system

// A formula as an automaton whose states are bits. There is a bit for each temporal
// subformula, which says that something is still owed for it. A step must pay all
// that is owed, or owe it again, and owes no more than it must. A path is fair if
// no Until is put off for ever.

import (
	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/question"
)

// hasBit reports whether a kind of formula takes a bit of the state.
func hasBit(op question.Op) bool {
	return op != question.Condition && op != question.And && op != question.Or
}

type tableauBuilder struct {
	*space
	conjuncts map[*question.Formula][]bdd.Node
	// duties are the conditions on a step, each of which some bits demand.
	duties   []bdd.Node
	demanded map[bdd.Node]bdd.Node
}

// tableau returns the automaton of a formula. The bit start says that the formula
// itself is owed.
func (sp *space) tableau(formula *question.Formula, start bdd.Level) *system {
	b := &tableauBuilder{space: sp, conjuncts: map[*question.Formula][]bdd.Node{}, demanded: map[bdd.Node]bdd.Node{}}
	s := product(sp.Manager)
	s.moving = []bdd.Level{start}
	owedAtFirst := map[bdd.Level]bool{}
	for _, conjunct := range formula.Parts(question.And) {
		if conjunct.Op == question.Until || conjunct.Op == question.Release {
			owedAtFirst[sp.formulaBits[conjunct]] = true
		} else {
			owedAtFirst[start] = true
			b.demand(start, conjunct)
		}
	}
	formula.Walk(func(f *question.Formula) {
		if !hasBit(f.Op) || f.Op == question.Promise {
			return
		}
		bit := sp.formulaBits[f]
		s.moving = append(s.moving, bit)
		if f.Op == question.Next {
			b.demand(bit, f.Args[0])
		} else {
			b.demand(bit, f)
		}
		if f.Op == question.Until {
			s.fairness = append(s.fairness, sp.Not(sp.Var(bit)))
		}
	})
	s.initial = sp.Cube(s.bits(), func(bit bdd.Level) bool { return owedAtFirst[bit] })
	s.settled = sp.Cube(s.bits(), state(nil).at)
	s.strong = !sp.Finite && !formula.Weak()
	s.parts = b.steps(s.moving)
	s.fine = s.simplifiedParts()
	s.parts = clustered(sp.Manager, s.fine)
	return s
}

// sketchWork is a few hundredths of a second, which is ample for a formula that a person wrote.
const sketchWork = 1 << 20

// simplifiedParts returns parts that may be wrong where an automaton never gets,
// whatever it reads. Most of its bits then drop out: that of a G is always set.
func (s *system) simplifiedParts() []bdd.Node {
	own, states := s.mark(s.moving), bdd.True
	blind := s.NewQuantifier(func(level bdd.Level) bdd.Level {
		if own[level&^1] {
			return level
		}
		return bdd.Removed
	})
	s.Meter().Try(sketchWork, func() {
		sketch := s.with()
		sketch.parts = mapped(s.parts, blind.Apply)
		states = sketch.reachable()
	})
	return mapped(s.parts, func(part bdd.Node) bdd.Node { return s.smaller(part, states) })
}

// demand has a bit ask for f.
func (b *tableauBuilder) demand(bit bdd.Level, f *question.Formula) {
	for _, duty := range b.expand(f) {
		if b.demanded[duty] == bdd.False {
			b.duties = append(b.duties, duty)
		}
		b.demanded[duty] = b.Or(b.demanded[duty], b.Var(bit))
	}
}

// expand returns conditions on this position and the next bits, which together
// make f hold.
func (b *tableauBuilder) expand(f *question.Formula) []bdd.Node {
	if known, ok := b.conjuncts[f]; ok {
		return known
	}
	whole := func(g *question.Formula) bdd.Node { return all(b.Manager, b.expand(g)...) }
	owedAgain := func() bdd.Node { return b.Var(next(b.formulaBits[f])) }
	var conjuncts []bdd.Node
	switch f.Op {
	case question.Condition:
		conjuncts = mapped(model.Conjuncts(f.Condition), b.encoder.holds)
	case question.Promise:
		conjuncts = []bdd.Node{b.promise(f)}
	case question.And:
		for _, arg := range f.Args {
			conjuncts = append(conjuncts, b.expand(arg)...)
		}
	case question.Or:
		conjuncts = []bdd.Node{some(b.Manager, mapped(f.Args, whole)...)}
	case question.Next:
		conjuncts = []bdd.Node{owedAgain()}
	case question.Until:
		conjuncts = []bdd.Node{b.Or(whole(f.Args[1]), b.And(whole(f.Args[0]), owedAgain()))}
	case question.Release:
		conjuncts = append([]bdd.Node{b.Or(whole(f.Args[0]), owedAgain())}, b.expand(f.Args[1])...)
	}
	b.conjuncts[f] = distinct(conjuncts)
	return b.conjuncts[f]
}

func distinct(nodes []bdd.Node) (kept []bdd.Node) {
	seen := map[bdd.Node]bool{}
	for _, f := range nodes {
		if !seen[f] {
			seen[f], kept = true, append(kept, f)
		}
	}
	return kept
}

func (sp *space) promise(f *question.Formula) bdd.Node {
	if f.Negated {
		return sp.Not(sp.promise(f.Not()))
	}
	return sp.Var(sp.formulaBits[f])
}

// steps returns the parts of the transition relation. A bit is set in the next state
// only if some duty would go unpaid without it, which keeps sets of states small.
func (b *tableauBuilder) steps(bits []bdd.Level) (parts []bdd.Node) {
	needed := map[bdd.Level]bdd.Node{}
	for _, duty := range b.duties {
		part := b.Or(b.Not(b.demanded[duty]), duty)
		parts = append(parts, part)
		for _, level := range b.Support(duty) {
			if level&1 == 1 {
				without := b.Restrict(part, b.Not(b.Var(level)))
				needed[level] = b.Or(needed[level], b.Not(without))
			}
		}
	}
	for _, bit := range bits {
		parts = append(parts, b.Or(b.Not(b.Var(next(bit))), needed[next(bit)]))
	}
	return parts
}
