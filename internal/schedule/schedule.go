// Package schedule runs several methods on one question, on all cores, and takes the
// answer of the one that needs the least work.
//
// Work is counted and never timed, so the same method wins on every run and on any
// number of cores. Each method runs on a goroutine with a meter of its own, and reports
// after every turn of about a millisecond. The caller reads these reports in the order in
// which a single core would have given out the turns: always from the method that has
// had the least for its share. The first answer in that order wins. More cores only let
// the methods compute turns before they are read.
package schedule

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/limit"
)

// A Method is one way to get an answer A to a question Q.
type Method[Q, A any] struct {
	// Name is shown to users. A method without one is a step of the question: it is
	// never filtered out by Only, and the methods that it races are listed in its place.
	Name string
	// Applies says whether it can be run, and Suits whether it is worth running beside
	// the others. Both must be cheap, and nil means always.
	Applies, Suits func(Q) bool
	// Run reports false if it gives up. It runs beside the others, so it must not change
	// anything that they read, and must count its work on the meter that it is given.
	Run func(Q, *limit.Meter) (answer A, ok bool)
	// Share weighs its work against that of the others. Zero counts as one.
	Share int64
	// Delay is the work that each of the others gets first, for each unit of its Share.
	Delay int64
	// Budget is the work after which it gives up. Zero is no bound.
	Budget int64
}

// Later is a Delay that lasts until the methods with a smaller multiple of it have ended.
const Later = 1 << 56

// Race returns the first answer of the methods that apply, and the name of its method.
// It is not ok if they all give up. Their work counts on m, also against a budget of m,
// and none of them is still running when Race returns. A method may call Race itself.
//
// A method that passes a limit on states, memory or a table only drops out, and that
// limit is the error if no other answers. Any other error, or a panic, counts like an
// answer, and is raised again on the goroutine of the caller.
func Race[Q, A any](m *limit.Meter, question Q, methods []Method[Q, A]) (answer A, name string, ok bool) {
	r, answers := &race{meter: m}, make([]A, len(methods))
	for i, method := range methods {
		if isLeftOut(m.Context(), method.Name) || method.Applies != nil && !method.Applies(question) || method.Suits != nil && !method.Suits(question) {
			continue
		}
		r.runners = append(r.runners, &runner{
			race: r, index: i, name: method.Name, share: max(method.Share, 1), delay: method.Delay, budget: method.Budget,
			run: func(own *limit.Meter) (ok bool) {
				answers[i], ok = method.Run(question, own)
				return ok
			},
		})
	}
	if winner := r.run(); winner != nil {
		return answers[winner.index], winner.name, true
	}
	return answer, "", false
}

// Always makes the Run of a method that never gives up.
func Always[Q, A any](run func(Q, *limit.Meter) A) func(Q, *limit.Meter) (A, bool) {
	return func(question Q, m *limit.Meter) (A, bool) { return run(question, m), true }
}

// Forked makes a Run that works on a copy of the question, which has the method's meter.
func Forked[Q interface{ Fork(*limit.Meter) Q }, A any](run func(Q) (A, bool)) func(Q, *limit.Meter) (A, bool) {
	return func(question Q, m *limit.Meter) (A, bool) { return run(question.Fork(m)) }
}

// Only returns the methods whose Flag is flag, and those without a name, whether they
// suit or not. If flag is empty, it changes nothing.
func Only[Q, A any](flag string, methods []Method[Q, A]) (kept []Method[Q, A]) {
	if flag == "" {
		return methods
	}
	for _, method := range methods {
		if method.Name == "" || Flag(method.Name) == flag {
			method.Suits = nil
			kept = append(kept, method)
		}
	}
	return kept
}

type withoutKey struct{}

// Without returns a context under which no race runs the method with the given Flag. It is
// for the tests that show each method to be needed.
func Without(ctx context.Context, flag string) context.Context {
	return context.WithValue(ctx, withoutKey{}, flag)
}

func isLeftOut(ctx context.Context, name string) bool {
	flag, _ := ctx.Value(withoutKey{}).(string)
	return flag != "" && Flag(name) == flag
}

// Flags returns the Flag of each method that has a name.
func Flags[Q, A any](methods []Method[Q, A]) (flags []string) {
	for _, method := range methods {
		if method.Name != "" {
			flags = append(flags, Flag(method.Name))
		}
	}
	return flags
}

// Flag spells the name of a method as one word: "Boolean skeleton" is boolean-skeleton.
func Flag(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(strings.ReplaceAll(name, ",", " ")), "-"))
}

type race struct {
	meter   *limit.Meter
	runners []*runner
}

// run reads turns until one ends with an answer. It returns nil if none does.
func (r *race) run() (winner *runner) {
	defer func() { r.stop(winner) }()
	var firstLimit error
	for running := slices.Clone(r.runners); len(running) > 0; {
		next := slices.MinFunc(running, func(a, b *runner) int { return cmp.Compare(a.served(), b.served()) })
		t := next.nextTurn()
		logOf(r.meter.Context()).addTurn(next.name, t)
		r.meter.Add(t.used)
		switch {
		case t.ending == Stopped:
			continue
		case t.ending == Answered:
			return next
		case t.crash != "":
			panic(t.crash)
		case !bindsOneMethod(t.err):
			r.meter.Fail(t.err)
		}
		firstLimit = cmp.Or(firstLimit, t.err)
		running = slices.DeleteFunc(running, func(other *runner) bool { return other == next })
	}
	r.meter.Fail(firstLimit)
	return nil
}

// stop ends all the goroutines, and waits for them.
func (r *race) stop(winner *runner) {
	for _, runner := range r.runners {
		if runner.read > 0 {
			runner.cancel(nil)
		}
	}
	for _, runner := range r.runners {
		if runner.read > 0 {
			<-runner.done
		}
	}
	if winner != nil {
		winner.rejoin()
	}
}

// bindsOneMethod reports whether err is a limit that another method may stay within.
func bindsOneMethod(err error) bool {
	stopped, isLimit := errors.AsType[*limit.Error](err)
	return isLimit && stopped.Resource != limit.Time && stopped.Resource != limit.Cancellation
}
