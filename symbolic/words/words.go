// Package words turns formulas and automata over an alphabet into circuits whose runs
// spell a word on each track, so that the provers for models also decide whether there
// are such words.
//
// It is part of the engine and not of the promised API.
package words

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/tableau"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/system"
)

// Problem asks for a word on each of some tracks.
type Problem struct {
	// Circuit has a fair run exactly if there are such words.
	Circuit *circuit.Circuit

	letters *Letters
	tracks  int
}

func newProblem(m *limit.Meter, table *rewrite.Table, tracks int, e *formula.Expr, infinite bool) *Problem {
	p := &Problem{letters: NewLetters(m, table.Letters()), tracks: tracks}
	p.letters.infinite = infinite
	// Variables are made in the order in which they are first read, which keeps a subformula
	// together in a decision diagram. But a comparison needs the order of a Layout.
	var atoms []*formula.Expr
	formula.Walk([]*formula.Expr{e}, func(part *formula.Expr) {
		m.Work(8)
		if part.IsAtom() {
			atoms = append(atoms, part)
		} else if part.Op == formula.OpState {
			atoms = append(atoms, formula.Atoms(part.Machine.Guards...)...)
		}
	})
	if slices.ContainsFunc(atoms, (*formula.Expr).ReadsOther) {
		for _, b := range symbolic.NewLayout(m, table.Letters(), tracks, body.Formula{Expr: formula.And(atoms...)}).Bits {
			if e.Reads(b.Track) {
				p.letters.variable(b)
			}
		}
	}
	return p
}

// Finite returns the problem for finite words that satisfy a padded formula.
func Finite(m *limit.Meter, table *rewrite.Table, tracks int, e *formula.Expr) *Problem {
	p := newProblem(m, table, tracks, e, false)
	c := tableau.New(p.letters.Graph, table.Table, p.letters.Atom).Finite(e, e.Tracks)
	c.Settled, c.Finite = c.Fairness[0], true
	p.Circuit = p.withLegalLetters(c)
	return p
}

// Infinite returns the problem for infinite words that satisfy a formula in normal form.
func Infinite(m *limit.Meter, table *rewrite.Table, tracks int, e *formula.Expr) *Problem {
	p := newProblem(m, table, tracks, e, true)
	p.Circuit = p.withLegalLetters(tableau.Infinite(p.letters.Graph, table.Table, p.letters.Atom, e))
	return p
}

// withLegalLetters adds that the bits which c reads spell letters, and only padding
// follows padding.
func (p *Problem) withLegalLetters(c *circuit.Circuit) *circuit.Circuit {
	l, done := p.letters, map[symbolic.Bit]bool{}
	for i, isRead := range c.Support(c.Roots()...) {
		if !isRead || c.Vars[i].Track == circuit.NoTrack {
			continue
		}
		b := l.Meaning(c.Vars[i])
		b.Shift = 0
		switch {
		case done[b]:
		case b.Field == symbolic.PaddingBit:
			ended := l.variables[b]
			c.Latches, c.Constraints = append(c.Latches, ended), append(c.Constraints, c.Implies(ended.Lit, ended.Next))
		default:
			value, last := l.value(b.Track, int(b.Field)), circuit.Constant(int64(LastValue(l.alphabet.Fields[b.Field])))
			legal := c.Ite(l.ended(b.Track), c.Or(value...), c.Less(last, circuit.Unsigned(value))).Not()
			if legal != circuit.True {
				c.Constraints = append(c.Constraints, legal)
			}
		}
		done[b] = true
	}
	return c
}

// Words returns the letters that a run has on each track: a finite word, or one letter
// for each step of a lasso. What nothing reads is as short, or as low, as it can be.
func (p *Problem) Words(run circuit.Run) [][]alphabet.Code {
	l, words := p.letters, make([][]alphabet.Code, p.tracks)
	for t := range formula.Track(p.tracks) {
		ended, isRead := l.variables[symbolic.Bit{Track: t, Field: symbolic.PaddingBit}]
		for _, values := range run.Steps {
			if !l.infinite && (!isRead || values[l.Index(ended.Lit)]) {
				break
			}
			words[t] = append(words[t], make(alphabet.Code, len(l.alphabet.Fields)))
		}
	}
	for b, variable := range l.variables {
		l.Meter().Work(len(words[b.Track]))
		for i, code := range words[b.Track] {
			if b.Field != symbolic.PaddingBit && run.Steps[i][l.Index(variable.Lit)] {
				code[b.Field] |= 1 << b.Shift
			}
		}
	}
	return words
}

// Satisfiable reports whether some words satisfy a formula of table. It is for small
// ones, which decision diagrams settle before a race of methods has started.
func Satisfiable(m *limit.Meter, table *rewrite.Table, tracks int, e *formula.Expr) bool {
	if table.Infinite {
		return system.Forwards(m, Infinite(m, table, tracks, e).Circuit).Outcome == circuit.Found
	}
	return system.Substitution(m, Finite(m, table, tracks, e).Circuit).Outcome == circuit.Found
}
