package system

// Guessing and checking. A SAT solver proposes short lassos for the first block. For
// one lasso, whether it has a partner is a small question without alternation. A
// partner then rules out every lasso that it answers, so the guesses improve. No set
// of outer states is ever built, but the method can only find runs.

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/question"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/sat"
)

// outline is the number of states of a lasso, and the index of its loop.
type outline struct{ length, loop int }

func (o outline) after(i int) int {
	if i+1 == o.length {
		return o.loop
	}
	return i + 1
}

// outlines mostly end in a state that repeats, as programs do.
var outlines = []outline{
	{2, 1}, {3, 2}, {4, 3}, {4, 2}, {6, 5}, {8, 7}, {8, 4}, {11, 10}, {15, 14}, {15, 9}, {20, 19}, {28, 27}, {40, 39},
}

const (
	// guessingWork is one turn of the solver, about a tenth of a second.
	guessingWork = 1 << 22
	// mostGuesses is where the method gives up, as it could go on for ever.
	mostGuesses = 1 << 12
)

// CanGuess reports whether Guesses applies.
func (p *Problem) CanGuess() bool { return len(p.blocks) == 2 && !p.Finite }

// Guesses looks for short runs, one at a time.
func (p *Problem) Guesses() Answer {
	sp := p.newSpace(false)
	d, _ := sp.duel() // with two blocks there is nothing to eliminate
	conditions := map[*question.Formula]bdd.Node{}
	sp.rest.Walk(func(f *question.Formula) {
		if f.Op == question.Condition {
			conditions[f] = sp.encoder.holds(f.Condition)
		} else if f.Op == question.Promise {
			conditions[f] = sp.promise(f)
		}
	})
	open := mapped(outlines, func(o outline) *guesser { return &guesser{outline: o, outer: d.outer} })
	scope := sp.NewScope()
	for turn := uint(1); turn <= mostGuesses && len(open) > 0; turn++ {
		// The first outline that is still open gets half the turns, the next a quarter.
		i := min(bits.TrailingZeros(turn), len(open)-1)
		if p.StandsStill() {
			i = 0 // every outline has the same runs
		}
		guess, outcome := open[i].guess()
		if outcome == sat.Unsatisfiable {
			open, turn = slices.Delete(open, i, i+1), turn-1
		}
		if outcome != sat.Satisfiable {
			continue
		}
		findPartner := d.against(guess, sp.rooms[0]).fairPath()
		if findPartner == nil {
			return sp.answer(func() lasso { return guess }, Found)
		}
		partner := findPartner()
		if partner.loop == model.NoLoop {
			break
		}
		open[i].ruleOut(sp.rest, conditions, partner)
		scope.Tidy(nil)
	}
	return Answer{}
}

// against returns the system whose fair paths are the accepted answers to a lasso.
func (d duel) against(path lasso, room []bdd.Level) *system {
	g, o := newGraph(), outline{length: len(path.states), loop: path.loop}
	g.Initial = []body.State{g.sink + 1}
	for i, x := range path.states {
		g.AddEdge(g.AddState(true), g.sink+1+body.State(o.after(i)), d.outer.only(x))
	}
	player := g.encode(d.outer.Manager, room)
	player.inputs, player.settled = d.outer.bits(), bdd.True
	judge := product(player.Manager, player, d.judge).withoutInputs()
	judge.detailed = nil // nobody asks what the lasso was
	return product(player.Manager, judge, d.partners)
}

// guesser is the outer system, unrolled to one outline.
type guesser struct {
	outline
	outer   *system
	circuit *sat.Circuit
	// states has the literal of each outer bit and input, at each position.
	states []map[bdd.Level]sat.Lit
}

