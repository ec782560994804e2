package mata

import (
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/parse/infix"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

var operators = infix.Table{infix.Left("&"), infix.Left("|")}

// formulaReader is the dialect of Boolean formulas over bits or over states.
type formulaReader struct {
	*file
	rest    piece
	isList  bool // names side by side are alternatives
	declare func(at piece, name string)
}

func (f *file) formula(p piece, isList bool, declare func(piece, string)) *formula.Expr {
	r := formulaReader{file: f, rest: p, isList: isList, declare: declare}
	e := infix.Parser[*formula.Expr]{Dialect: &r, Table: operators, Source: &f.source}.Parse().Value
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

func (r *formulaReader) Infix() infix.Token {
	switch rest := r.rest.text; {
	case strings.HasPrefix(rest, "&"), strings.HasPrefix(rest, "∧"):
		return infix.Token{Text: "&", At: r.rest.offset}
	case strings.HasPrefix(rest, "|"), strings.HasPrefix(rest, "∨"), r.isList && rest != "" && rest[0] != ')':
		return infix.Token{Text: "|", At: r.rest.offset}
	}
	return infix.Token{}
}

func (r *formulaReader) Skip(infix.Token) *formula.Expr {
	r.accept("&", "∧", "|", "∨")
	return nil
}

func (r *formulaReader) End() int { return r.rest.offset }

func (r *formulaReader) Join(operator infix.Token, operands []infix.Operand[*formula.Expr]) *formula.Expr {
	return formula.Connect(operator.Text, infix.Values(operands))
}

func (r *formulaReader) Start() (start infix.Start[*formula.Expr]) {
	at := r.rest
	start.At = at.offset
	switch {
	case r.accept("!", "¬"):
		start.Text, start.Prefix = "!", formula.Not
	case r.accept("("):
		start.Close = func(inside *formula.Expr) *formula.Expr {
			if !r.accept(")") {
				r.fail(at, "this ( is never closed")
			}
			return inside
		}
	default:
		start.Value = r.name()
	}
	return start
}

func (r *formulaReader) name() *formula.Expr {
	start := r.rest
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
	case formula.OpAnd, formula.OpOr:
	default:
		panic(formula.Unexpected(e.Op))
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
