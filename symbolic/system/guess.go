package system

// Guesses: counterexample-guided search. A SAT solver proposes short lassos for the first
// block. Whether one lasso has a partner is a small question without alternation, and a
// partner then rules out every lasso that it answers. It applies to one alternation on
// infinite runs, and can only find runs. It builds no set of outer states, so it suits
// models whose reachable states are out of reach.

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/cnf"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/sat"
)

// lassoShape is the number of states of a lasso, and the index of its loop.
type lassoShape struct{ length, loop int }

func (o lassoShape) after(i int) int {
	if i+1 == o.length {
		return o.loop
	}
	return i + 1
}

// lassoShapes are those to try, shortest first. Most loop on their last state, because
// a program that has finished stays where it is.
var lassoShapes = []lassoShape{
	{2, 1}, {3, 2}, {4, 3}, {4, 2}, {6, 5}, {8, 7}, {8, 4}, {11, 10}, {15, 14}, {15, 9}, {20, 19}, {28, 27}, {40, 39},
}

const (
	// guessingWork is one turn of the solver, about a tenth of a second.
	guessingWork = 1 << 22
	// mostGuesses is where the method gives up, as it could go on for ever.
	mostGuesses = 1 << 12
)

// CanGuess reports whether Guesses applies: to two blocks, and the tableau of a formula on
// infinite words.
func (a *Alternation) CanGuess() bool { return len(a.Blocks) == 2 && !a.Padded }

// Guesses looks for short runs, one at a time.
func Guesses(m *limit.Meter, a *Alternation) circuit.Answer {
	k, d, _ := a.encode(m) // with two blocks there is nothing to eliminate
	fork := a.outer.Fork(m)
	outer, expansions := a.outer.On(fork), expansionsOf(a.Body.On(fork))
	random := rand.New(rand.NewPCG(0, 0))
	open := mapped(lassoShapes, func(shape lassoShape) *guesser { return &guesser{lassoShape: shape, outer: outer, random: random} })
	scope, standsStill := k.NewScope(), a.StandsStill()
	for turn := uint(1); turn <= mostGuesses && len(open) > 0; turn++ {
		// The first shape that is still open gets half the turns, the next a quarter.
		i := min(bits.TrailingZeros(turn), len(open)-1)
		if standsStill {
			i = 0 // every shape has the same runs
		}
		guess, outcome := open[i].guess()
		if outcome == sat.Unsatisfiable {
			open, turn = slices.Delete(open, i, i+1), turn-1
		}
		if outcome != sat.Satisfiable {
			continue
		}
		findPartner := d.against(lasso{states: mapped(guess.Steps, k.state), loop: guess.Loop}, k.rooms[0]).fairPath(false)
		if findPartner == nil {
			return circuit.Answer{Outcome: circuit.Found, Run: func() circuit.Run { return guess }}
		}
		partner := findPartner()
		if partner.loop == circuit.NoLoop {
			break
		}
		steps := mapped(partner.states, func(x state) circuit.Values { return k.values(x, nil) })
		open[i].ruleOut(a.Body, expansions, circuit.Run{Steps: steps, Loop: partner.loop})
		scope.Retain()
	}
	return circuit.Answer{}
}

// against returns the system whose fair paths are the accepted answers to a lasso.
func (d sides) against(path lasso, room []bdd.Level) *system {
	g, shape := newGraph(), lassoShape{length: len(path.states), loop: path.loop}
	g.Initial = []body.State{g.sink + 1}
	for i, x := range path.states {
		g.AddEdge(g.AddState(true), g.sink+1+body.State(shape.after(i)), d.outer.only(x))
	}
	player := g.encode(d.outer.Manager, room)
	player.inputs, player.settled = d.outer.bits(), bdd.True
	property := product(player.Manager, player, d.property).withoutInputs()
	property.detailed = nil // nobody asks what the lasso was
	return product(player.Manager, property, d.partners)
}

// guesser is the outer circuit, unrolled to one shape.
type guesser struct {
	lassoShape
	outer *circuit.Circuit
	*cnf.Unrolling
	random *rand.Rand
	turns  int
}

