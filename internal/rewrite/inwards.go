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

// A binder is the variables of one quantifier node.
type binder struct {
	block        int // of the prefix that they came from
	first, count formula.Track
}

func (b *binder) binds(t formula.Track) bool { return b.first <= t && t < b.first+b.count }

func (t *Table) quantifier(isExists bool, b *binder, scope *Node) *Node {
	if scope.Kind <= True {
		return scope
	}
	n := Node{
		Kind: forall, Args: []*Node{scope}, Temporal: true, binder: b, nextBound: b.first + b.count,
		Tracks: slices.DeleteFunc(slices.Clone(scope.Tracks), b.binds),
		Named:  slices.DeleteFunc(slices.Clone(scope.Named), b.binds),
	}
	if isExists {
		n.Kind = exists
	}
	return t.intern(n, int32(b.block), int32(b.first), int32(b.count))
}

// A block is the variables under one quantifier of a prefix.
type block struct {
	*Table
	index  int
	exists bool
}

// inwards quantifies n over the blocks of prefix from the given one on.
func (t *Table) inwards(n *Node, prefix rule.Prefix, firstBlock int) *Node {
	blocks, tracks := prefix.Blocks(), FirstTracks(len(prefix))
	for i := len(blocks) - 1; i >= firstBlock; i-- {
		start := len(tracks) - len(blocks[i])
		n = block{Table: t, index: i, exists: blocks[i][0].Exists}.push(n, tracks[start:])
		tracks = tracks[:start]
	}
	return n
}

// pieces returns the parts over which the quantifier distributes, and their junction.
func (b block) pieces(n *Node) ([]*Node, Kind) {
	if b.exists {
		return b.Disjuncts(n), Or
	}
	return b.Conjuncts(n), And
}

func (b block) push(n *Node, variables []formula.Track) *Node {
	pieces, kind := b.pieces(n)
	return b.junction(kind, mapped(pieces, func(piece *Node) *Node { return b.pushIntoPiece(piece, variables) }))
}

func (b block) pushIntoPiece(n *Node, variables []formula.Track) *Node {
	n, variables = b.withOneLength(n, variables)
	if len(variables) == 0 {
		return n
	}
	if n.Kind != And && n.Kind != Or {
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
	var inside, outside []*Node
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
		outside = append(outside, b.bind(b.junction(n.Kind, inside), shared))
	}
	return b.junction(n.Kind, outside)
}

// withOneLength returns those of variables that n depends on. Of the ones that
// count only for the length of the zip it keeps one, since only the longest of
// their words matters.
func (t *Table) withOneLength(n *Node, variables []formula.Track) (*Node, []formula.Track) {
	unnamed := slices.DeleteFunc(common(n.Tracks, variables), func(track formula.Track) bool {
		_, named := slices.BinarySearch(n.Named, track)
		return named
	})
	if len(unnamed) > 1 {
		n = t.renamed(n, func(track formula.Track) formula.Track {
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
func (b block) bind(n *Node, variables []formula.Track) *Node {
	bound := &binder{block: b.index, first: max(n.nextBound, firstBound), count: formula.Track(len(variables))}
	scope := b.renamed(n, func(t formula.Track) formula.Track {
		if i, found := slices.BinarySearch(variables, t); found {
			return bound.first + formula.Track(i)
		}
		return t
	})
	if bound.count == 2 { // "all u != v" gives each rule in both orders
		scope = slices.MinFunc([]*Node{scope, b.Swapped(scope, bound.first, bound.first+1)}, byID)
	}
	return b.quantifier(b.exists, bound, scope)
}
