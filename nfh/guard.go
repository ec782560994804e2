package nfh

import (
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/guard"
)

// Guard is a condition on a tuple of letters. The zero Guard always holds.
type Guard struct{ expr *guard.Expr }

func (g Guard) expression() *guard.Expr {
	if g.expr == nil {
		return guard.True
	}
	return g.expr
}

// Track is the word of one variable of a [Builder], as guards see it. It stands
// for a place in the prefix, so guards can serve Builders with like prefixes.
type Track struct {
	number guard.Track // one more than the track, so that the zero Track is none
}

// Ended holds when t has padding.
func (t Track) Ended() Guard { return Guard{guard.Ended(t.number - 1)} }

// Is holds when t has one of these plain letters.
func (t Track) Is(letters ...string) Guard { return t.Has(alphabet.PlainField, letters...) }

// Has holds when t has a letter whose field is one of values.
func (t Track) Has(field string, values ...string) Guard {
	return Guard{guard.In(t.number-1, alphabet.Clean(field), alphabet.CleanAll(values)...)}
}

// Holds holds when t has a letter in which the proposition is true.
func (t Track) Holds(prop string) Guard { return t.Has(prop, alphabet.True) }

// Same holds when both tracks have ended, or their letters agree on the given
// fields and propositions. With none given, they must agree on all.
func (t Track) Same(other Track, parts ...string) Guard {
	if len(parts) == 0 {
		return Guard{guard.SameLetter(t.number-1, other.number-1)}
	}
	agreements := make([]*guard.Expr, len(parts))
	for i, part := range parts {
		agreements[i] = guard.Same(t.number-1, other.number-1, alphabet.Clean(part))
	}
	return Guard{guard.And(agreements...)}
}

// Not holds when g does not.
func Not(g Guard) Guard { return Guard{guard.Not(g.expression())} }

// And holds when all of guards do.
func And(guards ...Guard) Guard { return Guard{guard.And(expressions(guards)...)} }

// Or holds when one of guards does.
func Or(guards ...Guard) Guard { return Guard{guard.Or(expressions(guards)...)} }

func expressions(guards []Guard) []*guard.Expr {
	list := make([]*guard.Expr, len(guards))
	for i, g := range guards {
		list[i] = g.expression()
	}
	return list
}
