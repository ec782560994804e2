package symbolic

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/formula"
)

// Compiler turns guards into BDDs, reading track i of a guard on tracks[i].
// Substituting here, before any BDD exists, costs nothing and can merge tracks.
type Compiler struct {
	*Space
	tracks []formula.Track
	done   map[*formula.Expr]bdd.Node
}

// NewCompiler returns a Compiler that has compiled nothing yet.
func (s *Space) NewCompiler(tracks []formula.Track) *Compiler {
	return &Compiler{Space: s, tracks: tracks, done: map[*formula.Expr]bdd.Node{}}
}

// And, Or, Not and Empty let package body build automata over BDDs.
func (c *Compiler) And(f, g bdd.Node) bdd.Node { return c.BDD.And(f, g) }
func (c *Compiler) Or(f, g bdd.Node) bdd.Node  { return c.BDD.Or(f, g) }
func (c *Compiler) Not(f bdd.Node) bdd.Node    { return c.BDD.Not(f) }
func (c *Compiler) Empty(f bdd.Node) bool      { return f == bdd.False }

// Compile returns the letters that satisfy a guard without temporal operators.
func (c *Compiler) Compile(e *formula.Expr) bdd.Node {
	f, ok := c.done[e]
	if !ok {
		c.Meter.Work(4)
		f = c.compile(e)
		c.done[e] = f
	}
	return f
}

func (c *Compiler) compile(e *formula.Expr) bdd.Node {
	letters := c.Layout.Alphabet
	switch e.Op {
	case formula.OpFalse:
		return bdd.False
	case formula.OpTrue:
		return bdd.True
	case formula.OpEnded:
		return c.Ended(c.tracks[e.Track])
	case formula.OpIn:
		return c.inSet(e, c.tracks[e.Track])
	case formula.OpBound, formula.OpCompare, formula.OpSameText:
		return c.comparison(e.OnTracks(c.tracks))
	case formula.OpSame:
		field, _ := letters.Index(e.Field)
		return c.same(c.tracks[e.Track], c.tracks[e.Other], field, field+1)
	case formula.OpSameLetter:
		return c.same(c.tracks[e.Track], c.tracks[e.Other], 0, len(letters.Fields))
	}
	args := make([]bdd.Node, len(e.Args))
	for i, arg := range e.Args {
		args[i] = c.Compile(arg)
	}
	switch e.Op {
	case formula.OpNot:
		return c.BDD.Not(args[0])
	case formula.OpIff:
		return c.BDD.Iff(args[0], args[1])
	case formula.OpIte:
		return c.BDD.Ite(args[0], args[1], args[2])
	case formula.OpAnd:
		return c.foldUpwards(args, c.BDD.And)
	case formula.OpOr:
		return c.foldUpwards(args, c.BDD.Or)
	}
	panic(formula.Unexpected(e.Op))
}

// A setOn is an OpIn, read on some track.
type setOn struct {
	atom  *formula.Expr
	track formula.Track
}

// inSet remembers its result for all Compilers, since a set can have thousands of values.
func (s *Space) inSet(e *formula.Expr, t formula.Track) bdd.Node {
	f, known := s.sets[setOn{e, t}]
	if !known {
		s.Meter.Work(len(e.Values))
		field, _ := s.Layout.Alphabet.Index(e.Field)
		f = s.In(t, field, s.Layout.Alphabet.Satisfying(e))
		if len(e.Values) > 1 {
			s.sets[setOn{e, t}] = f
		}
	}
	return f
}

// foldUpwards starts with the lowest function, so that a step which adds one
// track does not copy the tracks before it.
func (s *Space) foldUpwards(args []bdd.Node, combine func(f, g bdd.Node) bdd.Node) bdd.Node {
	slices.SortStableFunc(args, func(f, g bdd.Node) int { return cmp.Compare(s.BDD.Level(f), s.BDD.Level(g)) })
	result := args[len(args)-1]
	for _, f := range slices.Backward(args[:len(args)-1]) {
		result = combine(f, result)
	}
	return result
}
