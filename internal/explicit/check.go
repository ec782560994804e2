package explicit

import (
	"context"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic/events"
)

// Check eliminates the inner variables and searches the leading block on the fly.
func (Engine) Check(ctx context.Context, a, model *nfh.NFH) (decide.Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) decide.Result {
		property := rule.MustOpen(m, a, rule.Views, rule.EventFacts, rule.Sums)
		if property.Has(rule.Views) {
			m.Fail(refuse(property, rule.Views))
		}
		specs := events.OpenAll(m, a, model)
		m.Fail(specs[1].RequireModel())
		letters, err := alphabet.JoinModels(specs[0].Alphabet, specs[1].Alphabet)
		m.Fail(err)
		prefix := specs[0].Prefix
		s := newSpace(m, letters, len(prefix))
		one := s.withTracks(1)
		language := one.modelOn(specs[1], 0)
		if len(language.Initial) == 0 {
			m.Fail(rule.EmptyModel())
		}
		exists := prefix[0].Exists
		automaton, negated := s.instance(specs[0].Body, formula.FirstTracks(len(prefix))), false
		for t := len(prefix) - 1; t >= prefix.Leading(exists); t-- {
			m.Phase("eliminating " + prefix[t].Name)
			if prefix[t].Exists == negated {
				automaton, negated = s.listed(s.determinize(automaton).complement()), !negated
			}
			automaton, s = s.project(automaton, language), s.withTracks(t)
		}
		var accept, reject []*nfa
		for _, t := range formula.FirstTracks(s.tracks()) {
			accept = append(accept, s.modelOn(specs[1], t))
		}
		if exists != negated {
			accept = append(accept, automaton)
		} else {
			reject = append(reject, automaton)
		}
		m.Phase("searching")
		words, found := s.search(accept, reject)
		result := decide.Result{Verdict: verdict(found == exists)}
		result.Notes = rule.NotesAs[nfh.Note](rule.ModelDoubts(m, specs[0], specs[1]))
		for t := range words {
			result.Assignment = append(result.Assignment, decide.Binding{Variable: prefix[t].Name, Word: s.spell(words[t : t+1])[0]})
		}
		return result
	})
}

func (s *space) modelOn(model *rule.Rule, t formula.Track) *nfa {
	a := s.instance(model.Body, []formula.Track{t})
	if own := model.OwnLetters(); own != formula.True {
		return s.product(a, s.instance(body.Formula{Expr: formula.Always(own)}, []formula.Track{t}), func(l letter) letter { return l })
	}
	return a
}

// spell writes out the distinct ones of words.
func (s *space) spell(words [][]int32) nfh.Hyperword {
	coded := make([][]alphabet.Code, len(words))
	for i, word := range words {
		for _, l := range word {
			coded[i] = append(coded[i], s.codes[l])
		}
	}
	return alphabet.Spell[nfh.Word](alphabet.Collect(s.alphabet, coded))
}
