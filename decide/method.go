package decide

import (
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
)

// A method is one way to get an answer A to a question Q. Each has a file of its
// own, which opens with when it applies and what it costs.
type method[Q, A any] struct {
	// name is what Result.Method reports.
	name string
	// applies must be cheap. If it is nil, the method always applies.
	applies func(Q) bool
	// run reports false if more work would not get it an answer. It may be cut
	// off at any point, so it must leave Q fit for use.
	run func(Q) (answer A, ok bool)
	// share weighs its work under sideBySide. Zero counts as one.
	share int64
	// sprint is the work for which it gets a far larger share.
	sprint int64
	// lead is the work that it gets under sideBySide before the others start.
	lead int64
	// budget bounds its work under inOrder. Zero is no bound.
	budget int64
}

// firstTurn is a few milliseconds of work, which settles most small questions with
// the first method that can.
const firstTurn = 1 << 20

// inOrder gives each method that applies one try, until one has an answer. It
// suits a list that starts with the cheap ones. The name is empty if none has.
func inOrder[Q, A any](m *limit.Meter, question Q, methods []method[Q, A]) (answer A, name string) {
	for _, current := range methods {
		if current.applies != nil && !current.applies(question) {
			continue
		}
		ok := false
		attempt := func() { answer, ok = current.run(question) }
		if current.budget == 0 {
			attempt()
		} else {
			m.Try(current.budget, attempt)
		}
		if ok {
			return answer, current.name
		}
	}
	var none A
	return none, ""
}

// sideBySide runs the methods that apply a slice at a time, until one has an answer.
// That costs a small multiple of the best one. They may share nothing but a
// shape.Table. The name is empty if all of them give up.
func sideBySide[Q, A any](m *limit.Meter, question Q, methods []method[Q, A]) (answer A, name string) {
	methods = applicable(question, methods)
	attempts := make([]limit.Attempt, len(methods))
	for i, current := range methods {
		attempts[i] = limit.Attempt{Share: max(current.share, 1), Sprint: current.sprint, Lead: current.lead, Run: func() bool {
			found, ok := current.run(question)
			if ok {
				answer, name = found, current.name
			}
			return ok
		}}
	}
	m.Interleave(attempts...)
	return answer, name
}

func applicable[Q, A any](question Q, methods []method[Q, A]) []method[Q, A] {
	return slices.DeleteFunc(slices.Clone(methods), func(candidate method[Q, A]) bool {
		return candidate.applies != nil && !candidate.applies(question)
	})
}
