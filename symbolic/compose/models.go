package compose

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/lower"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/symbolic/fair"
	"github.com/symnfh/symnfh/symbolic/system"
)

// A model is surveyed with decision diagrams before any method starts. Some methods
// need none, and must not wait long for a model on which they blow up.
const (
	// briefSurvey is about a quarter of a second. It buys lemmas, and spares every method
	// the states that have no run.
	briefSurvey = 1 << 23
	// fullSurvey is about two seconds, for a model that may have a fault.
	fullSurvey = 1 << 26
	// leastForNotes is about half a second. After the verdict, the search for a deadlock
	// gets as much work as the verdict took, and at least this.
	leastForNotes = 1 << 24
)

// lowerModels returns a circuit for each track, whose fair runs are the words of its model.
// If pruned is set, every reachable state has one.
func (p *Problem) lowerModels(pruned bool) []*circuit.Circuit {
	copies, terms := make([]lower.Slice, len(p.Models)), make([][]*model.Expr, len(p.Models))
	for t, m := range p.Models {
		read := mapped(p.Fields[t], func(d model.Define) *model.Expr { return d.Value })
		copies[t] = lower.Slice{Model: m, Cone: m.Cone(read...)}
		p.meter.Work(len(m.Vars))
		first := slices.IndexFunc(copies, copies[t].Equal)
		terms[first] = append(terms[first], read...)
	}
	p.tracks = lower.NewTracks(circuit.NewGraph(p.meter), p.withSelections(copies))

	// Tracks that read a model alike share what is found about it.
	circuits, found := make([]*circuit.Circuit, len(copies)), make([]*examination, len(copies))
	checked := map[*model.Model][]bool{}
	for t, track := range p.tracks.List[:len(copies)] {
		first := slices.IndexFunc(copies, track.Equal)
		if first == t {
			found[t] = examine(p.meter, track, terms[t], pruned)
			if checked[track.Model] == nil {
				checked[track.Model], p.Doubts = make([]bool, len(track.Cone)), append(p.Doubts, found[t].notes...)
				p.examined = append(p.examined, found[t])
			}
			for _, v := range track.Variables() {
				checked[track.Model][v.Index] = true
			}
		}
		circuits[t] = found[first].circuitOn(track)
	}
	for _, m := range p.Models {
		if checked[m] != nil {
			refuseOtherFaults(p.meter, m, checked[m])
			delete(checked, m)
		}
	}
	return circuits
}

// examination is what is found about the model on one track.
type examination struct {
	*lower.Track
	meter   *limit.Meter
	circuit *circuit.Circuit
	// survey is nil if it took too long, and isWide is set if encoding the steps did.
	survey *system.Survey
	isWide bool
	// reachable holds in every reachable state. Of those, the ones in which live holds
	// have a word, if pruned is set.
	reachable, live circuit.Lit
	pruned          bool
	// mayStop is false once a deadlock is ruled out.
	mayStop bool
	notes   []text.Note
}

func newExamination(m *limit.Meter, track *lower.Track, encodingBudget, budget int64) *examination {
	x := &examination{Track: track, meter: m, circuit: track.Circuit(), reachable: circuit.True, live: circuit.True}
	x.mayStop = len(track.Model.Trans)+len(track.Model.Invar) > 0
	var survey *system.Survey
	x.isWide = !m.Try(encodingBudget, func() { survey = system.BeginSurvey(m, x.circuit) })
	if !x.isWide {
		m.Try(budget, func() {
			survey.Look()
			x.survey, x.reachable = survey, survey.Reachable()
		})
	}
	return x
}

// examine refuses a model that has a fault or, if it is pruned, no word. Terms will be read in its states.
func examine(m *limit.Meter, track *lower.Track, terms []*model.Expr, mustPrune bool) *examination {
	isTotal := len(track.Model.Trans)+len(track.Model.Invar)+len(track.Model.Fairness) == 0
	budget := int64(briefSurvey)
	if !isTotal && (mustPrune || track.Model.Words != model.Infinite) {
		budget = math.MaxInt64
	}
	encodingBudget := budget
	if mustPrune { // a game gains much from the reachable states
		budget = math.MaxInt64
	}
	x := newExamination(m, track, encodingBudget, budget)
	x.refuseFaults(terms)
	if len(x.Model.Init)+len(x.Model.Invar) > 0 && !x.canHold(slices.Concat(x.circuit.Init, x.circuit.Invariants)...) {
		x.refuse("%s has no initial state", x.name())
	}
	x.pruned = isTotal && track.Model.Words != model.Halting || x.survey != nil && m.Try(budget, x.prune)
	return x
}

// RefuseEmptyModels stops with an error if there is no run because a model has none.
// That is not known beforehand of a model that was too large to prune.
func (p *Problem) RefuseEmptyModels(answer circuit.Answer) {
	for _, x := range p.examined {
		if x.pruned || answer.Outcome != circuit.Impossible {
			continue
		}
		if x.Model.Words != model.Halting && !x.hasRun(x.circuit) {
			x.refuseWithoutRuns()
		}
		if x.Model.Words == model.Halting && !x.canHalt() {
			x.refuseWithoutHalting()
		}
	}
}

// searchAside looks for a run within a budget. That is no method of the question, so its
// statistics do not list it.
func searchAside(m *limit.Meter, c *circuit.Circuit, budget int64) circuit.Answer {
	answer, err := limit.Run(schedule.Observe(m.Context(), nil), func(own *limit.Meter) (answer circuit.Answer) {
		own.Try(budget, func() { answer, _ = fair.Search(own, c, "") })
		return answer
	})
	m.Fail(err)
	return answer
}

