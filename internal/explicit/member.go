package explicit

import (
	"context"
	"math/big"
	"slices"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/traces"
	"github.com/symnfh/symnfh/symbolic/events"
)

// runner reads tuples of words, and determinizes the automaton as it goes.
type runner struct {
	*space
	stepper
	sets  table.Lists[state]
	steps table.Map
}

func (s *space) newRunner(a *nfa) *runner {
	r := &runner{space: s, stepper: stepper{nfa: a}}
	r.sets.Intern(slices.Sorted(slices.Values(a.Initial)))
	return r
}

func (r *runner) run(tuple [][]int32) (accepted bool) {
	for set, position := int32(0), 0; ; position++ {
		r.meter.Work(len(tuple))
		l := 0
		for t, word := range tuple {
			if position < len(word) {
				l += int(word[position]+1) * r.weights[t]
			}
		}
		if len(r.sets.At(set)) == 0 || l == 0 {
			return r.accepts(r.sets.At(set))
		}
		next, known := r.steps.Get(set, int32(l), 0)
		if !known {
			r.start(r.sets.At(set))
			next, _ = r.sets.Intern(r.step(letter(l)))
			r.steps.Put(set, int32(l), 0, next)
		}
		set = next
	}
}

// holds lets the variables after those of tuple range over words.
func (r *runner) holds(prefix rule.Prefix, words, tuple [][]int32) bool {
	if len(tuple) == len(prefix) {
		return r.run(tuple)
	}
	exists := prefix[len(tuple)].Exists
	return slices.ContainsFunc(words, func(word []int32) bool { return r.holds(prefix, words, append(tuple, word)) == exists }) == exists
}

// each visits the tuples of n numbers below count, until visit returns false.
func each(tuple []int, n, count int, visit func([]int) bool) bool {
	if len(tuple) == n {
		return visit(tuple)
	}
	for i := range count {
		if !each(append(tuple, i), n, count, visit) {
			return false
		}
	}
	return true
}

func refuse(property *rule.Rule, c rule.Construct) *text.Error {
	return property.PlaceOf(c).Errorf(text.Invalid, "the explicit engine does not take %s here; the symbolic one does", c)
}

// Member lists only the letters that the words have. So it cannot tell when
// rejection became certain, which other letters could have prevented.
func (e Engine) Member(ctx context.Context, a *nfh.NFH, words nfh.Hyperword) (decide.Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) (result decide.Result) {
		property := rule.MustOpen(m, a, rule.Constructs...)
		if property.Alphabet.RequireListed() == nil {
			property = events.Lower(m, property)
		}
		if property.Events != nil {
			m.Fail(refuse(property, property.Events.Uses[0].Construct))
		}
		set, prefix := alphabet.Encode(m, property.Alphabet, words), property.Prefix
		result.Notes = rule.NotesAs[nfh.Note](property.ValueDoubts(m, set))
		s := (&space{meter: m, alphabet: set.Alphabet, codes: set.Letters}).withTracks(len(prefix))
		r, exists := s.newRunner(s.instance(property.Body, formula.FirstTracks(len(prefix)))), prefix[0].Exists
		indexes := make([][]int, len(set.Words))
		for i, word := range set.Of {
			indexes[word] = append(indexes[word], i)
		}
		all, count := e.All && !exists, int64(0)
		involved := make([]bool, len(set.Words))
		tuple := make([][]int32, 0, len(prefix))
		each(nil, prefix.Leading(exists), len(set.Words), func(chosen []int) bool {
			tuple = tuple[:0]
			for _, word := range chosen {
				tuple = append(tuple, set.Words[word])
			}
			if r.holds(prefix, set.Words, tuple) != exists {
				return true
			}
			var assignment decide.Assignment
			for t, word := range chosen {
				involved[word] = true
				assignment = append(assignment, decide.Binding{Variable: prefix[t].Name, Word: words[indexes[word][0]], Indexes: indexes[word]})
			}
			count++
			if count == 1 {
				result.Assignment = assignment
			}
			if all && len(result.Violations) < e.MostListed {
				result.Violations = append(result.Violations, assignment)
			}
			return all
		})
		result.Verdict = verdict(count > 0 == exists)
		if result.Verdict == decide.Yes {
			result.Notes = append(result.Notes, rule.NotesAs[nfh.Note](s.triggerDoubts(property, set.Words))...)
		}
		if all {
			result.ViolationCount = big.NewInt(count)
			for place, word := range set.Of {
				if involved[word] {
					result.Involved = append(result.Involved, place)
				}
			}
		}
		return result
	})
}

// triggerDoubts may take a few milliseconds, and a quarter of what the verdict took.
func (s *space) triggerDoubts(property *rule.Rule, words [][]int32) []text.Note {
	return property.TriggerDoubts(s.meter, rule.LeastTriggerWork+s.meter.Spent()/4, func(trigger *rule.Rule) bool {
		return !s.newRunner(s.instance(trigger.Body, formula.FirstTracks(len(trigger.Prefix)))).holds(trigger.Prefix, words, nil)
	})
}

func verdict(holds bool) decide.Verdict {
	if holds {
		return decide.Yes
	}
	return decide.No
}

// MemberOfLog spells every word.
func (e Engine) MemberOfLog(ctx context.Context, a *nfh.NFH, log *traces.Log) (decide.Result, error) {
	columns := eventlog.Open(log)
	if !columns.HasPlainNumbers() {
		return decide.Result{}, text.Errorf(text.Invalid, "the explicit engine does not compare times, or numbers with separators; the symbolic one does")
	}
	return e.Member(ctx, a, eventlog.Spell[nfh.Word](columns))
}
