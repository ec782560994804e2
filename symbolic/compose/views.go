package compose

// Views, in two ways (after Beutner and Finkbeiner's observation points). An event is a
// state that a view keeps.
//
// With one block of quantifiers, a copy that is at an event waits until all are, and then
// the automaton reads one letter. That adds a few gates, so every prover applies.
//
// Under alternation an outer run must not depend on how long its partners take. So there a
// copy jumps from one event to the next, by the transitive closure of its silent steps.
// That is a BDD over two states of the model, and costs accordingly.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/model/question"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/symbolic/system"
)

// observed is the circuit of a track, with the latches that tell its events.
type observed struct {
	*circuit.Circuit
	track int
	// event is True on a track that has no view.
	event circuit.Lit
	// waits holds at the steps of the product at which the track stands still.
	waits circuit.Lit
}

// latch adds one to the track. Its name cannot be that of a variable of a model.
func (o *observed) latch(name string, bit int) circuit.Latch {
	return o.FreeLatch(circuit.Var{Name: "@" + name, Bit: bit, Track: o.track})
}

// remember adds a latch that is clear at first.
func (o *observed) remember(l circuit.Latch, next circuit.Lit) {
	o.Latches, o.Init = append(o.Latches, circuit.Latch{Lit: l.Lit, Next: next}), append(o.Init, l.Lit.Not())
}

func (p *Problem) observe(t int, c *circuit.Circuit, view *question.View) *observed {
	o := &observed{Circuit: c.On(c.Graph), track: t, event: circuit.True}
	if view == nil {
		return o
	}
	o.event = p.tracks.Holds(view.Where)
	if p.Finite {
		o.event = o.And(o.event, p.tracks.List[t].Ended.Lit.Not())
	}
	if view.Changes == nil {
		return o
	}
	seen := o.latch("seen", 0)
	o.remember(seen, o.Or(seen.Lit, o.event))
	isNew := []circuit.Lit{seen.Lit.Not()}
	for _, term := range view.Changes {
		for _, bit := range p.tracks.Spelling(term) {
			before := o.latch("before", len(isNew))
			o.remember(before, o.Ite(o.event, bit, before.Lit))
			isNew = append(isNew, o.Xor(bit, before.Lit))
		}
	}
	o.event = o.And(o.event, o.Or(isNew...))
	return o
}

// EmptyViews returns a note for each view that is found to have no event in any run. A rule
// then holds or fails whatever the model does.
func (p *Problem) EmptyViews() (notes []text.Note) {
	for t, view := range p.Views {
		if view == nil {
			continue
		}
		o := &observed{Circuit: p.observed[t].On(p.observed[t].Fork(p.meter)), track: t}
		met := o.latch("met", 0)
		o.remember(met, o.Or(met.Lit, p.observed[t].event))
		o.Fairness, o.Settled = append(o.Fairness, met.Lit), o.And(o.Settled, met.Lit)
		if searchAside(p.meter, o.Circuit, leastForNotes).Outcome == circuit.Impossible {
			notes = append(notes, text.Notef("empty-view", "%s has no event in any run, so it is # throughout", text.Printable(view.Name)))
		}
	}
	return notes
}

// inStep returns circuits for the tracks in which each waits at its events for the others,
// and the condition on which all take a step.
func (p *Problem) inStep() (tracks []*circuit.Circuit, together circuit.Lit) {
	g, ready := p.tracks.Graph, make([]circuit.Lit, len(p.observed))
	for t, o := range p.observed {
		c := o.On(g)
		tracks, ready[t] = append(tracks, c), o.event
		if p.Views[t] != nil {
			// A run announces that it has no more events, and must keep to that.
			over := o.latch("over", 0)
			c.Latches, c.Constraints = append(c.Latches, over), append(c.Constraints, g.Implies(over.Lit, over.Next))
			c.Invariants = append(c.Invariants, g.And(over.Lit, o.event).Not())
			ready[t], p.tracks.List[t].Over = g.Or(o.event, over.Lit), over.Lit
		}
	}
	together = g.And(ready...)
	for t, o := range p.observed {
		o.waits = g.And(ready[t], together.Not())
		tracks[t] = tracks[t].Paused(o.waits)
		tracks[t].Settled = circuit.False
	}
	tracks[0].Fairness = append(tracks[0].Fairness, together)
	tracks[0].Weak = p.Finite
	return tracks, together
}

