package compose

// The state that a first or a last selects is held in frozen latches, so the body can read
// it from the start. A word can end only if they were set to the right one.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/lower"
	"github.com/symnfh/symnfh/internal/model/question"
	"github.com/symnfh/symnfh/symbolic/system"
)

// withSelections adds to the slices of the variables one for each later track.
func (p *Problem) withSelections(copies []lower.Slice) []lower.Slice {
	for _, s := range p.Selections {
		m := p.Models[s.Of]
		for len(copies) <= int(s.Track) {
			copies = append(copies, lower.Slice{Model: m, Cone: make([]bool, len(m.Vars))})
		}
		for _, v := range model.Support(s.Terms...) {
			copies[s.Track].Cone[v.Index] = true
		}
	}
	return copies
}

// selecting adds the selections from its word to the circuit of a track. If it must be
// pruned, a run that has announced a wrong state stops as soon as that is certain.
func (p *Problem) selecting(o *observed, mustPrune bool) {
	own := slices.DeleteFunc(slices.Clone(p.Selections), func(s *question.Selection) bool { return int(s.Of) != o.track })
	for i, s := range own {
		p.link(o, s, i)
	}
	if mustPrune && len(own) > 0 {
		survey := system.NewSurvey(p.meter, o.Circuit)
		survey.KeepFair()
		o.Invariants = append(o.Invariants, survey.Kept())
	}
}

func (p *Problem) link(o *observed, s *question.Selection, number int) {
	announced, ended := p.tracks.List[s.Track], p.tracks.List[s.Of].Ended.Lit
	frozen := announced.Frozen()
	o.Latches, o.Init = append(o.Latches, frozen.Latches...), append(o.Init, frozen.Init...)
	var builder model.Builder
	agrees := []circuit.Lit{announced.Ended.Lit.Not()}
	for _, term := range s.Terms {
		agrees = append(agrees, p.tracks.Holds(builder.Equal(builder.On(s.Of, term), builder.On(s.Track, term))))
	}
	fits := o.And(o.event, ended.Not(), p.tracks.Holds(s.Where))
	seen, isRight := o.latch("selected", number), o.latch("right", number)
	o.remember(seen, o.Or(seen.Lit, fits))
	if !s.IsLast {
		fits = o.And(fits, seen.Lit.Not())
	}
	o.remember(isRight, o.Ite(fits, o.And(agrees...), isRight.Lit))
	o.Invariants = append(o.Invariants, o.Implies(ended, o.Ite(seen.Lit, isRight.Lit, announced.Ended.Lit)))
}
