package nfh

import (
	"cmp"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// Guard is a condition on a tuple of letters. The zero Guard always holds.
type Guard struct {
	expr *formula.Expr
	// header has the names of the tracks and, for a guard from an Automaton, the
	// alphabet. Its body means nothing.
	header *rule.Rule
	// isWalked means that the guard is just as an Automaton gave it.
	isWalked bool
	// mistake is the first one made in building the guard, for Build to report.
	mistake *text.Error
}

func (g Guard) expression() *formula.Expr { return cmp.Or(g.expr, formula.True) }

// Track is the word of one variable of a [Builder], as guards see it. It stands
// for a place in the prefix, so guards can serve Builders with like prefixes.
type Track struct {
	number formula.Track // one more than the track, so that the zero Track is none
	header *rule.Rule
}

func (t Track) index() formula.Track { return t.number - 1 }

// atom returns the guard of an expression that reads the given tracks.
func atom(e *formula.Expr, tracks ...Track) Guard {
	g := Guard{expr: e}
	for _, t := range tracks {
		g.header = fuller(g.header, t.header)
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

// Not holds when g does not.
func Not(g Guard) Guard {
	g.expr = formula.Not(g.expression())
	return g
}

// And holds when all of guards do.
func And(guards ...Guard) Guard { return junction(formula.And, guards) }

// Or holds when one of guards does.
func Or(guards ...Guard) Guard { return junction(formula.Or, guards) }

func junction(join func(...*formula.Expr) *formula.Expr, guards []Guard) (joined Guard) {
	args := make([]*formula.Expr, len(guards))
	for i, g := range guards {
		args[i] = g.expression()
		joined.header = fuller(joined.header, g.header)
		joined.mistake = cmp.Or(joined.mistake, g.mistake)
	}
	joined.expr = join(args...)
	return joined
}