// jumping returns the circuit whose states are the events of o. A run that has no more
// goes to a state that starts a fair run without any, and stays there.
func (p *Problem) jumping(o *observed) *circuit.Circuit {
	g := o.Graph
	survey := system.NewSurvey(p.meter, o.Circuit)
	reachable, isLast := survey.Explored(), survey.Avoiding(o.event)
	stops := g.Or(o.event, isLast)
	p.tracks.List[o.track].Over = o.event.Not()
	c := &circuit.Circuit{Graph: g, Lemmas: []circuit.Lit{reachable}, Settled: circuit.True, Weak: true}
	c.Init = []circuit.Lit{system.NewSurvey(p.meter, o.Paused(o.event)).Explored(), stops}

	// A jump meets a fairness constraint if a state on its way does.
	jump := &observed{Circuit: o.On(g), track: o.track}
	jump.Init, jump.Fairness, jump.Lemmas = []circuit.Lit{reachable, o.event}, nil, []circuit.Lit{reachable}
	if p.Finite {
		c.Fairness = []circuit.Lit{o.event.Not()}
	}
	for i := 0; i < len(o.Fairness) && !p.Finite; i++ {
		met := jump.latch("fair", i)
		jump.remember(met, g.Or(met.Lit, o.Fairness[i]))
		c.Init, c.Fairness, c.Weak = append(c.Init, met.Lit.Not()), append(c.Fairness, g.Or(met.Lit, o.event.Not())), false
	}
	// The search for the closure keeps the state from which it set out in frozen latches.
	renamed, origins := map[circuit.Lit]circuit.Lit{}, []circuit.Latch{}
	for i, l := range jump.Latches {
		if !l.Frozen() {
			l = g.Relational(l)
			renamed[l.Lit] = l.Next
		}
		c.Latches = append(c.Latches, l)
		if !l.Frozen() && i < len(o.Latches) {
			v := g.Vars[g.Index(l.Lit)]
			v.Track += len(p.tracks.List)
			origin := g.NewVar(v)
			origins, renamed[origin] = append(origins, circuit.Latch{Lit: origin, Next: origin}), l.Lit
			jump.Init = append(jump.Init, g.Iff(origin, l.Lit))
		}
	}
	left := jump.latch("left", 0)
	jump.remember(left, circuit.True)
	jump.Latches, renamed[left.Lit] = append(jump.Latches, origins...), circuit.True
	closure := system.NewSurvey(p.meter, jump.Paused(g.And(left.Lit, o.event))).Explored()
	rename := g.Substitution(g, func(v circuit.Var) circuit.Lit {
		if to, isRenamed := renamed[v.Lit]; isRenamed {
			return to
		}
		return v.Lit
	})
	c.Constraints = []circuit.Lit{rename(closure), rename(stops)}
	return c.Paused(o.event.Not())
}

