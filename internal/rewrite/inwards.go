package rewrite

// Pushing quantifiers inwards (miniscoping). Forall goes over a conjunction and
// exists over a disjunction, so a rule about all pairs of k words becomes k²
// rules about two. Bound variables are numbered in one way, so those that are
// renamings of one another become one node. Over the other junction a quantifier
// leaves behind the arguments that do not read its variable.
//
// Every step needs the set of words not to be empty, which no hyperword is.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
)

// firstBound is past every track of a prefix, so that nothing free is captured.
const firstBound formula.Track = 1 << 24

// A block is the variables under one quantifier of a prefix.
type block struct {
	*Table
	index  int
	exists bool
}

// inwards quantifies n over the blocks of prefix from the given one on.
func (t *Table) inwards(n *formula.Expr, prefix rule.Prefix, firstBlock int) *formula.Expr {
	blocks, tracks := prefix.Blocks(), formula.FirstTracks(len(prefix))
	for i := len(blocks) - 1; i >= firstBlock; i-- {
		start := len(tracks) - len(blocks[i])
		n = block{Table: t, index: i, exists: blocks[i][0].Exists}.push(n, tracks[start:])
		tracks = tracks[:start]
	}
	return n
}

// pieces returns the parts over which the quantifier distributes, and their junction.
func (b block) pieces(n *formula.Expr) ([]*formula.Expr, formula.Op) {
	if b.exists {
		return b.Disjuncts(n), formula.OpOr
	}
	return b.Conjuncts(n), formula.OpAnd
}

func (b block) push(n *formula.Expr, variables []formula.Track) *formula.Expr {
	pieces, kind := b.pieces(n)
	return b.Apply(kind, formula.Map(pieces, func(piece *formula.Expr) *formula.Expr { return b.pushIntoPiece(piece, variables) })...)
}

func (b block) pushIntoPiece(n *formula.Expr, variables []formula.Track) *formula.Expr {
	n, variables = b.withOneLength(n, variables)
	if len(variables) == 0 {
		return n
	}
	if n.Op != formula.OpAnd && n.Op != formula.OpOr {
		return b.bind(n, variables)
	}
	// A variable that only one argument reads goes inside that argument.
	readers := map[formula.Track]int{}
	for _, arg := range n.Args {
		b.meter.Work(len(arg.Tracks))
		for _, t := range arg.Tracks {
			readers[t]++
		}
	}
	shared := slices.DeleteFunc(slices.Clone(variables), func(t formula.Track) bool { return readers[t] == 1 })
	var inside, outside []*formula.Expr
	for _, arg := range n.Args {
		own := slices.DeleteFunc(common(arg.Tracks, variables), func(t formula.Track) bool { return readers[t] > 1 })
		if len(own) > 0 {
			arg = b.push(arg, own)
		}
		if len(common(arg.Tracks, shared)) > 0 {
			inside = append(inside, arg)
		} else {
			outside = append(outside, arg)
		}
	}
	if inside != nil {
		outside = append(outside, b.bind(b.Apply(n.Op, inside...), shared))
	}
	return b.Apply(n.Op, outside...)
}

// withOneLength returns those of variables that n depends on. Of the ones that
// count only for the length of the zip it keeps one, since only the longest of
// their words matters.
func (t *Table) withOneLength(n *formula.Expr, variables []formula.Track) (*formula.Expr, []formula.Track) {
	unnamed := slices.DeleteFunc(common(n.Tracks, variables), func(track formula.Track) bool {
		_, named := slices.BinarySearch(n.Named, track)
		return named
	})
	if len(unnamed) > 1 {
		n = t.Renamed(n, func(track formula.Track) formula.Track {
			if _, found := slices.BinarySearch(unnamed, track); found {
				return unnamed[0]
			}
			return track
		})
	}
	return n, common(n.Tracks, variables)
}

// common returns a new list of the tracks that are in both sorted lists.
func common(few, many []formula.Track) (both []formula.Track) {
	for _, t := range few {
		if _, found := slices.BinarySearch(many, t); found {
			both = append(both, t)
		}
	}
	return both
}

// bind numbers variables after all that are bound within n.
func (b block) bind(n *formula.Expr, variables []formula.Track) *formula.Expr {
	bound := &formula.Binder{Block: b.index, First: max(n.NextBound, firstBound), Count: formula.Track(len(variables))}
	scope := b.Renamed(n, func(t formula.Track) formula.Track {
		if i, found := slices.BinarySearch(variables, t); found {
			return bound.First + formula.Track(i)
		}
		return t
	})
	if bound.Count == 2 { // "all u != v" gives each rule in both orders
		scope = slices.MinFunc([]*formula.Expr{scope, b.Swapped(scope, bound.First, bound.First+1)}, formula.ByID)
	}
	if b.exists {
		return b.Quantifier(formula.OpExists, bound, scope)
	}
	return b.Quantifier(formula.OpForall, bound, scope)
}

// Inner returns the body of s under all the quantifiers after the first block, pushed
// inwards. They stand only under And, Or and one another, and the argument of each
// reads its free tracks and then those that it binds.
func (t *Table) Inner(s *rule.Rule) *formula.Expr {
	return t.inwards(t.Of(s.Body, len(s.Prefix)), s.Prefix, 1)
}
