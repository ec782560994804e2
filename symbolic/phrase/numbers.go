package phrase

// Bit by bit, x.n < y.n on a thousand values is pages of sets. So a guard that
// reads numbers is first tried as a decision tree over the comparisons that the
// alphabet was prepared for, whose leaves read no number. Comparisons that the
// tree can do without are dropped one by one.

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/formula"
)

const (
	// mostCandidates bounds the trees that are built to drop comparisons.
	mostCandidates = 200
	// workPerTree is some tenths of a second, and is spent in vain at most mostFailures times.
	workPerTree  = 1 << 24
	mostFailures = 4
	// workPerNode allows some dozens of operations on a guard that is itself large.
	workPerNode = 1 << 14
	// mostPruned atoms can be dropped one by one, which takes cubic time.
	mostPruned = 8
)

// numbers is what a describer knows of the fields that are compared as numbers.
type numbers struct {
	stated   []*formula.Expr
	patterns []*formula.Expr // comparisons, whose tracks mean only "the same" or "another"
	forget   *bdd.Rewriter
	failures int
}

func (d *describer) prepareNumbers() {
	seen := map[formula.AtomKey]bool{}
	add := func(e *formula.Expr) {
		pattern := *e
		pattern.Track, pattern.Other = 0, 0
		if e.ReadsOther() && e.Other != e.Track {
			pattern.Other = 1
		}
		if !seen[pattern.Key()] {
			seen[pattern.Key()] = true
			d.numbers.patterns = append(d.numbers.patterns, &pattern)
		}
	}
	for _, e := range d.Layout.Alphabet.Comparisons() {
		add(e)
		if e.ReadsOnly(d.Layout.Tracks()) {
			d.numbers.stated = append(d.numbers.stated, e)
		}
	}
	for _, f := range d.Layout.Alphabet.Fields {
		if f.Numeric {
			add(formula.Same(0, 1, f.Name))
		}
	}
	d.numbers.forget = d.BDD.Exists(d.isNumeric)
}

func (d *describer) isNumeric(level bdd.Level) bool {
	field := d.Layout.Bits[level].Field
	return field >= 0 && d.Layout.Alphabet.Fields[field].Numeric
}

// byComparisons returns what holds on the letters in on and fails on those in off,
// or nil.
func (d *describer) byComparisons(on, off bdd.Node) (said *formula.Expr) {
	if d.numbers.patterns == nil || d.numbers.failures == mostFailures || d.numbers.forget.Apply(on) == on {
		return nil
	}
	forSize := workPerNode * int64(d.BDD.Size(on))
	finished := d.Meter.Try(workPerTree+forSize, func() { said = d.longJunction(on, off) })
	// A large guard is seldom a small tree, so its size does not buy much more here.
	finished = finished && (said != nil || d.Meter.Try(workPerTree+min(forSize, workPerTree), func() {
		// Unless a construction has permuted the tracks, the atoms as stated are enough.
		said = d.prunedTree(d.numbers.stated, on, off)
		if said == nil {
			said = d.prunedTree(d.candidates(on), on, off)
		}
	}))
	if !finished {
		d.numbers.failures++
	}
	return said
}

// longJunction is for a rule about all pairs: many of the stated atoms joined by &
// or by |, and nothing else that reads a number. Otherwise it returns nil.
func (d *describer) longJunction(on, off bdd.Node) *formula.Expr {
	if len(d.numbers.stated) <= mostPruned {
		return nil
	}
	if said := d.longConjunction(on, off); said != nil {
		return said
	}
	if said := d.longConjunction(off, on); said != nil {
		return negation(said)
	}
	return nil
}

func (d *describer) longConjunction(on, off bdd.Node) *formula.Expr {
	var conjuncts []*formula.Expr
	for _, atom := range d.numbers.stated {
		for _, literal := range []*formula.Expr{atom, formula.Not(atom)} {
			if f := d.Compile(literal); d.BDD.Implies(on, f) && !d.BDD.Implies(off, f) {
				conjuncts = append(conjuncts, literal)
				off = d.BDD.And(off, f)
			}
		}
	}
	if len(conjuncts) <= mostPruned || !d.needNoNumber(on, off) {
		return nil
	}
	return formula.And(append(conjuncts, d.tree(nil, on, off))...)
}

