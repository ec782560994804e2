package prove

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

func metered(t *testing.T, test func(*limit.Meter)) {
	t.Helper()
	if _, err := limit.Run(t.Context(), func(m *limit.Meter) bool { test(m); return true }); err != nil {
		t.Fatal(err)
	}
}

// randomCircuit has two copies of a few latches, which mostly step alike, and some more.
func randomCircuit(m *limit.Meter, r *rand.Rand) *circuit.Circuit {
	g := circuit.NewGraph(m)
	c := &circuit.Circuit{Graph: g}
	gate := func(from []circuit.Lit) circuit.Lit {
		pick := func() circuit.Lit { return from[r.IntN(len(from))].Is(r.IntN(2) == 0) }
		return []circuit.Lit{pick(), g.And(pick(), pick()), g.Xor(pick(), g.And(pick(), pick())), g.Ite(pick(), pick(), pick())}[r.IntN(4)].Is(r.IntN(2) == 0)
	}
	var tracks [2][]circuit.Lit
	var state []circuit.Lit
	bits, twin := 1+r.IntN(3), map[circuit.Lit]circuit.Lit{}
	for bit := range bits + 1 { // the last is an input
		for track := range tracks {
			tracks[track] = append(tracks[track], g.NewVar(circuit.Var{Name: "w", Bit: bit, Track: track}))
		}
		twin[tracks[0][bit]] = tracks[1][bit]
	}
	mirror := g.Substitution(g, func(v circuit.Var) circuit.Lit { return twin[v.Lit] })
	for bit, l := range tracks[0][:bits] {
		next, first := gate(tracks[0]), l.Is(r.IntN(2) == 0)
		c.Latches = append(c.Latches, circuit.Latch{Lit: l, Next: next}, circuit.Latch{Lit: twin[l], Next: mirror(next)})
		if state = append(state, l, tracks[1][bit]); r.IntN(5) > 0 {
			c.Init = append(c.Init, first, mirror(first))
		}
	}
	all := slices.Concat(tracks[0], tracks[1], []circuit.Lit{g.Equal(tracks[0][:bits], tracks[1][:bits])})
	for range r.IntN(3) {
		l := g.FreeLatch(circuit.Var{Track: circuit.NoTrack})
		state, all = append(state, l.Lit), append(all, l.Lit)
		if r.IntN(2) == 0 {
			l.Next = gate(all)
		} else {
			c.Constraints = append(c.Constraints, g.Or(gate(all), g.Iff(l.Next, gate(all))))
		}
		c.Latches, c.Init = append(c.Latches, l), append(c.Init, g.Or(l.Lit, gate(state)))
	}
	if r.IntN(2) == 0 {
		c.Constraints = append(c.Constraints, g.Iff(tracks[0][bits], tracks[1][bits]))
	}
	for range r.IntN(2) {
		c.Invariants = append(c.Invariants, g.Or(gate(state), gate(state)))
	}
	for range r.IntN(2) {
		c.Constraints = append(c.Constraints, g.Or(gate(all), gate(all)))
	}
	for range r.IntN(4) {
		c.Fairness = append(c.Fairness, gate(all))
	}
	if r.IntN(4) == 0 { // a question of reachability
		done := g.NewVar(circuit.Var{Track: circuit.NoTrack})
		c.Latches, c.Init = append(c.Latches, circuit.Latch{Lit: done, Next: g.Or(done, g.And(c.Fairness...))}), append(c.Init, done.Not())
		c.Constraints, c.Invariants = []circuit.Lit{g.Or(done, g.And(append(c.Constraints, c.Invariants...)...))}, nil
		c.Fairness, c.Settled, c.Weak, c.Finite = []circuit.Lit{done}, done, true, r.IntN(2) == 0
	}
	return c
}

// hasFairRun lists all steps of c, and keeps those from which each condition can be met again.
func hasFairRun(c *circuit.Circuit) bool {
	type step struct {
		from, to  int
		isInitial bool
		meets     []bool
	}
	var steps []step
	for row := range 1 << len(c.Vars) {
		values := make(circuit.Values, len(c.Vars))
		for i := range values {
			values[i] = row>>i&1 == 1
		}
		holds := c.Simulate(values)
		all := func(lits []circuit.Lit) bool { return !slices.Contains(mapped(lits, holds), false) }
		if all(c.Invariants) && all(c.Constraints) {
			s := step{isInitial: all(c.Init), meets: append(mapped(c.Fairness, holds), true)}
			for _, l := range c.Latches {
				s.from, s.to = 2*s.from+int(asByte(holds(l.Lit))), 2*s.to+int(asByte(holds(l.Next)))
			}
			steps = append(steps, s)
		}
	}
	for before := -1; before != len(steps); {
		before = len(steps)
		for condition := range len(c.Fairness) + 1 {
			leads := make([]bool, 1<<len(c.Latches))
			for grows := true; grows; {
				grows = false
				for _, s := range steps {
					if !leads[s.from] && (s.meets[condition] || leads[s.to]) {
						leads[s.from], grows = true, true
					}
				}
			}
			steps = slices.DeleteFunc(steps, func(s step) bool { return !leads[s.to] })
		}
	}
	return slices.ContainsFunc(steps, func(s step) bool { return s.isInitial })
}

