package decide

import (
	"context"
	"slices"

	"github.com/symnfh/symnfh/decide/internal/member"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/nfh"
)

// Member asks whether a accepts a finite set of words, for any prefix. The
// empty set is an error.
func Member(ctx context.Context, a *nfh.NFH, words nfh.Hyperword, options ...Option) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		s := rule.MustOpenAll(m, a)[0]
		m.Phase("matching")
		exists, listed := s.Prefix[0].Exists, gather(options).listed
		encoded := alphabet.Encode(m, s.Alphabet, words).Ranked()
		q := member.New(m, s, encoded)
		q.Most, q.Counts, q.Only = max(listed, 1), listed >= 0 && !exists, onlyMethod(m)
		found, ok := q.Settle()
		notes := rule.NotesAs[nfh.Note](slices.Concat(s.Notes, s.ValueDoubts(m, encoded)))
		if !ok {
			return Result{Reason: noAnswerBy(q.Only), Notes: notes}
		}

		result := Result{Verdict: verdict(len(found.Tuples) > 0 == exists), Method: found.Method, Notes: notes}
		assignments := assignmentsOf(found.Tuples, s.Prefix, encoded, words)
		if len(assignments) > 0 {
			result.Assignment = slices.Clone(assignments[0])
		}
		if result.Verdict == No && !exists {
			result.RejectedAt = q.RejectedAt(found.Tuples[0])
		}
		if q.Counts {
			result.Violations = append(result.Violations, assignments[:min(listed, len(assignments))]...)
			result.ViolationCount = found.Count
			result.Involved = found.Places(encoded)
		}
		return result
	})
}

// assignmentsOf names the tuples by the words of the input.
func assignmentsOf(tuples [][]int32, prefix rule.Prefix, encoded *alphabet.Words, input nfh.Hyperword) []Assignment {
	if len(tuples) == 0 {
		return nil
	}
	indexes := make([][]int, len(encoded.Words))
	for i, word := range encoded.Of {
		indexes[word] = append(indexes[word], i)
	}
	assignments := make([]Assignment, len(tuples))
	for i, tuple := range tuples {
		for t, word := range tuple {
			assignments[i] = append(assignments[i], Binding{Variable: prefix[t].Name, Word: input[indexes[word][0]], Indexes: indexes[word]})
		}
	}
	return assignments
}
