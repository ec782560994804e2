package phrase

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
)

// Graph returns a with expressions for guards, so that it outlives s. What it
// does on the all-padding letter is whatever is shortest to say.
func Graph(s *symbolic.Space, a *symbolic.NFA) *body.Graph {
	return newDescriber(s, s.AllEnded(formula.FirstTracks(s.Layout.Tracks()))).graph(a)
}

// Body is a DFA as the body of an NFH. Its guards are phrased only on demand.
type Body struct{ DFA *symbolic.DFA }

// Graph lists the transitions.
func (b Body) Graph(m *limit.Meter) *body.Graph {
	d := b.DFA
	s := symbolic.NewSpace(m, d.Layout())
	if d.LegalOnly() {
		return newDescriber(s, bdd.False).graph(s.Edges(d))
	}
	return Graph(s, s.Edges(d))
}

// Guards returns the guards of Graph.
func (b Body) Guards(m *limit.Meter) []*formula.Expr { return b.Graph(m).Guards(m) }

// describer turns BDDs into expressions. The result depends on the function
// and the layout alone, never on node numbers.
type describer struct {
	*symbolic.Compiler
	free        bdd.Node // letters on which a description may be wrong
	described   map[bdd.Node]*formula.Expr
	expanded    map[bdd.Node]*formula.Expr
	atoms       map[string]*formula.Expr
	comparisons map[[3]int]*formula.Expr
	sizes       map[*formula.Expr]int
	numbers     numbers
}

func newDescriber(s *symbolic.Space, free bdd.Node) *describer {
	d := &describer{
		Compiler:    s.NewCompiler(formula.FirstTracks(s.Layout.Tracks())),
		free:        free,
		described:   map[bdd.Node]*formula.Expr{},
		expanded:    map[bdd.Node]*formula.Expr{bdd.False: formula.False, bdd.True: formula.True},
		atoms:       map[string]*formula.Expr{},
		comparisons: map[[3]int]*formula.Expr{},
		sizes:       map[*formula.Expr]int{},
	}
	d.prepareNumbers()
	return d
}

func (d *describer) graph(a *symbolic.NFA) *body.Graph {
	g := &body.Graph{}
	g.Initial, g.Accepting, g.Edges = a.Initial, a.Accepting, make([][]body.Edge[*formula.Expr], len(a.Edges))
	for q, edges := range a.Edges {
		d.Meter.Work(len(edges))
		for _, e := range d.MergeParallel(slices.Clone(edges)) {
			if said := d.describe(e.Guard); said != formula.False {
				g.AddEdge(symbolic.State(q), e.To, said)
			}
		}
	}
	return g
}

func (d *describer) describe(f bdd.Node) *formula.Expr {
	if e := d.described[f]; e != nil {
		return e
	}
	on, allowed := d.BDD.AndNot(f, d.free), d.BDD.Or(f, d.free)
	if on == bdd.False {
		return formula.False
	}
	off := d.BDD.Not(allowed)
	best := d.byComparisons(on, off)
	if best == nil {
		best = d.shortest(d.expand(on), d.expand(allowed), d.phrase(on, off))
	}
	d.described[f] = best
	return best
}

// shortest prefers the earlier of two as short, and skips any that is nil.
func (d *describer) shortest(best *formula.Expr, others ...*formula.Expr) *formula.Expr {
	for _, other := range others {
		if other != nil && d.size(other) < d.size(best) {
			best = other
		}
	}
	return best
}

// size estimates the length of e written out in full.
func (d *describer) size(e *formula.Expr) int {
	const enormous = 1 << 28
	size, ok := d.sizes[e]
	if !ok {
		size = 1
		if e.Op < formula.OpNot {
			size = 4 + len(e.Values)
		}
		for _, arg := range e.Args {
			size = min(size+d.size(arg), enormous)
		}
		d.sizes[e] = size
	}
	return size
}

// A cell is a set of values of one field on one track, and perhaps padding.
type cell struct {
	values  []int32
	padding bool
	then    bdd.Node
}

