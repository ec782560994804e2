package nfh

import (
	"cmp"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// Guard is a condition on a tuple of letters. One with a temporal operator, an event or a
// [Part] reads more than that, and is for [Builder.Formula] only. The zero Guard always holds.
type Guard struct {
	expr *formula.Expr
	// header has the names of the tracks and, for a guard from an Automaton, the
	// alphabet. Its body means nothing.
	header *rule.Rule
	// isWalked means that the guard is just as an Automaton gave it.
	isWalked bool
	// mistake is the first one made in building the guard, for Build to report.
	mistake *text.Error
	uses    *uses
}

func (g Guard) expression() *formula.Expr { return cmp.Or(g.expr, formula.True) }

// combined returns the guard of an expression that is made of some others.
func combined(e *formula.Expr, parts ...Guard) Guard {
	g := Guard{expr: e}
	for _, part := range parts {
		var ok bool
		g.header, g.mistake = fuller(g.header, part.header), cmp.Or(g.mistake, part.mistake)
		g.uses, ok = g.uses.with(part.uses)
		if !ok {
			g.mistake = cmp.Or(g.mistake, foreignTrack())
		}
	}
	return g
}

func (g Guard) failing(code, format string, args ...any) Guard {
	g.mistake = cmp.Or(g.mistake, text.Errorf(code, format, args...))
	return g
}

// Track is what a guard reads: the word of one variable of a [Builder], a view of that, or
// one of their events. A variable stands for a place in the prefix, so guards that read
// nothing else can serve Builders with like prefixes.
type Track struct {
	number formula.Track // one more than the track, so that the zero Track is none
	owner  *sources
	// reading has no expression, and all else that a guard gets by reading the track.
	reading Guard
}

func (t Track) index() formula.Track { return t.number - 1 }

// atom returns the guard of an expression that reads the given tracks.
func atom(e *formula.Expr, tracks ...Track) Guard {
	g := Guard{expr: e}
	for _, t := range tracks {
		g = combined(e, g, t.reading)
	}
	return g
}

// fuller returns the header that says more.
func fuller(a, b *rule.Rule) *rule.Rule {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	if len(b.Prefix) > len(a.Prefix) || len(b.Prefix) == len(a.Prefix) && a.Alphabet == nil {
		return b
	}
	return a
}

// Ended holds when t has padding.
func (t Track) Ended() Guard { return atom(formula.Ended(t.index()), t) }

// Is holds when t has one of these plain letters.
func (t Track) Is(letters ...string) Guard { return t.Has(alphabet.PlainField, letters...) }

// Has holds when t has a letter whose field is one of values.
func (t Track) Has(field string, values ...string) Guard {
	return atom(formula.In(t.index(), alphabet.Clean(field), alphabet.CleanAll(values)...), t)
}

// Holds holds when t has a letter in which the proposition is true. For a field,
// use [Track.Has].
func (t Track) Holds(prop string) Guard {
	g := t.Has(prop, alphabet.True)
	g.expr.AsProposition = true
	return g
}

// Same holds when both tracks have ended, or their letters agree on the given
// fields and propositions. With none given, they must agree on all.
func (t Track) Same(other Track, parts ...string) Guard {
	if len(parts) == 0 {
		return atom(formula.SameLetter(t.index(), other.index()), t, other)
	}
	agreements := make([]*formula.Expr, len(parts))
	for i, part := range parts {
		agreements[i] = formula.Same(t.index(), other.index(), alphabet.Clean(part))
	}
	return atom(formula.And(agreements...), t, other)
}

// SameText holds when both tracks have ended, or a field of t has the text of a different
// field of other.
func (t Track) SameText(field string, other Track, otherField string) Guard {
	return atom(formula.SameText(t.index(), alphabet.Clean(field), other.index(), alphabet.Clean(otherField)), t, other)
}

// Not holds when g does not.
func Not(g Guard) Guard {
	g.expr = formula.Not(g.expression())
	return g
}

// And holds when all of guards do.
func And(guards ...Guard) Guard { return junction(formula.And, guards) }

// Or holds when one of guards does.
func Or(guards ...Guard) Guard { return junction(formula.Or, guards) }

// Implies holds unless left does and right does not. A yes gets a note if left never holds.
func Implies(left, right Guard) Guard {
	written := Guard{uses: &uses{lefts: []*formula.Expr{left.expression()}}}
	return combined(formula.Implies(left.expression(), right.expression()), left, written, right)
}

// Iff holds when both guards do, or neither.
func Iff(a, b Guard) Guard { return combined(formula.Iff(a.expression(), b.expression()), a, b) }

func junction(join func(...*formula.Expr) *formula.Expr, guards []Guard) Guard {
	args := make([]*formula.Expr, len(guards))
	for i, g := range guards {
		args[i] = g.expression()
	}
	return combined(join(args...), guards...)
}