func (x *examination) hasRun(c *circuit.Circuit) bool {
	return searchAside(x.meter, c, math.MaxInt64).Outcome != circuit.Impossible
}

// canHalt and noteEndlessRun are for a model that is not pruned, and so can step from every state.
func (x *examination) canHalt() bool {
	words := x.Padded(x.circuit)
	words.Settled, words.Finite = x.Ended.Lit, true
	return x.hasRun(words)
}

func (x *examination) noteEndlessRun(budget int64) {
	endless := x.circuit.On(x.circuit.Graph)
	endless.Invariants = append(endless.Invariants, x.Holds(x.Model.Halt).Not())
	if searchAside(x.meter, endless, budget).Outcome == circuit.Found {
		x.noteNeverHalts()
	}
}

func (x *examination) noteNeverHalts() {
	x.note("never-halts", "some runs of %s never halt, and give no word", x.name())
}

func (x *examination) refuseWithoutHalting() {
	x.refuse("no run of %s halts, and the empty set is no hyperword", x.name())
}

// LateDoubts returns the notes on deadlocks and endless runs, which can cost more than the verdict.
func (p *Problem) LateDoubts(answer circuit.Answer) (notes []text.Note) {
	p.meter.Phase("looking for deadlocks")
	budget := max(leastForNotes, p.meter.Spent())
	for _, x := range p.examined {
		x.notes = nil
		// A deadlock can hide a run, but casts no doubt on one that was found.
		if x.mayStop && !p.meter.Try(budget, x.noteDeadlock) && (answer.Outcome != circuit.Found || p.Alternation != nil) {
			x.note("deadlock-unknown", "%s was too large to rule out a deadlock, and a path that ends in one is no run", x.name())
		}
		if !x.pruned && x.Model.Words == model.Halting {
			x.noteEndlessRun(budget)
		}
		notes = append(notes, x.notes...)
	}
	return notes
}

// prune finds the states that have a word.
func (x *examination) prune() {
	a := x.survey
	x.mayStop = x.mayStop && a.MayStop()
	if x.mayStop || len(x.Model.Fairness) > 0 {
		a.KeepFair()
	}
	if !a.CanStart() {
		x.refuseWithoutRuns()
	}
	if x.Model.Words == model.Halting {
		halt := x.Holds(x.Model.Halt)
		if x.Model.Automaton == nil && a.CanAvoid(halt) {
			x.noteNeverHalts()
		}
		a.KeepLeadingTo(halt)
		if !a.CanStart() {
			x.refuseWithoutHalting()
		}
	}
	if !a.CanStart() && !x.Model.EmptyWord {
		x.meter.Fail(rule.EmptyModel())
	}
	x.reachable, x.live = a.Reachable(), a.Kept()
}

// circuitOn returns the words of the model on a track that reads it alike.
func (x *examination) circuitOn(track *lower.Track) *circuit.Circuit {
	c, moved := track.Circuit(), track.From(x.Track)
	if x.live != circuit.True {
		c.Invariants = append(c.Invariants, moved(x.live))
	}
	if x.reachable != circuit.True {
		c.Lemmas = append(c.Lemmas, moved(x.reachable))
	}
	c.Settled, c.Wide = circuit.True.Is(x.pruned), x.isWide
	if x.survey != nil {
		c.Deep, c.Order = x.survey.Deep(), x.survey.Order()
	}
	if x.Model.Words != model.Infinite {
		return track.Padded(c)
	}
	return c
}

func (x *examination) name() string { return text.Printable(cmp.Or(x.Model.Name, "the model")) }

// note and refuse say nothing of a word automaton, whose states the user never wrote.
func (x *examination) note(code, format string, args ...any) {
	if x.Model.Automaton == nil {
		x.notes = append(x.notes, text.Notef(code, format, args...))
	}
}

func (x *examination) refuse(format string, args ...any) {
	if x.Model.Automaton == nil {
		x.meter.Fail(text.Errorf(text.Invalid, format, args...))
	}
}

func (x *examination) refuseWithoutRuns() {
	if len(x.Model.Fairness) > 0 {
		x.refuse("%s has no infinite run that meets its fairness constraints", x.name())
	}
	x.refuse("%s has no infinite run: each ends in a deadlock; let a final state step to itself", x.name())
}

// bitsOf returns the latches of the variables that have one of some roles.
func (x *examination) bitsOf(roles ...model.Role) (bits []circuit.Lit) {
	for _, v := range x.Variables() {
		if slices.Contains(roles, v.Role) {
			bits = append(bits, x.Bits(v)...)
		}
	}
	return bits
}

func (x *examination) noteDeadlock() {
	if x.survey == nil {
		x.survey = system.NewSurvey(x.meter, x.circuit)
	}
	if stuck := x.survey.Deadlock(x.bitsOf(model.Input)); stuck != nil {
		x.note("deadlock", "%s can reach a deadlock, such as %s; a path that ends there is no run",
			x.name(), x.Model.Describe(x.Decode(stuck), x.Cone))
	}
}

// alone puts a slice on a track of a graph of its own.
func alone(m *limit.Meter, s lower.Slice) *lower.Track {
	return lower.NewTracks(circuit.NewGraph(m), []lower.Slice{s}).List[0]
}

// Count returns the number of reachable states, inputs aside. It stops with an
// error if the model has a fault.
func Count(meter *limit.Meter, m *model.Model) (*big.Int, []text.Note) {
	x := newExamination(meter, alone(meter, lower.Slice{Model: m, Cone: slices.Repeat([]bool{true}, len(m.Vars))}), math.MaxInt64, math.MaxInt64)
	x.refuseFaults(nil)
	count := x.survey.Count(x.bitsOf(model.Input, model.Hidden))
	x.noteDeadlock()
	return count, x.notes
}