// expand follows the BDD, taking together the neighbouring bits of a field. The
// expression shares as the BDD does, so it is linear in its size.
func (d *describer) expand(f bdd.Node) *formula.Expr {
	if e := d.expanded[f]; e != nil {
		return e
	}
	level, low, high := d.BDD.Top(f)
	b := d.Layout.Bits[level]
	testsPadding, below := b.Field == symbolic.PaddingBit, f
	if testsPadding {
		below = low
		if next := int(level) + 1; next < len(d.Layout.Bits) && d.Layout.Bits[next].Track == b.Track {
			b = d.Layout.Bits[next]
		}
	}
	cells := []cell{{then: below}}
	if b.Field != symbolic.PaddingBit {
		cells = d.cells(below, b)
	}
	if testsPadding {
		if i := slices.IndexFunc(cells, func(c cell) bool { return c.then == high }); i >= 0 {
			cells[i].padding = true
		} else {
			cells = append(cells, cell{padding: true, then: high})
		}
	}

	var e *formula.Expr
	if len(cells) == 2 {
		// Test for the cell without padding, or else the smaller; for a proposition, for true.
		if cells[0].padding || !cells[1].padding && len(cells[1].values) <= len(cells[0].values) {
			cells[0], cells[1] = cells[1], cells[0]
		}
		e = choice(d.condition(b, cells[0]), d.expand(cells[0].then), d.expand(cells[1].then))
	} else {
		var cases []*formula.Expr
		for _, c := range cells {
			cases = append(cases, formula.And(d.condition(b, c), d.expand(c.then)))
		}
		e = formula.Or(cases...)
	}
	d.expanded[f] = e
	return e
}

// choice writes c ? e : !e as an equivalence.
func choice(condition, then, otherwise *formula.Expr) *formula.Expr {
	switch {
	case otherwise.Op == formula.OpNot && otherwise.Args[0] == then:
		return formula.Iff(condition, then)
	case then.Op == formula.OpNot && then.Args[0] == otherwise:
		return formula.Not(formula.Iff(condition, otherwise))
	}
	return formula.Ite(condition, then, otherwise)
}

// cells groups the values of a field by what is left of f after the run of that
// field's bits which starts at first.
func (d *describer) cells(f bdd.Node, first symbolic.Bit) []cell {
	start := d.Layout.Level(first)
	end := start + 1
	if d.Layout.Adjacent(first.Field) {
		end += bdd.Level(first.Shift)
	}
	var cells []cell
	places := map[bdd.Node]int{}
	for value := range int32(len(d.Layout.Alphabet.Fields[first.Field].Values)) {
		d.Meter.Work(1)
		rest := f
		for d.BDD.Level(rest) < end {
			level, low, high := d.BDD.Top(rest)
			rest = low
			if value>>d.Layout.Bits[level].Shift&1 == 1 {
				rest = high
			}
		}
		place, ok := places[rest]
		if !ok {
			place = len(cells)
			places[rest] = place
			cells = append(cells, cell{then: rest})
		}
		cells[place].values = append(cells[place].values, value)
	}
	return cells
}

// condition returns the one expression for a cell of the field that b is in.
func (d *describer) condition(b symbolic.Bit, c cell) *formula.Expr {
	written := fmt.Appendln(nil, b.Track, b.Field, c.padding)
	for _, value := range c.values {
		written = binary.AppendUvarint(written, uint64(value))
	}
	key := string(written)
	if d.atoms[key] == nil {
		d.atoms[key] = d.newCondition(b, c)
	}
	return d.atoms[key]
}

func (d *describer) newCondition(b symbolic.Bit, c cell) *formula.Expr {
	running := formula.Not(formula.Ended(b.Track))
	if d.Layout.Tracks() == 1 && d.free != bdd.False {
		running = formula.True // padding on the only track is free
	}
	if len(c.values) == 0 && c.padding {
		return formula.Ended(b.Track)
	} else if b.Field == symbolic.PaddingBit {
		return running
	}
	field := d.Layout.Alphabet.Fields[b.Field]
	var inside, outside []string
	for value, name := range field.Values {
		if _, ok := slices.BinarySearch(c.values, int32(value)); ok {
			inside = append(inside, name)
		} else {
			outside = append(outside, name)
		}
	}
	excluded := formula.Not(formula.In(b.Track, field.Name, outside...))
	switch {
	case c.padding && field.Prop && slices.Equal(inside, []string{alphabet.True}):
		return formula.Or(formula.Not(running), formula.In(b.Track, field.Name, alphabet.True))
	case c.padding:
		return excluded
	case len(outside) == 0, 2*len(outside) < len(inside), field.Prop && inside[0] == alphabet.False:
		return formula.And(running, excluded)
	}
	return formula.In(b.Track, field.Name, inside...)
}