// realRun returns a run of the track's own circuit whose events are the states of a
// jumping one.
func (p *Problem) realRun(o *observed, jumps circuit.Run) circuit.Run {
	g, c := o.Graph, o.On(o.Graph)
	position := make(circuit.Word, circuit.Width(0, int64(len(jumps.Steps))))
	for bit := range position {
		position[bit] = o.latch("position", bit).Lit
	}
	next, isDue := position, circuit.False
	for i, values := range jumps.Steps {
		here, after := g.Equal(position, circuit.Constant(int64(i))), jumps.After(i)
		if after == i && jumps.Loop == circuit.NoLoop {
			after++ // from where it may go on as it likes
		}
		if !g.Simulate(values)(o.event) {
			c.Invariants = append(c.Invariants, g.And(here, o.event).Not())
			break
		}
		state := mapped(o.Latches, func(l circuit.Latch) circuit.Lit { return l.Lit.Is(values[g.Index(l.Lit)]) })
		c.Invariants = append(c.Invariants, g.Implies(g.And(here, o.event), g.And(state...)))
		next, isDue = g.Choose(g.And(here, o.event), circuit.Constant(int64(after)), next), g.Or(isDue, here)
	}
	for bit, l := range position {
		c.Latches, c.Init = append(c.Latches, circuit.Latch{Lit: l, Next: next.Bit(bit)}), append(c.Init, l.Not())
	}
	c.Fairness, c.Settled, c.Weak = append(c.Fairness, g.Implies(isDue, o.event)), circuit.False, false
	if answer := system.Forwards(p.meter, c); answer.Outcome == circuit.Found {
		return answer.Run()
	}
	panic("internal error: no run of a model has the events that were found")
}

// withoutWaiting returns a run of the product without the steps at which o stands still.
func (o *observed) withoutWaiting(run circuit.Run) circuit.Run {
	own := circuit.Run{Loop: circuit.NoLoop}
	for i, values := range run.Steps {
		if i == run.Loop {
			own.Loop = len(own.Steps)
		}
		o.Meter().Work(o.Nodes() / 4)
		if !o.Simulate(values)(o.waits) || run.Loop == circuit.NoLoop && i == len(run.Steps)-1 {
			own.Steps = append(own.Steps, values)
		}
	}
	return own
}

// unviewed turns a run of the circuits into one in which every track of the first block
// takes one step of its model at a time.
func (p *Problem) unviewed(run circuit.Run) circuit.Run {
	runs := make([]circuit.Run, p.leading)
	for t, o := range p.observed[:p.leading] {
		switch {
		case p.Alternation == nil:
			runs[t] = o.withoutWaiting(run)
		case p.Views[t] != nil:
			runs[t] = p.realRun(o, run)
		default:
			runs[t] = run
		}
		if len(runs[t].Steps) == 0 {
			return circuit.Run{}
		}
	}
	return p.sideBySide(runs)
}

// sideBySide joins a run of each track into one. If they do not all repeat soon enough, it
// has what they all have.
func (p *Problem) sideBySide(runs []circuit.Run) circuit.Run {
	joined, period, length := circuit.Run{}, 1, 0
	for _, run := range runs {
		joined.Loop, length = max(joined.Loop, run.Loop), max(length, len(run.Steps))
		for step := period; run.Loop != circuit.NoLoop && period%(len(run.Steps)-run.Loop) != 0 && period <= circuit.LongestLoop; {
			period += step
		}
	}
	isPath := func(run circuit.Run) bool { return run.Loop == circuit.NoLoop }
	if slices.ContainsFunc(runs, isPath) || period > circuit.LongestLoop {
		joined.Loop = circuit.NoLoop
	} else {
		length = joined.Loop + period
	}
	for _, run := range runs {
		if isPath(run) && !p.Finite { // a finite word is padded
			length = min(length, len(run.Steps))
		}
	}
	at := make([]int, len(runs))
	for range length {
		p.meter.Work(len(p.tracks.Vars))
		values := make(circuit.Values, len(p.tracks.Vars))
		for i, v := range p.tracks.Vars {
			if t := v.Track; 0 <= t && t < len(runs) && i < len(runs[t].Steps[at[t]]) {
				values[i] = runs[t].Steps[at[t]][i]
			}
		}
		joined.Steps = append(joined.Steps, values)
		for t, run := range runs {
			at[t] = run.After(at[t])
		}
	}
	return joined
}
