package compose

// The partner that a property asks for is most often a copy: it takes the inputs that the
// formula equates with those of outer runs, and makes its other choices as an outer run does.
// With that strategy fixed, the question has no alternation, and all provers serve it, also on
// data too wide for a game. If the copy always answers, that is a proof. If not, the run that
// defeats it is a good guess for one that has no partner at all, which is again a question
// without alternation. If it does have one, the method gives up.

import (
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/symbolic/fair"
)

// CanCopy reports whether Copying applies: to two blocks on infinite runs, if the formula equates
// something of theirs.
func (p *Problem) CanCopy() bool { return p.copied != nil }

// Copying decides an alternation if the partners need only copy, or if copying fails where
// all else would.
func (p *Problem) Copying(m *limit.Meter) circuit.Answer {
	defeat, _ := fair.Search(m, p.copied, "")
	if defeat.Outcome != circuit.Found {
		return defeat
	}
	run := defeat.Run()
	if len(run.Steps) == 0 {
		return circuit.Answer{}
	}
	a, g := p.Alternation, p.copied.Fork(m)
	partner, _ := fair.Search(m, g.Product(a.Body, a.Blocks[1], playing(g, a.Blocks[0], a.Body, run)), "")
	if partner.Outcome != circuit.Impossible {
		return circuit.Answer{}
	}
	return circuit.Answer{Outcome: circuit.Found, Run: func() circuit.Run { return run }}
}

// playing returns a circuit that gives the latches of outer, as far as a judge reads them, their
// values in a run. After a run without a loop they are free.
func playing(g *circuit.Graph, outer, judge *circuit.Circuit, run circuit.Run) *circuit.Circuit {
	player, length := g.Product(), len(run.Steps)
	for bit := range bits.Len(uint(length)) {
		position := g.NewVar(circuit.Var{Name: "\xffposition", Bit: bit, Track: circuit.NoTrack})
		player.Latches, player.Init = append(player.Latches, circuit.Latch{Lit: position}), append(player.Init, position.Not())
	}
	var lookUp func(first, width int, at func(position int) bool) circuit.Lit
	lookUp = func(first, width int, at func(position int) bool) circuit.Lit {
		if width == 0 || first >= length {
			return circuit.True.Is(at(min(first, length)))
		}
		return g.Ite(player.Latches[width-1].Lit, lookUp(first+1<<(width-1), width-1, at), lookUp(first, width-1, at))
	}
	table := func(at func(position int) bool) circuit.Lit {
		g.Meter().Work(length)
		return lookUp(0, len(player.Latches), at)
	}
	after := func(position int) int {
		if run.Loop == circuit.NoLoop {
			return min(position+1, length)
		}
		return run.After(position)
	}
	for bit := range player.Latches {
		player.Latches[bit].Next = table(func(position int) bool { return after(position)>>bit&1 == 1 })
	}
	isOver, isRead := table(func(position int) bool { return position == length }), judge.Support(judge.Roots()...)
	for _, l := range outer.Latches {
		if i := g.Index(l.Lit); isRead[i] {
			value := table(func(position int) bool { return position < length && run.Steps[position][i] })
			player.Constraints = append(player.Constraints, g.Or(isOver, g.Iff(l.Lit, value)))
		}
	}
	return player
}

// withCopies returns the circuit whose fair runs are those of the first block that the copy does
// not answer, or nil. It must satisfy a formula, and be a fair run of its models too.
func (p *Problem) withCopies(answers *formula.Expr) *circuit.Circuit {
	a, g, t := p.Alternation, p.tracks.Graph, p.Table
	outer, inner := a.Blocks[0], a.Blocks[1]
	s := newStrategy(outer, inner, a.Body)
	if s.likest == circuit.NoTrack {
		return nil
	}
	// Nothing restricts the copy but its strategy, so it can always go on.
	copies := g.Product()
	copies.Latches, copies.Deep = inner.Latches, inner.Deep
	first, isStarted := g.Conjuncts(inner.Init...), map[circuit.Lit]circuit.Lit{}
	for _, l := range first {
		isStarted[l&^1] = l
	}
	for _, l := range inner.Latches {
		follows := g.Iff(l.Lit, s.source(l.Lit))
		switch start, hasStart := isStarted[l.Lit]; {
		case g.IsRelational(l):
			copies.Invariants = append(copies.Invariants, follows)
		case hasStart:
			copies.Init = append(copies.Init, start)
		default:
			copies.Init = append(copies.Init, follows)
		}
	}
	always := func(e *formula.Expr) *formula.Expr { return t.Release(t.False, e) }
	first = slices.DeleteFunc(first, func(l circuit.Lit) bool { return slices.Contains(copies.Init, l) })
	// A copy of an input is as much in range as its original, and that of a scheduler as fair.
	unlessShared := func(own, outers []circuit.Lit) []circuit.Lit {
		return slices.DeleteFunc(slices.Clone(own), func(l circuit.Lit) bool { return slices.Contains(outers, s.inOuterTerms(l)) })
	}
	steps := g.And(append(unlessShared(inner.Invariants, outer.Invariants), inner.Constraints...)...)
	duties := []*formula.Expr{answers, p.atomOf(g.And(first...)), always(p.atomOf(steps))}
	for _, condition := range unlessShared(inner.Fairness, outer.Fairness) {
		duties = append(duties, always(t.Not(always(p.atomOf(condition.Not())))))
	}
	return g.Product(a.Own, p.tableau(t.Not(t.And(duties...)), len(p.Models)), outer, copies)
}

