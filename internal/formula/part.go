package formula

import "slices"

// A part is an automaton or a formula with a zip of its own, used as a truth value.

// A Part is what an OpPart has beside its Args. The first of those holds up to the end
// of its zip. The others are the guards of its automaton, or else its one formula.
type Part struct {
	Name string
	// Frame is nil for a formula.
	Frame   *Frame
	Initial []int32
}

// NewPart holds if the zip of tracks satisfies part, whose guards or formula are given.
func NewPart(part *Part, tracks []Track, contents ...*Expr) *Expr {
	e := compound(OpPart, append([]*Expr{running(tracks)}, contents...)...)
	e.Part, e.Past = part, false // it is read from the start, where there is no past
	return e
}

func running(tracks []Track) *Expr {
	each := make([]*Expr, len(tracks))
	for i, t := range tracks {
		each[i] = Not(Ended(t))
	}
	return Or(each...)
}

// Zip returns the tracks that an OpPart reads side by side, in the order that it lists them.
func (e *Expr) Zip() (tracks []Track) {
	seen := map[Track]bool{}
	for _, ended := range Atoms(e.Args[0]) {
		if !seen[ended.Track] {
			seen[ended.Track], tracks = true, append(tracks, ended.Track)
		}
	}
	return tracks
}

// mostTranslated is the most states of an automaton that is said as a formula,
// whose depth is then its longest path. People's expressions have far fewer.
const mostTranslated = 1000

func (r *Reader) part(e *Expr) *Expr {
	own := r.newReader(r.Running(e.Zip()...), r.keepsGuards)
	if r.keepsGuards {
		own.running = r.guard(e.Args[0])
	}
	if e.Part.Frame == nil {
		return own.Read(e.Args[1])
	}
	// The guards of many parts are read once.
	guards := Map(e.Args[1:], r.Read)
	if r.keepsGuards {
		return own.automaton(e.Part, guards)
	}
	var operands []*Expr
	for _, c := range e.Part.components(guards) {
		operands = append(operands, own.automaton(c.Part, c.guards))
	}
	return r.Or(operands...)
}

func (r *Reader) automaton(part *Part, guards []*Expr) *Expr {
	if len(part.Frame.Moves) <= mostTranslated && !r.keepsGuards {
		if said := r.withoutCycles(part, guards); said != nil {
			return said
		}
	}
	machine := r.machine(part.Frame, guards)
	initial := make([]*Expr, len(part.Initial))
	for i, q := range part.Initial {
		initial[i] = r.State(machine, q)
	}
	return r.Or(initial...)
}

type component struct {
	*Part
	guards []*Expr
}

// components takes a union apart, so that each operand reads only its own tracks. They are
// what each initial state reaches, or the whole if two reach one state.
func (p *Part) components(guards []*Expr) (components []component) {
	whole := []component{{Part: p, guards: guards}}
	if len(p.Initial) < 2 {
		return whole
	}
	isTaken := make([]bool, len(p.Frame.Moves))
	for _, initial := range p.Initial {
		c := component{Part: &Part{Frame: &Frame{}, Initial: []int32{0}}}
		states, stateOf, guardOf := []int32{initial}, map[int32]int32{initial: 0}, map[int32]int32{}
		for i := 0; i < len(states); i++ {
			if isTaken[states[i]] {
				return whole
			}
			isTaken[states[i]] = true
			var moves []Move
			for _, move := range p.Frame.Moves[states[i]] {
				if _, known := stateOf[move.To]; !known {
					stateOf[move.To], states = int32(len(states)), append(states, move.To)
				}
				if _, known := guardOf[move.Guard]; !known {
					guardOf[move.Guard], c.guards = int32(len(c.guards)), append(c.guards, guards[move.Guard])
				}
				moves = append(moves, Move{Guard: guardOf[move.Guard], To: stateOf[move.To]})
			}
			c.Frame.Moves, c.Frame.Accepting = append(c.Frame.Moves, moves), append(c.Frame.Accepting, p.Frame.Accepting[states[i]])
		}
		components = append(components, c)
	}
	return components
}

// withoutCycles says an automaton as a formula, or returns nil if it has a cycle
// through two states. Each state waits on its loop until it takes another
// transition, which an accepting one need never do.
func (r *Reader) withoutCycles(part *Part, guards []*Expr) *Expr {
	a := part.Frame
	said, entered := make([]*Expr, len(a.Moves)), make([]bool, len(a.Moves))
	var say func(q int32) *Expr
	say = func(q int32) *Expr {
		if entered[q] {
			return said[q] // nil if q is on the path here
		}
		entered[q] = true
		var loops, exits []*Expr
		for _, move := range a.Moves[q] {
			if move.To == q {
				loops = append(loops, guards[move.Guard])
				continue
			}
			rest := say(move.To)
			if rest == nil {
				return nil
			}
			exits = append(exits, r.And(guards[move.Guard], r.Next(rest)))
		}
		loop, exit := r.Or(loops...), r.Or(exits...)
		switch {
		case !a.Accepting[q]:
			said[q] = r.Until(loop, r.Beyond(exit, false))
		case loops == nil:
			said[q] = r.Beyond(exit, true)
		default:
			said[q] = r.Release(exit, r.Beyond(r.Or(loop, exit), true))
		}
		return said[q]
	}
	initial := make([]*Expr, len(part.Initial))
	for i, q := range part.Initial {
		initial[i] = say(q)
		if initial[i] == nil {
			return nil
		}
	}
	return r.Or(initial...)
}

// machine leaves the transitions of a as they are if padding already changes
// nothing, so that a depends only on the tracks that it names. Otherwise each
// state loops past the end of the zip, and does nothing else there.
func (r *Reader) machine(a *Frame, guards []*Expr) *Machine {
	ignoresPadding := true
	for q, moves := range a.Moves {
		r.meter.Work(len(moves))
		acceptsAfter := slices.ContainsFunc(moves, func(move Move) bool { return a.Accepting[move.To] && guards[move.Guard].OnPadding })
		ignoresPadding = ignoresPadding && acceptsAfter == a.Accepting[q]
	}
	if ignoresPadding {
		return r.Machine(a, guards)
	}
	looping := &Frame{Accepting: a.Accepting}
	for q, moves := range a.Moves {
		looping.Moves = append(looping.Moves, append(slices.Clip(moves), Move{Guard: int32(len(guards)), To: int32(q)}))
	}
	bounded := Map(guards, func(g *Expr) *Expr { return r.Beyond(g, false) })
	return r.Machine(looping, append(bounded, r.Not(r.running)))
}
