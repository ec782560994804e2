package events

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// project returns a part that holds if e does with some word on the track t. The length of
// the zip must not matter to e.
func (l *lowering) project(t formula.Track, e *formula.Expr) *formula.Expr {
	var rest []formula.Track
	for _, atom := range formula.Atoms(e) {
		rest = append(rest, atom.TracksRead()...)
	}
	slices.Sort(rest)
	rest = slices.DeleteFunc(slices.Compact(rest), func(read formula.Track) bool { return read == t })
	if len(rest) == 0 {
		rest = []formula.Track{0} // a part needs a zip
	}
	local, last := make([]formula.Track, l.scratch+1), formula.Track(len(rest))
	for i, read := range append(slices.Clip(rest), t) {
		local[read] = formula.Track(i)
	}
	s, kept := l.space(len(rest)+1), formula.FirstTracks(len(rest))
	before := l.meter.Spent()
	a := s.Instance(body.Formula{Expr: formula.OnTracks(e, local)}, append(kept, last))
	anyWord := s.Instance(body.Formula{Expr: formula.True}, []formula.Track{last})
	graph := phrase.Graph(s, s.Smaller(s.Project(a, anyWord, last, kept), before))
	part := formula.Rewriter(l.withoutSpares)(body.AsPart(l.meter, graph, "", kept))
	// A guard may still name the last track, whose letter makes no difference to it.
	return formula.OnTracks(part, append(rest, rest[0]))
}

func (l *lowering) space(tracks int) *symbolic.Space {
	if l.spaces[tracks] == nil {
		l.spaces[tracks] = symbolic.NewSpace(l.meter, symbolic.FixedLayout(l.meter, l.letters, tracks))
	}
	return l.spaces[tracks]
}

// withoutSpares says an atom so that all the values of an open field which the rule does
// not name count as its one spare value.
func (l *lowering) withoutSpares(atom *formula.Expr) *formula.Expr {
	if atom.Op == formula.OpSameLetter && l.Alphabet.RequireListed() != nil {
		return formula.Rewriter(l.withoutSpares)(l.sameFields(atom))
	}
	if atom.Fields() == nil || !l.Alphabet.Field(atom.Field).Open {
		return atom
	}
	named := l.Alphabet.Field(atom.Field).Values
	if atom.Op == formula.OpSame {
		alike := []*formula.Expr{formula.Iff(formula.Ended(atom.Track), formula.Ended(atom.Other))}
		for _, value := range named {
			alike = append(alike, formula.Iff(formula.In(atom.Track, atom.Field, value), formula.In(atom.Other, atom.Field, value)))
		}
		return formula.And(alike...)
	}
	others := slices.DeleteFunc(slices.Clone(named), func(value string) bool { return slices.Contains(atom.Values, value) })
	if len(others)+len(atom.Values) == len(named) {
		return atom
	}
	return formula.Not(formula.Or(formula.Ended(atom.Track), formula.In(atom.Track, atom.Field, others...)))
}
