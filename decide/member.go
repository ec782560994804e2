package decide

import (
	"context"
	"slices"

	"github.com/symnfh/symnfh/decide/internal/member"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/traces"
)

// Member asks whether a accepts a finite set of words, for any prefix. The
// empty set is an error.
func Member(ctx context.Context, a *nfh.NFH, words nfh.Hyperword, options ...Option) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		s := rule.MustOpen(m, a, rule.Constructs...).Resolved(m)
		log, err := eventlog.FromWords(s.Alphabet, alphabet.Encode(m, s.Alphabet.Lenient(), words))
		if err != nil {
			m.Fail(err)
		}
		result := membership(m, s, log, func(index int) nfh.Word { return words[index] }, gather(options))
		result.Notes = append(result.Notes, rule.NotesAs[nfh.Note](eventlog.MissingNotes(log.Missing))...)
		return result
	})
}

// MemberOfLog is [Member] for what [traces.Load] returns. It spells only the words of its
// evidence, and gives the lines of their events. A log that was read for another NFH must
// have the fields of this one, and is first copied.
func MemberOfLog(ctx context.Context, a *nfh.NFH, log *traces.Log, options ...Option) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		s := rule.MustOpen(m, a, rule.Constructs...).Resolved(m)
		columns, err := eventlog.Join(s.Alphabet, eventlog.Open(log))
		if err != nil {
			m.Fail(err)
		}
		return membership(m, s, columns, func(index int) nfh.Word { return columns.Word(index) }, gather(options))
	})
}

func membership(m *limit.Meter, s *rule.Rule, log *eventlog.Log, wordAt func(index int) nfh.Word, asked settings) Result {
	m.Phase("matching")
	exists := s.Prefix[0].Exists
	q := member.LogQuestion{Meter: m, Rule: s, Log: log, Most: max(asked.listed, 1), Counts: asked.listed >= 0 && !exists, Only: onlyMethod(m)}
	found, ok := q.Settle()
	notes := rule.NotesAs[nfh.Note](slices.Concat(s.Notes, s.ValueDoubts(m, log.Sample())))
	if !ok {
		return Result{Reason: noAnswerBy(q.Only), Notes: notes}
	}

	result := Result{Verdict: verdict(len(found.Tuples) > 0 == exists), Method: found.Method, Notes: notes, RejectedAt: found.RejectedAt}
	if result.Verdict == Yes {
		result.Notes = append(result.Notes, rule.NotesAs[nfh.Note](member.TriggerDoubts(m, s, log))...)
	}
	assignments := assignmentsOf(found, s.Prefix, log, wordAt)
	if len(assignments) > 0 {
		result.Assignment = slices.Clone(assignments[0])
	}
	if q.Counts {
		result.Violations = append(result.Violations, assignments[:min(asked.listed, len(assignments))]...)
		result.ViolationCount = found.Count
		result.Involved = found.Places(log.Distinct().Of)
	}
	return result
}

// assignmentsOf names the tuples by the words of the input.
func assignmentsOf(found member.LogTally, prefix rule.Prefix, log *eventlog.Log, wordAt func(index int) nfh.Word) []Assignment {
	byWord := map[int32]*Binding{}
	for _, word := range slices.Concat(found.Tuples...) {
		if byWord[word] == nil {
			byWord[word] = &Binding{Word: wordAt(int(log.Distinct().First[word]))}
		}
	}
	for index, word := range log.Distinct().Of {
		if binding := byWord[word]; binding != nil {
			binding.Indexes = append(binding.Indexes, index)
		}
	}
	assignments := make([]Assignment, len(found.Tuples))
	for i, tuple := range found.Tuples {
		for t, word := range tuple {
			assignments[i] = append(assignments[i], Binding{Variable: prefix[t].Name, Word: byWord[word].Word, Indexes: byWord[word].Indexes})
		}
	}
	for i, events := range found.Events {
		for _, e := range events {
			binding := &assignments[i][e.Variable]
			position := int(e.Number-log.Starts()[binding.Indexes[0]]) + 1
			binding.Events = append(binding.Events, Event{Name: e.Name, Position: position, Line: log.Line(e.Number)})
		}
	}
	return assignments
}
