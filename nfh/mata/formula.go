package mata

import (
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// formulaReader reads Boolean formulas over bits or over states.
type formulaReader struct {
	*file
	rest    piece
	isList  bool // names side by side are alternatives
	declare func(at piece, name string)
}

func (f *file) formula(p piece, isList bool, declare func(piece, string)) *formula.Expr {
	r := formulaReader{file: f, rest: p, isList: isList, declare: declare}
	e := r.disjunction(0)
	if r.rest.text != "" {
		f.fail(r.rest, "expected & or |")
	}
	return e
}

func (r *formulaReader) accept(spellings ...string) bool {
	for _, s := range spellings {
		if strings.HasPrefix(r.rest.text, s) {
			r.rest = r.rest.from(len(s))
			return true
		}
	}
	return false
}

func (r *formulaReader) disjunction(depth int) *formula.Expr {
	args := []*formula.Expr{r.conjunction(depth)}
	for r.accept("|", "∨") || r.isList && r.rest.text != "" && r.rest.text[0] != ')' {
		args = append(args, r.conjunction(depth))
	}
	return formula.Or(args...)
}

func (r *formulaReader) conjunction(depth int) *formula.Expr {
	args := []*formula.Expr{r.unary(depth)}
	for r.accept("&", "∧") {
		args = append(args, r.unary(depth))
	}
	return formula.And(args...)
}

func (r *formulaReader) unary(depth int) *formula.Expr {
	start := r.rest
	if depth > rule.MaxNesting {
		panic(r.source.ErrorAt(start.offset, text.Size, "nesting is at least %d deep, and the limit is %d", depth, rule.MaxNesting))
	}
	if r.accept("!", "¬") {
		return formula.Not(r.unary(depth + 1))
	} else if r.accept("(") {
		e := r.disjunction(depth + 1)
		if !r.accept(")") {
			r.fail(start, "this ( is never closed")
		}
		return e
	}
	var name string
	if text.StartsQuote(start.text) {
		name, r.rest = r.word(start)
	} else {
		end := strings.IndexFunc(start.text, func(c rune) bool { return c <= ' ' || strings.ContainsRune("()&|!∧∨¬", c) })
		if end < 0 {
			end = len(start.text)
		}
		name, r.rest = start.text[:end], start.from(end)
		switch constant := strings.TrimPrefix(name, `\`); {
		case name == "":
			r.fail(start, "expected a name, ! or (")
		case strings.EqualFold(constant, "true"):
			return formula.True
		case strings.EqualFold(constant, "false"):
			return formula.False
		}
	}
	r.declare(start, name)
	return formula.In(0, name, alphabet.True)
}

// stateSet is some states or, if inverted, all the others.
type stateSet struct {
	names    map[string]bool
	inverted bool
}

// states reads the rest of an %Initial or %Final line. A state is in the set if
// the formula holds when that state alone is true.
func (f *file) states(p piece) stateSet {
	if p.text == "" {
		return stateSet{}
	}
	return f.evaluate(p, f.formula(p, true, func(_ piece, name string) { f.graph.State(name) }))
}

func (f *file) evaluate(at piece, e *formula.Expr) stateSet {
	switch e.Op {
	case formula.OpTrue, formula.OpFalse:
		return stateSet{inverted: e.Op == formula.OpTrue}
	case formula.OpIn:
		return stateSet{names: map[string]bool{e.Field: true}}
	case formula.OpNot:
		set := f.evaluate(at, e.Args[0])
		return stateSet{set.names, !set.inverted}
	}
	// A conjunction is the complement of a union of complements.
	isAnd := e.Op == formula.OpAnd
	inside, outside, inversions := map[string]bool{}, map[string]int{}, 0
	for _, arg := range e.Args {
		if arg.Op == formula.OpIn && !isAnd {
			inside[arg.Field] = true
			continue
		}
		set := f.evaluate(at, arg)
		if set.inverted != isAnd {
			inversions++
		}
		for name := range set.names {
			if set.inverted != isAnd {
				outside[name]++
			} else {
				inside[name] = true
			}
		}
	}
	if inversions == 0 {
		return stateSet{inside, isAnd}
	}
	left := map[string]bool{}
	for name, count := range outside {
		if count == inversions && !inside[name] {
			left[name] = true
		}
	}
	if isAnd && inversions > 1 && len(left) == 0 {
		f.fail(at, "this asks for two states at once, which only an alternating automaton can be in")
	}
	return stateSet{left, !isAnd}
}

// union reports for each state of g whether it is in one of sets.
func union(g *body.NamedGraph, sets []stateSet) []bool {
	member, excluded, inversions := make([]bool, len(g.Names)), make([]int, len(g.Names)), 0
	for _, set := range sets {
		if set.inverted {
			inversions++
		}
		for name := range set.names {
			q := g.State(name)
			if set.inverted {
				excluded[q]++
			} else {
				member[q] = true
			}
		}
	}
	for q := range member {
		member[q] = member[q] || excluded[q] < inversions
	}
	return member
}