type prover func(*limit.Meter, *circuit.Circuit) circuit.Answer

func afterMerging(withGates bool, inner func(*limit.Meter, *circuit.Circuit) (circuit.Run, circuit.Outcome)) prover {
	return func(m *limit.Meter, c *circuit.Circuit) circuit.Answer {
		d := reduced(m, c).merge(m, gateWork, withGates)
		run, outcome := inner(m, d.Circuit)
		return d.answer(m, c, run, outcome)
	}
}

func TestProversAgreeWithExplicitSearch(t *testing.T) {
	briefSearch := func(m *limit.Meter, c *circuit.Circuit) (circuit.Run, circuit.Outcome) {
		return newBoundedSearch(m, c).search(glanceWork / 8)
	}
	liveness := func(m *limit.Meter, c *circuit.Circuit) (circuit.Run, circuit.Outcome) {
		return newLiveness(m, c).run(m.Spent() + plainWork)
	}
	provers := []struct {
		name   string
		run    prover
		proves bool
	}{
		{"induction", Induction, true},
		{"induction on merged gates", afterMerging(true, liveness), true},
		{"induction with nothing merged", func(m *limit.Meter, c *circuit.Circuit) circuit.Answer {
			d := reduced(m, c)
			run, outcome := liveness(m, d.Circuit)
			return d.answer(m, c, run, outcome)
		}, true},
		{"induction on what is localized", func(m *limit.Meter, c *circuit.Circuit) circuit.Answer {
			if smaller := NewLocalizer(m, c).Within(3); smaller != nil && Induction(m, smaller).Outcome == circuit.Impossible {
				return circuit.Answer{Outcome: circuit.Impossible}
			}
			return Induction(m, c)
		}, true},
		{"bounded search", afterMerging(false, briefSearch), false},
	}
	const seeds = 400
	fair := 0
	for seed := range uint64(seeds) {
		var c *circuit.Circuit
		metered(t, func(m *limit.Meter) { c = randomCircuit(m, rand.New(rand.NewPCG(seed, 1))) })
		want := circuit.Impossible
		if hasFairRun(c) {
			want, fair = circuit.Found, fair+1
		}
		for _, p := range provers {
			got, err := limit.Run(t.Context(), func(m *limit.Meter) circuit.Answer {
				answer := p.run(m, c)
				if answer.Outcome == circuit.Found {
					m.Fail(c.Replay(answer.Run()))
				}
				return answer
			})
			mayGiveUp := !p.proves && want == circuit.Impossible
			if err != nil || got.Outcome != want && !(mayGiveUp && got.Outcome == circuit.Undecided) {
				t.Fatalf("seed %d, %s: outcome %d, want %d; error %v", seed, p.name, got.Outcome, want, err)
			}
		}
	}
	if fair < seeds/4 || fair > 3*seeds/4 {
		t.Errorf("%d of %d circuits have a fair run, which is lopsided", fair, seeds)
	}
}

func TestAWalkFindsMostRunsAndNoOthers(t *testing.T) {
	fair, found := 0, 0
	for seed := range uint64(150) {
		metered(t, func(m *limit.Meter) {
			c := randomCircuit(m, rand.New(rand.NewPCG(seed, 2)))
			if hasFairRun(c) {
				fair++
			}
			if answer := Walk(m, c); answer.Outcome != circuit.Undecided {
				found++
				m.Fail(c.Replay(answer.Run()))
			}
		})
	}
	if 10*found < 9*fair {
		t.Errorf("found %d runs of %d", found, fair)
	}
}