func (g *guesser) unroll() {
	g.Unrolling = cnf.UnrollFromInit(g.outer.Meter(), g.outer)
	for i := range g.length {
		g.Constrain(i)
	}
	for _, l := range g.outer.Latches {
		g.Solver.Add(g.Solver.Iff(g.At(g.length-1).Lit(l.Next), g.At(g.loop).Lit(l.Lit)))
	}
	for _, fair := range g.outer.Fairness {
		var somewhere []sat.Lit
		for i := g.loop; i < g.length; i++ {
			somewhere = append(somewhere, g.At(i).Lit(fair))
		}
		g.Solver.Add(somewhere...)
	}
}

func (g *guesser) guess() (circuit.Run, sat.Outcome) {
	if g.Unrolling == nil {
		g.unroll()
	}
	// The solver's next model differs little from its last, and so mostly has a partner too.
	// So every other guess starts from constants that are drawn at random.
	var wishes []sat.Lit
	g.turns++
	for _, l := range g.outer.Latches {
		if l.Frozen() && g.turns%2 == 0 {
			wishes = append(wishes, g.At(0).Lit(l.Lit).Is(g.random.IntN(2) == 0))
		}
	}
	g.random.Shuffle(len(wishes), func(i, j int) { wishes[i], wishes[j] = wishes[j], wishes[i] })
	outcome := g.Solver.SolveWishing(guessingWork, wishes)
	if outcome != sat.Satisfiable {
		return circuit.Run{}, outcome
	}
	return circuit.Run{Steps: g.Steps(g.length), Loop: g.loop}, outcome
}

// An expansion is what an obligation demands if it is not, and if it is, set again.
type expansion struct {
	once, again circuit.Lit
	endless     bool
}

// isEndless reports whether an obligation of a tableau may be set for ever.
func isEndless(tableau *circuit.Circuit, l circuit.Latch) bool {
	return !slices.Contains(tableau.Fairness, l.Lit.Not())
}

// expansionsOf returns those of the obligations of c, by their Next.
func expansionsOf(c *circuit.Circuit) map[circuit.Lit]expansion {
	expansions := map[circuit.Lit]expansion{}
	for _, l := range c.Latches {
		if l.Obligation {
			expansions[l.Next] = expansion{
				once: c.Cofactor(l.Demands, l.Next.Not()), again: c.Cofactor(l.Demands, l.Next),
				endless: isEndless(c, l),
			}
		}
	}
	return expansions
}

// ruleOut forbids the guesses with which a partner satisfies the formula of a tableau. The
// loop of the partner starts and ends at the same position of the guess.
func (g *guesser) ruleOut(tableau *circuit.Circuit, expansions map[circuit.Lit]expansion, partner circuit.Run) {
	solver, length := g.Solver, len(partner.Steps)
	frames, truths := make([]*cnf.Frame, length), map[circuit.Lit][]sat.Lit{}
	// truth returns where the formula of an obligation holds. Two passes from the end
	// settle a fixpoint on a lasso.
	truth := func(next circuit.Lit) []sat.Lit {
		if truths[next] == nil {
			by := expansions[next]
			holds := slices.Repeat([]sat.Lit{sat.True.Is(by.endless)}, length)
			for step := 2*length - 1; step >= 0; step-- {
				i := step % length
				holds[i] = solver.Or(frames[i].Lit(by.once), solver.And(frames[i].Lit(by.again), holds[partner.After(i)]))
			}
			truths[next] = holds
		}
		return truths[next]
	}
	isOuter := g.outer.Support(g.outer.Roots()...)
	for i, position := 0, 0; i < length; i, position = i+1, g.after(position) {
		guessed := g.At(position)
		frames[i] = g.Frame(func(v circuit.Var) sat.Lit {
			if _, isObligation := expansions[v.Lit]; isObligation {
				return truth(v.Lit)[partner.After(i)]
			}
			if index := tableau.Index(v.Lit); !isOuter[index] {
				return sat.True.Is(partner.Steps[i][index])
			}
			return guessed.Lit(v.Lit)
		})
	}
	var escapes []sat.Lit
	for _, l := range tableau.Latches {
		index := tableau.Index(l.Lit)
		if l.Obligation && partner.Steps[0][index] {
			escapes = append(escapes, truth(l.Next)[0].Not())
		}
		// A latch that looks back keeps its values, so what it remembers must hold again.
		for i := 0; i < length && !l.Obligation; i++ {
			if partner.Steps[partner.After(i)][index] {
				escapes = append(escapes, frames[i].Lit(l.Next).Not())
			}
		}
	}
	solver.Add(escapes...)
}