func (g *guesser) unroll() {
	g.circuit = sat.NewCircuit(g.outer.Meter())
	constants := map[bdd.Level]sat.Lit{}
	for _, level := range g.outer.fixed {
		constants[level] = g.circuit.Var()
	}
	for range g.length {
		literals := maps.Clone(constants)
		for _, level := range slices.Concat(g.outer.inputs, g.outer.moving) {
			literals[level] = g.circuit.Var()
		}
		g.states = append(g.states, literals)
	}
	met := make([][]sat.Lit, len(g.outer.fairness))
	for i := range g.length {
		translate := g.translator(i, nil)
		if i == 0 {
			g.circuit.Add(translate(g.outer.initial))
		}
		for _, part := range g.outer.fine {
			g.circuit.Add(translate(part))
		}
		for j := 0; j < len(met) && i >= g.loop; j++ {
			met[j] = append(met[j], translate(g.outer.fairness[j]))
		}
	}
	for _, somewhere := range met {
		g.circuit.Add(somewhere...)
	}
}

// translator turns diagrams into gates, for the step from a position. The bits that
// are not outer ones have their values in others.
func (g *guesser) translator(position int, others state) func(bdd.Node) sat.Lit {
	done := map[bdd.Node]sat.Lit{bdd.False: sat.False, bdd.True: sat.True}
	var translate func(bdd.Node) sat.Lit
	translate = func(f bdd.Node) sat.Lit {
		result, known := done[f]
		if known {
			return result
		}
		g.outer.Meter().Work(16)
		level, low, high := g.outer.Top(f)
		literal, isOuter := g.states[position][level]
		if level&1 == 1 {
			literal, isOuter = g.states[g.after(position)][level-1]
		}
		switch {
		case isOuter:
			result = g.circuit.Ite(literal, translate(high), translate(low))
		case others.at(level):
			result = translate(high)
		default:
			result = translate(low)
		}
		done[f] = result
		return result
	}
	return translate
}

func (g *guesser) guess() (lasso, sat.Outcome) {
	if g.circuit == nil {
		g.unroll()
	}
	outcome := g.circuit.Solve(guessingWork)
	if outcome != sat.Satisfiable {
		return lasso{}, outcome
	}
	path := lasso{loop: g.loop}
	for _, literals := range g.states {
		x := make(state, g.outer.Levels())
		for level, literal := range literals {
			x[level] = g.circuit.Value(literal)
		}
		path.states = append(path.states, x)
	}
	return path, outcome
}

// ruleOut forbids the guesses with which a partner satisfies a formula. The loop of
// the partner starts and ends at the same position of the guess.
func (g *guesser) ruleOut(formula *question.Formula, conditions map[*question.Formula]bdd.Node, partner lasso) {
	both, c := outline{length: len(partner.states), loop: partner.loop}, g.circuit
	var translators []func(bdd.Node) sat.Lit
	for i, position := 0, 0; i < both.length; i, position = i+1, g.after(position) {
		translators = append(translators, g.translator(position, partner.states[i]))
	}
	truths := map[*question.Formula][]sat.Lit{}
	formula.Walk(func(f *question.Formula) {
		truth := slices.Repeat([]sat.Lit{sat.True.Is(f.Op == question.Release)}, both.length)
		// Two passes from the end settle a fixpoint on a lasso.
		for step := 2*both.length - 1; step >= 0; step-- {
			i := step % both.length
			args := mapped(f.Args, func(arg *question.Formula) []sat.Lit { return truths[arg] })
			here := func(arg []sat.Lit) sat.Lit { return arg[i] }
			switch again := truth[both.after(i)]; f.Op {
			case question.And:
				truth[i] = c.And(mapped(args, here)...)
			case question.Or:
				truth[i] = c.Or(mapped(args, here)...)
			case question.Next:
				truth[i] = args[0][both.after(i)]
			case question.Until:
				truth[i] = c.Or(args[1][i], c.And(args[0][i], again))
			case question.Release:
				truth[i] = c.And(args[1][i], c.Or(args[0][i], again))
			default:
				truth[i] = translators[i](conditions[f])
			}
		}
		truths[f] = truth
	})
	c.Add(truths[formula][0].Not())
}