// prunedTree returns nil unless atoms separate on from off.
func (d *describer) prunedTree(atoms []*formula.Expr, on, off bdd.Node) *formula.Expr {
	used := map[*formula.Expr]bool{}
	if len(atoms) > mostCandidates || !d.separates(atoms, on, off, used) {
		return nil
	}
	atoms = slices.DeleteFunc(slices.Clone(atoms), func(atom *formula.Expr) bool { return !used[atom] })
	for i := len(atoms) - 1; i >= 0; i-- {
		if fewer := slices.Concat(atoms[:i], atoms[i+1:]); d.separates(fewer, on, off, used) {
			atoms = fewer
		}
	}
	return d.tree(atoms, on, off)
}

// candidates puts the patterns on the tracks whose numbers f reads. It returns nil
// if there are too many.
func (d *describer) candidates(f bdd.Node) (atoms []*formula.Expr) {
	readers := map[string][]formula.Track{}
	d.BDD.Visit(func(level bdd.Level) {
		if b := d.Layout.Bits[level]; d.isNumeric(level) {
			name := d.Layout.Alphabet.Fields[b.Field].Name
			if at, known := slices.BinarySearch(readers[name], b.Track); !known {
				readers[name] = slices.Insert(readers[name], at, b.Track)
			}
		}
	}, f)
	seen := map[formula.AtomKey]bool{}
	for _, pattern := range d.numbers.patterns {
		fields := pattern.Fields()
		for _, t := range readers[fields[0]] {
			for _, u := range readers[fields[len(fields)-1]] {
				d.Meter.Work(1)
				atom := pattern.OnTracks([]formula.Track{t, u})
				if (t == u) == (pattern.Other == 0) && !seen[atom.Key()] {
					seen[atom.Key()] = true
					atoms = append(atoms, atom)
				}
			}
		}
		if len(atoms) > mostCandidates {
			return nil
		}
	}
	return atoms
}

// needNoNumber reports whether the other fields tell on from off.
func (d *describer) needNoNumber(on, off bdd.Node) bool {
	return !d.BDD.Intersects(d.numbers.forget.Apply(on), off)
}

// separates reports whether atoms and the other fields tell on from off, and adds
// those that it tests to used.
func (d *describer) separates(atoms []*formula.Expr, on, off bdd.Node, used map[*formula.Expr]bool) bool {
	if d.needNoNumber(on, off) {
		return true
	}
	atom, rest := d.nextTest(atoms, on, off)
	if atom == nil {
		return false
	}
	used[atom] = true
	f := d.Compile(atom)
	return d.separates(rest, d.BDD.And(on, f), d.BDD.And(off, f), used) &&
		d.separates(rest, d.BDD.AndNot(on, f), d.BDD.AndNot(off, f), used)
}

// nextTest leaves out the atoms whose value is known. It prefers one that settles
// a side, which keeps the tree small and makes a plain & or |.
func (d *describer) nextTest(atoms []*formula.Expr, on, off bdd.Node) (next *formula.Expr, rest []*formula.Expr) {
	settles := false
	for _, atom := range atoms {
		f := d.Compile(atom)
		onMay, onMust := d.BDD.Intersects(on, f), d.BDD.Implies(on, f)
		offMay, offMust := d.BDD.Intersects(off, f), d.BDD.Implies(off, f)
		if !onMay && !offMay || onMust && offMust {
			continue
		}
		rest = append(rest, atom)
		if !settles && (onMust || offMust || !onMay || !offMay) {
			next, settles = atom, true
		}
	}
	if rest == nil {
		return nil, nil
	}
	next = cmp.Or(next, rest[0])
	return next, slices.DeleteFunc(rest, func(atom *formula.Expr) bool { return atom == next })
}

// tree takes atoms that separate on from off.
func (d *describer) tree(atoms []*formula.Expr, on, off bdd.Node) *formula.Expr {
	if d.needNoNumber(on, off) {
		on, off = d.numbers.forget.Apply(on), d.numbers.forget.Apply(off)
		return d.shortest(d.expand(on), d.expand(d.BDD.Not(off)), d.phrase(on, off))
	}
	atom, rest := d.nextTest(atoms, on, off)
	if d.separates(rest, on, off, map[*formula.Expr]bool{}) {
		return d.tree(rest, on, off)
	}
	f := d.Compile(atom)
	then := d.tree(rest, d.BDD.And(on, f), d.BDD.And(off, f))
	otherwise := d.tree(rest, d.BDD.AndNot(on, f), d.BDD.AndNot(off, f))
	return formula.Ite(atom, then, otherwise)
}
