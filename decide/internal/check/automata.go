package check

// Check by automata, the paper's regular membership: the inner variables are
// eliminated, and the leading ones searched on the fly. It always applies. It costs
// the product of the models, and a complement for each change of quantifier.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic"
)

func (c Question) byAutomata() (Answer, bool) {
	space := symbolic.NewSpace(c.meter, symbolic.NewLayout(c.meter, c.letters, len(c.Prefix), c.Body))
	e := &elimination{space: space, models: c.models}
	goal := c.settlingGoal(e)

	c.meter.Phase("searching")
	views, readers := make([]view, c.leading), slices.Concat(goal.Accept, goal.Reject)
	for _, t := range goal.Tracks {
		views[t] = e.view(t, readers...)
		goal.Accept = append(goal.Accept, space.ModelFactor(views[t].seen, t))
	}
	words, _ := space.Search(goal)
	// The fields that nothing reads get values from the whole model.
	for t, v := range views[:len(words)] {
		if track := goal.Tracks[t : t+1]; v.seen != v.whole {
			spelling := space.Spelling(words[t], track[0], v.read)
			whole, _ := space.Search(symbolic.Goal{Tracks: track, Accept: []*symbolic.NFA{v.whole, spelling}})
			words[t] = whole[0]
		}
	}
	return Answer{Words: words}, true
}

// settlingGoal asks for leading words, of a model or not, that settle the NFH.
func (c Question) settlingGoal(e *elimination) symbolic.Goal {
	goal, exists := symbolic.Goal{Tracks: formula.FirstTracks(c.leading), Shortest: true}, c.Prefix[0].Exists
	if c.isAlternationFree() {
		goal.Accept, goal.Reject = e.space.Demand(c.Body, goal.Tracks, exists)
		return goal
	}
	e.automaton = e.space.Instance(c.Body, formula.FirstTracks(len(c.Prefix)))
	e.eliminate(c.Prefix, c.leading)
	if exists != e.negated {
		goal.Accept = []*symbolic.NFA{e.automaton}
	} else {
		goal.Reject = []*symbolic.NFA{e.automaton}
	}
	return goal
}

// elimination holds what is left of an NFH once its inner variables have ranged
// over their models: the zips that automaton accepts or, if negated, rejects.
type elimination struct {
	space     *symbolic.Space
	models    []*rule.Rule // by track
	automaton *symbolic.NFA
	negated   bool
}

// Eliminate lets all but the first kept variables of prefix range over model. The body is
// what automaton accepts or, if negated, rejects, and so is the result.
func Eliminate(space *symbolic.Space, automaton *symbolic.NFA, negated bool, prefix rule.Prefix, kept int, model *rule.Rule) (*symbolic.NFA, bool) {
	e := elimination{space: space, models: slices.Repeat([]*rule.Rule{model}, len(prefix)), automaton: automaton, negated: negated}
	e.eliminate(prefix, kept)
	return e.automaton, e.negated
}

// eliminate removes all but the first variables of prefix, innermost first.
// Exists is a projection, and forall a projection of the negation, so only a
// change of quantifier needs a complement.
func (e *elimination) eliminate(prefix rule.Prefix, kept int) {
	for t := len(prefix) - 1; t >= kept; t-- {
		e.space.Meter.Phase("eliminating " + prefix[t].Name)
		if prefix[t].Exists == e.negated {
			e.automaton, e.negated = e.space.Complement(e.automaton), !e.negated
		}
		model := e.view(formula.Track(t), e.automaton).seen
		e.automaton = e.space.Project(e.automaton, model, formula.Track(t), formula.FirstTracks(t))
	}
}

// A view is the model on one track: whole, and seen only through the fields
// that some automata read there.
type view struct {
	whole, seen *symbolic.NFA
	read        []bool
}

func (e *elimination) view(t formula.Track, readers ...*symbolic.NFA) view {
	whole, read := modelOnTrack(e.space, e.models[t], t), e.space.FieldsRead(t, readers)
	return view{whole: whole, seen: e.space.Abstract(whole, t, read), read: read}
}

// modelOnTrack fails if the model accepts no word.
func modelOnTrack(space *symbolic.Space, model *rule.Rule, t formula.Track) *symbolic.NFA {
	whole := space.Restrict(space.Instance(model.Body, []formula.Track{t}), t, model.OwnLetters())
	if len(whole.Initial) == 0 {
		space.Meter.Fail(rule.EmptyModel())
	}
	return whole
}
