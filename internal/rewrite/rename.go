package rewrite

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// Rename returns n with track i read on tracks[i]. Several may become one, and
// those past the end of tracks stay.
func (t *Table) Rename(n *Node, tracks []formula.Track) *Node {
	return t.renamed(n, func(track formula.Track) formula.Track {
		if int(track) < len(tracks) {
			return tracks[track]
		}
		return track
	})
}

func (t *Table) renamed(n *Node, to func(formula.Track) formula.Track) *Node {
	return renamer{Table: t, to: to, done: map[*Node]*Node{}}.node(n)
}

type renamer struct {
	*Table
	to   func(formula.Track) formula.Track
	done map[*Node]*Node
}

func (r renamer) node(n *Node) *Node {
	r.meter.Work(1)
	if !slices.ContainsFunc(n.Tracks, func(t formula.Track) bool { return r.to(t) != t }) {
		return n
	}
	result := r.done[n]
	if result == nil {
		result = r.rebuild(n)
		r.done[n] = result
	}
	return result
}

func (r renamer) rebuild(n *Node) *Node {
	if n.Negated {
		return r.Not(r.node(r.Not(n)))
	}
	switch n.Kind {
	case Atom:
		return r.atomOn(n.Atom, r.to)
	case Running:
		tracks := make([]formula.Track, len(n.Tracks))
		for i, t := range n.Tracks {
			tracks[i] = r.to(t)
		}
		return r.Running(tracks...)
	case State:
		m := n.machine
		return r.stateOf(r.machineWith(m.frame, m.graph, mapped(m.guards, r.node)), body.State(n.state))
	}
	return r.withArgs(n, mapped(n.Args, r.node))
}

// withArgs returns the operator of n, which is not Negated, over other arguments.
func (t *Table) withArgs(n *Node, args []*Node) *Node {
	switch n.Kind {
	case Iff:
		return t.Iff(args[0], args[1])
	case And, Or:
		return t.junction(n.Kind, args)
	case Next:
		return t.Next(args[0])
	case Until:
		return t.Until(args[0], args[1])
	case Release:
		return t.Release(args[0], args[1])
	}
	return t.quantifier(n.Kind == exists, n.binder, args[0])
}

// Compact returns n on the tracks from 0, in the order of n.Tracks. Nodes that
// differ only by a renaming that keeps that order have one compact form.
func (t *Table) Compact(n *Node) *Node {
	return t.renamed(n, func(track formula.Track) formula.Track {
		if i, free := slices.BinarySearch(n.Tracks, track); free {
			return formula.Track(i)
		}
		return track
	})
}