func TestBypassesChangeNoFunctionAndFlowsAreTautologies(t *testing.T) {
	for seed := range uint64(40) {
		metered(t, func(m *limit.Meter) {
			const width = 4
			r, g := rand.New(rand.NewPCG(seed, 2)), circuit.NewGraph(m)
			c := &circuit.Circuit{Graph: g}
			for track := range 2 + int(seed%2) {
				word := func(name string) (x circuit.Word) {
					for bit := range width {
						x = append(x, g.NewVar(circuit.Var{Name: name, Bit: bit, Track: track}))
					}
					return x
				}
				x, y, z := word("x"), word("y"), word("z")
				product := g.Multiply(g.Choose(g.Less(x, z), x, y), g.Add(y, z, width), width)
				masked := g.Choose(z[1], y, circuit.Constant(0))
				for bit, next := range g.Choose(y[0], g.Subtract(g.Choose(z[0], product, x), y, width), masked) {
					c.Latches = append(c.Latches, circuit.Latch{Lit: x[bit], Next: next})
				}
			}
			d := bypassed(m, c)
			if d.Nodes() <= compacted(m, c).Nodes() {
				t.Fatal("nothing was bypassed")
			}
			flows := d.And(wordFlows(d)...)
			for range 50 {
				values := make(circuit.Values, len(g.Vars))
				for i := range values {
					values[i] = r.IntN(2) == 0
					if i >= 3*width && r.IntN(8) > 0 { // the copies mostly agree
						values[i] = values[i%(3*width)]
					}
				}
				before, after := c.Simulate(values), d.Simulate(values)
				if flows == circuit.True || !after(flows) {
					t.Fatalf("seed %d: the flows are none, or false on %v", seed, values)
				}
				for i, l := range c.Latches {
					if before(l.Next) != after(d.Latches[i].Next) {
						t.Fatalf("seed %d: latch %d differs on %v", seed, i, values)
					}
				}
			}
		})
	}
}

// counter counts to three and stays there, so its third bit is never set.
func counter(m *limit.Meter) (c *circuit.Circuit, low, high, third circuit.Lit) {
	g := circuit.NewGraph(m)
	low, high, third = g.NewVar(circuit.Var{}), g.NewVar(circuit.Var{}), g.NewVar(circuit.Var{})
	c = &circuit.Circuit{Graph: g, Init: []circuit.Lit{low.Not(), high.Not(), third.Not()}}
	c.Latches = []circuit.Latch{{Lit: low, Next: g.Or(low.Not(), high)}, {Lit: high, Next: g.Or(low, high)}, {Lit: third, Next: third}}
	return c, low, high, third
}

func TestOnlyAnInductiveInvariantIsCertified(t *testing.T) {
	metered(t, func(m *limit.Meter) {
		c, low, high, third := counter(m)
		for name, extra := range map[string]cube{"false at the start": {low.Not(), high.Not()}, "lost by a step": {low, high}} {
			if certify(m, c, third, []lemma{newLemma(cube{third}), newLemma(extra)}) == nil {
				t.Errorf("a lemma that is %s was certified", name)
			}
		}
		if certify(m, c, third, nil) == nil {
			t.Error("an invariant that allows the bad step was certified")
		}
		m.Fail(certify(m, c, third, []lemma{newLemma(cube{third})}))
	})
}

func TestAFalseLemmaIsAnErrorAndNoProof(t *testing.T) {
	_, err := limit.Run(t.Context(), func(m *limit.Meter) circuit.Outcome {
		c, low, high, _ := counter(m)
		p := &ic3{meter: m}
		p.aim(c, c.And(low, high))
		p.lemmas = append(p.lemmas, nil, nil, nil, nil)
		p.load(c)
		p.exclude(cube{high}, p.top())
		_, outcome := p.run(sat.Unlimited)
		return outcome
	})
	if !errors.Is(err, errNoInvariant) {
		t.Errorf("got the error %v", err)
	}
}

func TestRandomPathsFindManyRunsAndNoOthers(t *testing.T) {
	found := 0
	for seed := range uint64(30) {
		metered(t, func(m *limit.Meter) {
			c := randomCircuit(m, rand.New(rand.NewPCG(seed, 3)))
			if !hasFairRun(c) {
				return // the search would spend its whole budget
			}
			if answer := afterMerging(false, randomRun)(m, c); answer.Outcome == circuit.Found {
				found++
				m.Fail(c.Replay(answer.Run()))
			}
		})
	}
	if found < 8 {
		t.Errorf("found only %d runs", found)
	}
}

func TestARunThatCannotBeReplayedIsAnError(t *testing.T) {
	_, err := limit.Run(t.Context(), func(m *limit.Meter) circuit.Run {
		c, _, _, third := counter(m)
		c.Fairness, c.Settled, c.Finite = []circuit.Lit{third}, third, true
		made := circuit.Run{Steps: []circuit.Values{{false, false, false}, {true, false, true}}, Loop: circuit.NoLoop}
		return reduced(m, c).answer(m, c, made, circuit.Found).Run()
	})
	if err == nil {
		t.Error("a path that sets the third bit became an answer")
	}
}
