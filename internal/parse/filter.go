package parse

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// Filter is a guard on one event of a log, such as `act != ping & amount >= 100`.
// It is immutable.
type Filter struct {
	// Columns are those that the guard reads, in order of first appearance.
	Columns []string
	// Constants are the values that it compares with each of Columns as text.
	Constants [][]string

	expr *formula.Expr
	// truths are the atoms that are a bare column, which must say true or false.
	truths map[*formula.Expr]bool
}

// NewFilter reads a guard of one track in which any name is a column. The name
// of the source, such as "--where", stands before the place of an error.
func NewFilter(source text.Source) (f *Filter, err error) {
	defer text.Catch(&err)
	source.Text = alphabet.Clean(source.Text)
	p := newParser(source)
	f = &Filter{truths: map[*formula.Expr]bool{}}
	p.columns, p.letters = true, alphabet.New()
	p.atom = func() *formula.Expr { return p.columnAtom(f) }
	p.restOfFile()
	f.expr = p.expression()
	if p.peek().kind != end {
		p.expected("an operator or the end of the guard")
	}
	for _, column := range p.fields {
		f.Columns = append(f.Columns, column.Name)
		f.Constants = append(f.Constants, p.constants[column.Name])
	}
	return f, nil
}

func (p *parser) columnAtom(f *Filter) *formula.Expr {
	if !p.peek().isName() {
		p.expected("a column")
	}
	if following := p.ahead(p.columnLength(0)); isRelation(following) || isIn(following) || following.is("=") {
		return p.fieldTest(0)
	}
	truth := formula.In(0, p.takeField().Name, alphabet.True)
	f.truths[truth] = true
	return truth
}

// columnLength counts the tokens of a name such as org:resource or a.b.c, whose
// parts have no space between them.
func (p *parser) columnLength(n int) int {
	length := 1
	for {
		last, separator, next := p.ahead(n+length-1), p.ahead(n+length), p.ahead(n+length+1)
		joined := last.end == separator.start && separator.end == next.start
		if !joined || !separator.is(".") && !separator.is(":") || last.kind != bare || next.kind != bare {
			return length
		}
		length += 2
	}
}

// joinedName reads the name that columnLength measures.
func (p *parser) joinedName(what string) token {
	length := p.columnLength(0)
	name := p.name(what)
	if length > 1 {
		p.next += length - 1
		name.end = p.ahead(-1).end
		name.text = p.source.Text[name.start:name.end]
	}
	return name
}

// column reads the name of a column, which needs no declaration.
func (p *parser) column() alphabet.Field {
	name := p.joinedName("a column")
	field := alphabet.Field{Name: name.text, Open: true}
	if !p.fieldSeen[name.text] {
		p.addField(name, field)
	}
	return field
}

// Holds evaluates the guard on the value of each of Columns, and leaves numeric atoms
// and sums to compare. It goes from left to right, and the error is for the first value
// that it has to read and cannot.
func (f *Filter) Holds(values []string, compare func(*formula.Expr) (bool, *text.Error)) (holds bool, err *text.Error) {
	row := filteredRow{columns: f.Columns, values: values}
	holds = formula.Evaluate(f.expr, func(atom *formula.Expr) (result bool) {
		switch {
		case err != nil:
		case atom.Op == formula.OpSum, atom.IsNumeric():
			result, err = compare(atom)
		case atom.Op == formula.OpIn && f.truths[atom]:
			result, err = isTrue(atom.Field, row.Value(0, atom.Field))
		default:
			result = formula.AtomHolds(atom, &row)
		}
		return result
	})
	return holds && err == nil, err
}

func isTrue(column, value string) (bool, *text.Error) {
	if value == "" {
		return false, nil
	}
	spelled, err := alphabet.New().ResolveValue(alphabet.Prop(column), value)
	return spelled == alphabet.True, err
}

// filteredRow is an event as a tuple letter of one track.
type filteredRow struct{ columns, values []string }

func (r *filteredRow) Ended(formula.Track) bool           { return false }
func (r *filteredRow) SameLetter(_, _ formula.Track) bool { return true }

func (r *filteredRow) Value(_ formula.Track, column string) string {
	return r.values[slices.Index(r.columns, column)]
}
