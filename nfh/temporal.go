package nfh

// The operators of a formula. Each says what holds at a position of the zip.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// Next is X: there is a next position, and g holds there.
func Next(g Guard) Guard { return prefixed("X", g) }

// WeakNext is WX: there is no next position, or g holds there.
func WeakNext(g Guard) Guard { return prefixed("WX", g) }

// Eventually is F: g holds here or later.
func Eventually(g Guard) Guard { return prefixed("F", g) }

// Always is G: g holds from here to the end.
func Always(g Guard) Guard { return prefixed("G", g) }

// Until is U: goal holds here or later, and hold at every position before that.
func Until(hold, goal Guard) Guard { return between(hold, "U", goal) }

// WeakUntil is W: as [Until], or else hold holds to the end.
func WeakUntil(hold, goal Guard) Guard { return between(hold, "W", goal) }

// Release is R: hold holds up to and including the first position of release, or to the end.
func Release(release, hold Guard) Guard { return between(release, "R", hold) }

// Previous is Y: there is a position before, and g holds there.
func Previous(g Guard) Guard { return prefixed("Y", g) }

// WeakPrevious is Z: this is the first position, or g holds at the one before.
func WeakPrevious(g Guard) Guard { return prefixed("Z", g) }

// Once is O: g holds here or earlier.
func Once(g Guard) Guard { return prefixed("O", g) }

// Historically is H: g holds here and at all earlier positions.
func Historically(g Guard) Guard { return prefixed("H", g) }

// Since is S: start holds here or earlier, and hold at every position after that, up to here.
func Since(hold, start Guard) Guard { return between(hold, "S", start) }

// Triggered is T: hold has held from the last position of trigger on, or from the first of all.
func Triggered(trigger, hold Guard) Guard { return between(trigger, "T", hold) }

// Steps are the positions that are at least From and at most To away from the present one.
// So Steps{From: 1, To: 3}.Eventually is F[1:3], and X[2] has both at 2.
type Steps struct{ From, To int }

// Eventually holds if g does at one of these positions ahead.
func (s Steps) Eventually(g Guard) Guard { return s.apply("F", g) }

// Always holds if g does at each of these positions ahead that there is.
func (s Steps) Always(g Guard) Guard { return s.apply("G", g) }

// Once holds if g does at one of these positions behind.
func (s Steps) Once(g Guard) Guard { return s.apply("O", g) }

// Historically holds if g does at each of these positions behind that there is.
func (s Steps) Historically(g Guard) Guard { return s.apply("H", g) }

func (s Steps) apply(operator string, g Guard) Guard {
	switch {
	case s.From < 0 || s.To < s.From:
		return g.failing(text.Invalid, "steps from %d to %d are no range that starts at 0 or later", s.From, s.To)
	case s.To > rule.MaxDepth/2:
		return g.failing(text.Size, "this takes %d steps, and the limit is %d", s.To, rule.MaxDepth/2)
	}
	steps := formula.Steps{Operator: operator, First: int64(s.From), Last: int64(s.To)}
	return temporal(steps.Apply(g.expression()), g)
}

func prefixed(operator string, g Guard) Guard {
	return temporal(formula.Prefixes[operator](g.expression()), g)
}

func between(left Guard, operator string, right Guard) Guard {
	return temporal(formula.Connect(operator, []*formula.Expr{left.expression(), right.expression()}), left, right)
}

func temporal(e *formula.Expr, operands ...Guard) Guard {
	g := combined(e, operands...)
	if slices.ContainsFunc(operands, func(operand Guard) bool { return operand.expression().HasPart }) {
		return g.failing(text.Invalid, "a Part is about whole words, and cannot stand under a temporal operator")
	}
	return g
}

// Part holds if the body of a accepts the zip of tracks, which take the places of its
// variables. Its quantifiers play no role. A Part can stand in a formula, outside the
// temporal operators and the conditions on events.
func Part(name string, a *NFH, tracks ...Track) Guard {
	g := atom(formula.True, tracks...)
	s, err := rule.Open(a)
	switch {
	case err != nil:
		return g.failing(text.Invalid, "part %s is nil or was never built", text.Quote(name))
	case s.Events != nil:
		return g.failing(text.Invalid, "part %s has %s; write that in the formula instead", text.Quote(name), s.Events.Uses[0].Construct)
	case len(tracks) != len(s.Prefix):
		return g.failing(text.Invalid, "part %s has %s, and is given %s", text.Quote(name), text.Count(len(s.Prefix), "variable"), text.Count(len(tracks), "track"))
	case slices.ContainsFunc(tracks, Track.isEvent):
		return g.failing(text.Invalid, "part %s reads words, and is given one event", text.Quote(name))
	}
	zip, m := make([]formula.Track, len(tracks)), limit.Unlimited()
	for i, t := range tracks {
		zip[i] = t.index()
	}
	moved := body.Rewritten(m, s.Body, formula.Rewriter(func(atom *formula.Expr) *formula.Expr { return atom.OnTracks(zip) }))
	g.expr = body.AsPart(m, moved, alphabet.Clean(name), zip)
	return g
}