// A strategy says what the free choices of the partners follow.
type strategy struct {
	graph *circuit.Graph
	inner map[circuit.Lit]circuit.Latch
	// asked has the conditions on the outer state that the formula equates with inner latches.
	asked map[circuit.Lit]circuit.Lit
	// likest is the outer track that most of those read, and namesakes has the outer latches.
	likest    int
	namesakes map[circuit.Var]circuit.Lit
}

func newStrategy(outer, inner, judge *circuit.Circuit) *strategy {
	g := judge.Graph
	s := &strategy{graph: g, inner: map[circuit.Lit]circuit.Latch{}, asked: map[circuit.Lit]circuit.Lit{}, namesakes: map[circuit.Var]circuit.Lit{}}
	isForeign := slices.Repeat([]bool{true}, len(g.Vars))
	for _, l := range outer.Latches {
		v := g.Vars[g.Index(l.Lit)]
		isForeign[g.Index(l.Lit)], s.namesakes[circuit.Var{Name: v.Name, Bit: v.Bit, Track: v.Track}] = false, l.Lit
	}
	for _, l := range inner.Latches {
		s.inner[l.Lit] = l
	}
	readsForeign, votes := g.Readers(isForeign), map[int]int{}
	ask := func(latch, value circuit.Lit) {
		_, isInner := s.inner[latch&^1]
		if _, isAsked := s.asked[latch&^1]; isInner && !isAsked && !readsForeign[value.Node()] {
			s.asked[latch&^1] = value.Is(!latch.Negated())
		}
	}
	demands := mapped(judge.Latches, func(l circuit.Latch) circuit.Lit { return l.Demands })
	for _, pair := range equalitiesIn(g, demands) {
		ask(pair[0], pair[1])
		ask(pair[1], pair[0])
		for _, side := range pair {
			if i, isVar := g.VarIndex(side); isVar && !isForeign[i] {
				votes[g.Vars[i].Track]++
			}
		}
	}
	for _, l := range g.Conjuncts(demands...) {
		ask(l, circuit.True)
	}
	delete(votes, circuit.NoTrack)
	s.likest = circuit.NoTrack
	for track, count := range votes {
		if count > votes[s.likest] || count == votes[s.likest] && track > s.likest {
			s.likest = track
		}
	}
	return s
}

// equalitiesIn returns the operands of the equivalences that can help some roots to hold.
func equalitiesIn(g *circuit.Graph, roots []circuit.Lit) (pairs [][2]circuit.Lit) {
	seen := map[circuit.Lit]bool{}
	var visit func(circuit.Lit)
	visit = func(l circuit.Lit) {
		left, right, isGate := g.Operands(l)
		if !isGate || seen[l] {
			return
		}
		g.Meter().Work(8)
		seen[l] = true
		if x, y, notY, isMux := g.Mux(l); isMux && y == notY.Not() {
			pairs = append(pairs, [2]circuit.Lit{x, y})
			return
		}
		visit(left.Is(!l.Negated()))
		visit(right.Is(!l.Negated()))
	}
	for _, l := range roots {
		visit(l)
	}
	return pairs
}

// source returns what an inner latch follows where it has a choice. That is False if it has no namesake.
func (s *strategy) source(latch circuit.Lit) circuit.Lit {
	if value, isAsked := s.asked[latch]; isAsked {
		return value
	}
	v := s.graph.Vars[s.graph.Index(latch)]
	return s.namesakes[circuit.Var{Name: v.Name, Bit: v.Bit, Track: s.likest}]
}

// inOuterTerms replaces in a condition the latches that follow their source at every step.
func (s *strategy) inOuterTerms(condition circuit.Lit) circuit.Lit {
	return s.graph.Substitution(s.graph, func(v circuit.Var) circuit.Lit {
		if l, isInner := s.inner[v.Lit]; isInner && s.graph.IsRelational(l) {
			return s.source(v.Lit)
		}
		return v.Lit
	})(condition)
}
