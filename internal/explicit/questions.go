package explicit

import (
	"context"
	"slices"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic/events"
)

func (e Engine) Nonempty(ctx context.Context, a *nfh.NFH) (decide.Result, error) {
	return e.ask(ctx, decide.Yes, []*nfh.NFH{a}, []bool{true})
}

func (e Engine) Universal(ctx context.Context, a *nfh.NFH) (decide.Result, error) {
	return e.ask(ctx, decide.No, []*nfh.NFH{a}, []bool{false})
}

func (e Engine) Implies(ctx context.Context, smaller, bigger *nfh.NFH) (decide.Result, error) {
	return e.ask(ctx, decide.No, []*nfh.NFH{smaller, bigger}, []bool{true, false})
}

func (e Engine) Equivalent(ctx context.Context, a, b *nfh.NFH) (decide.Result, error) {
	result := decide.Result{Verdict: decide.Yes}
	for side := 1; side <= 2 && (result.Verdict != decide.No || e.Minimal); side++ {
		r, err := e.ask(ctx, decide.No, []*nfh.NFH{a, b}, []bool{side == 1, side == 2})
		switch {
		case err != nil:
			return r, err
		case r.Verdict == decide.No && (result.Witness == nil || len(r.Witness) < len(result.Witness)):
			result, result.AcceptedBy = r, side
		case result.Verdict == decide.Yes:
			result = r
		}
	}
	return result, nil
}

// A demand is an NFH in ∃*∀* that must accept, or one in ∀*∃* that must reject.
type demand struct {
	*rule.Rule
	accepts bool
	// The variables that choose their words have the tracks from first on.
	first, choosing int
	runner          *runner
}

// ask looks for a hyperword that just the chosen operands accept.
func (e Engine) ask(ctx context.Context, ifFound decide.Verdict, operands []*nfh.NFH, accepts []bool) (decide.Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) decide.Result {
		specs := events.OpenAll(m, operands...)
		var demands []*demand
		tracks := 0
		for i, s := range specs {
			d := &demand{Rule: s, accepts: accepts[i], first: tracks, choosing: s.Prefix.Leading(accepts[i])}
			if rest := s.Prefix[d.choosing:]; rest.Leading(!d.accepts) < len(rest) {
				return decide.Result{Reason: "the prefix " + s.Prefix.Fragment() + " is outside the decidable fragment, where only the symbolic engine searches"}
			}
			demands, tracks = append(demands, d), tracks+d.choosing
		}
		m.Phase("searching")
		letters, _ := rule.AlphabetFor(m, max(tracks, 1), specs...)
		s := newSpace(m, letters, max(tracks, 1))
		witness := s.satisfy(demands, formula.FirstTracks(tracks))
		if e.Minimal {
			witness = s.fewestWords(demands, tracks, witness)
		}
		if witness == nil {
			return decide.Result{Verdict: verdict(ifFound == decide.No)}
		}
		return decide.Result{Verdict: ifFound, Witness: witness, Notes: rule.NotesAs[nfh.Note](rule.WitnessDoubts(witness))}
	})
}

// fewestWords tries each way to put the tracks on fewer words than witness has.
func (s *space) fewestWords(demands []*demand, tracks int, witness nfh.Hyperword) nfh.Hyperword {
	for n := 1; n < len(witness); n++ {
		var place func(placed []formula.Track, used int) nfh.Hyperword
		place = func(placed []formula.Track, used int) nfh.Hyperword {
			if len(placed) == tracks {
				return s.withTracks(used).satisfy(demands, placed)
			}
			for t := range min(used+1, n) {
				if found := place(append(placed, formula.Track(t)), max(used, t+1)); found != nil {
					return found
				}
			}
			return nil
		}
		if found := place(nil, 0); found != nil {
			return found
		}
	}
	return witness
}

// satisfy puts the choosing variables on the tracks that placed gives, and binds
// the others lazily, as candidates violate them.
func (s *space) satisfy(demands []*demand, placed []formula.Track) nfh.Hyperword {
	var accept, reject []*nfa
	enforce := func(d *demand, tracks []formula.Track) {
		if d.accepts {
			accept = append(accept, s.instance(d.Body, tracks))
		} else {
			reject = append(reject, s.instance(d.Body, tracks))
		}
	}
	chosen := func(d *demand) []formula.Track { return slices.Clone(placed[d.first : d.first+d.choosing]) }
	for _, d := range demands {
		tracks := chosen(d)
		for t := d.choosing; t < len(d.Prefix); t++ {
			tracks = append(tracks, formula.Track(t%s.tracks()))
		}
		enforce(d, tracks)
	}
	for {
		s.meter.Round()
		words, found := s.search(accept, reject)
		if !found {
			return nil
		}
		violated := s.tracks() > 1 && slices.ContainsFunc(demands, func(d *demand) bool {
			tracks := s.violation(d, chosen(d), words)
			if tracks != nil {
				enforce(d, tracks)
			}
			return tracks != nil
		})
		if !violated {
			return s.spell(words)
		}
	}
}

func (s *space) violation(d *demand, chosen []formula.Track, words [][]int32) (violating []formula.Track) {
	if d.choosing == len(d.Prefix) {
		return nil
	}
	if d.runner == nil {
		own := s.withTracks(len(d.Prefix))
		d.runner = own.newRunner(own.instance(d.Body, formula.FirstTracks(len(d.Prefix))))
	}
	var distinct []formula.Track
	for t, word := range words {
		if !slices.ContainsFunc(words[:t], func(earlier []int32) bool { return slices.Equal(earlier, word) }) {
			distinct = append(distinct, formula.Track(t))
		}
	}
	tuple := make([][]int32, len(d.Prefix))
	each(nil, len(d.Prefix)-d.choosing, len(distinct), func(rest []int) bool {
		tracks := chosen
		for _, i := range rest {
			tracks = append(tracks, distinct[i])
		}
		for v, t := range tracks {
			tuple[v] = words[t]
		}
		if d.runner.run(tuple) != d.accepts {
			violating = tracks
		}
		return violating == nil
	})
	return violating
}
