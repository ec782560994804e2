package printer

import (
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// binding is how tightly the outermost operator of some text holds it together.
type binding uint8

const (
	conditional binding = iota
	equivalence
	disjunction
	conjunction
	until
	compared
	indivisible
)

type said struct {
	text    string
	binding binding
	depth   int
	isStep  bool // it can stand in a regular expression without [ ]
}

// within returns the text as an operand that must bind at least so tightly.
func (s said) within(least binding) string {
	if s.binding < least {
		return "(" + s.text + ")"
	}
	return s.text
}

// guardPrinter names whatever is long and used twice, so that the text is
// linear in the expressions, and whatever is deep, so that it reads back.
type guardPrinter struct {
	*printer
	uses  map[*formula.Expr]int
	done  map[*formula.Expr]said
	lets  []string
	parts []string // their lines
	bound string   // the variable of all and any
	// hasParts turns tuples off, whose cells depend on where they stand.
	hasParts bool
	// events has their names, and defining the first and last whose condition is being written.
	events   map[formula.Track]string
	defining map[formula.Track]bool
}

const (
	// longestRepeated is what a reader takes in at a glance.
	longestRepeated = 60
	// deepestUnnamed is far below the nesting that the parser allows.
	deepestUnnamed = 50
)

func newGuardPrinter(p *printer, roots []*formula.Expr) *guardPrinter {
	g := &guardPrinter{printer: p, uses: map[*formula.Expr]int{}, done: map[*formula.Expr]said{}, bound: p.names.fresh("v")}
	g.events, g.defining = map[formula.Track]string{}, map[formula.Track]bool{}
	formula.Walk(roots, func(e *formula.Expr) {
		p.meter.Work(1)
		g.hasParts = g.hasParts || e.HasPart
		for _, arg := range e.Args {
			g.uses[arg]++
		}
	})
	for _, root := range roots {
		g.uses[root]++
	}
	for _, root := range roots {
		g.say(root)
	}
	return g
}

func (g *guardPrinter) say(e *formula.Expr) said {
	s, ok := g.done[e]
	if ok {
		return s
	}
	s = g.compose(e)
	g.meter.Work(4 + len(s.text)/16)
	isWorthNaming := g.uses[e] > 1 && len(s.text) > longestRepeated || s.depth >= deepestUnnamed
	if isWorthNaming && !e.Temporal && g.Events == nil { // a let could not read an event that is bound around it
		name := g.names.fresh("g" + strconv.Itoa(len(g.lets)+1))
		g.lets = append(g.lets, "let "+name+" = "+s.text)
		s = said{text: name, binding: indivisible}
	}
	g.done[e] = s
	return s
}

func (g *guardPrinter) compose(e *formula.Expr) said {
	if e.BindsEvent() || e.Op == formula.OpSum || e.Op == formula.OpTerm || e.Op == formula.OpEarlier {
		return g.aboutEvents(e)
	}
	if atom, negated := literal(e); atom != nil {
		return g.atom(atom, negated, g.variable(atom.Track))
	}
	switch e.Op {
	case formula.OpFalse:
		return said{text: "false", binding: indivisible}
	case formula.OpTrue:
		return said{text: "true", binding: indivisible}
	case formula.OpAnd, formula.OpOr:
		return g.junction(e)
	case formula.OpPart:
		return g.part(e)
	}
	if e.Op.Step() != 0 {
		return g.temporal(e)
	}
	depth := 0
	arg := func(i int, least binding) string {
		s := g.say(e.Args[i])
		depth = max(depth, s.depth+1)
		return s.within(least)
	}
	s := said{binding: indivisible}
	switch e.Op {
	case formula.OpNot:
		s.text = "!" + arg(0, indivisible)
	case formula.OpIff:
		s.text, s.binding = arg(0, disjunction)+" <-> "+arg(1, disjunction), equivalence
	case formula.OpIte:
		s.text, s.binding = arg(0, disjunction)+" ? "+arg(1, equivalence)+" : "+arg(2, conditional), conditional
	default:
		panic(formula.Unexpected(e.Op))
	}
	s.depth = depth
	return s
}

// literal takes apart an atom or its negation, and returns nil for the rest.
func literal(e *formula.Expr) (atom *formula.Expr, negated bool) {
	e, negated = e.Unsigned()
	if !e.IsAtom() || e.Op == formula.OpEarlier {
		return nil, false
	}
	return e, negated
}

// variable returns "" in a word automaton.
func (g *guardPrinter) variable(t formula.Track) string {
	if g.WordAutomaton {
		return ""
	}
	if int(t) >= len(g.Prefix) {
		return g.source(t)
	}
	return g.names.variables[t]
}

func (g *guardPrinter) atom(e *formula.Expr, negated bool, variable string) said {
	operator, not := " == ", ""
	if negated {
		operator, not = " != ", "!"
	}
	part := g.names.constant(e.Field)
	if variable != "" {
		part = variable + "." + part
	}
	subject := part
	if g.Alphabet.Plain() {
		subject = variable
	}
	switch {
	case e.Op == formula.OpEnded && variable == "" && negated:
		return said{text: "!#", binding: indivisible}
	case e.Op == formula.OpEnded && variable == "":
		return said{text: "#", binding: indivisible}
	case e.Op == formula.OpEnded:
		return said{text: variable + operator + "#", binding: compared}
	case e.Comparison != nil:
		return g.comparison(e, negated)
	case e.Op != formula.OpIn && variable == "":
		return said{text: not + "true", binding: indivisible} // the one track against itself
	case e.Op == formula.OpSameLetter:
		return said{text: variable + operator + g.variable(e.Other), binding: compared}
	case e.Op == formula.OpSame:
		return said{text: part + operator + g.variable(e.Other) + "." + g.names.constant(e.Field), binding: compared}
	case e.Op != formula.OpIn:
		panic(formula.Unexpected(e.Op))
	case g.isProp(e.Field) && slices.Equal(e.Values, []string{alphabet.True}):
		return said{text: not + part, binding: indivisible}
	case g.isProp(e.Field):
		return g.truthValue(e, negated, variable)
	case subject == "" && len(e.Values) == 1:
		return said{text: not + g.values(e.Values), binding: indivisible, isStep: !negated}
	case subject == "" && !negated:
		return said{text: strings.Join(mapped(e.Values, g.names.constant), " | "), binding: disjunction}
	case subject == "":
		return said{text: not + g.values(e.Values), binding: indivisible}
	case len(e.Values) == 1:
		return said{text: subject + operator + g.values(e.Values), binding: compared}
	case negated:
		return said{text: "!(" + subject + " in " + g.values(e.Values) + ")", binding: indivisible}
	}
	return said{text: subject + " in " + g.values(e.Values), binding: compared}
}

// truthValue writes an atom that allows a proposition to be false, which unlike
// !x.p needs x to have a letter.
func (g *guardPrinter) truthValue(e *formula.Expr, negated bool, variable string) said {
	ended := g.atom(formula.Ended(e.Track), !negated, variable)
	if slices.Contains(e.Values, alphabet.True) {
		return ended
	}
	truth := g.atom(formula.In(e.Track, e.Field, alphabet.True), !negated, variable)
	if negated {
		return said{text: ended.text + " | " + truth.text, binding: disjunction}
	}
	return said{text: ended.text + " & " + truth.text, binding: conjunction}
}

// comparison writes an OpSameText, an OpBound or an OpCompare.
func (g *guardPrinter) comparison(e *formula.Expr, negated bool) said {
	left, right := g.field(e.Track, e.Field), e.Number.String()
	if e.ReadsOther() {
		right = g.field(e.Other, e.OtherField)
	}
	switch {
	case e.Op == formula.OpSameText:
	case e.Op == formula.OpCompare && e.Number.Sign() > 0:
		right += " + " + e.Number.String()
	case e.Op == formula.OpCompare && e.Number.Sign() < 0:
		right += " - " + e.Number.Neg().String()
	case e.Relation == formula.Equal:
		right += " + 0" // without it, == compares text
	}
	switch {
	case !negated:
		return said{text: left + " " + e.Relation.String() + " " + right, binding: compared}
	case e.Relation == formula.Equal:
		return said{text: left + " != " + right, binding: compared}
	}
	return said{text: "!(" + left + " " + e.Relation.String() + " " + right + ")", binding: indivisible}
}

// field writes one as one side of a comparison.
func (g *guardPrinter) field(t formula.Track, field string) string {
	name := g.names.constant(field)
	if _, isNumber := decimal.Parse(field); isNumber {
		name = text.Quote(field)
	}
	switch {
	case g.WordAutomaton:
		return name
	case g.Alphabet.Plain():
		return g.variable(t)
	}
	return g.variable(t) + "." + name
}

func (g *guardPrinter) isProp(field string) bool {
	i, _ := g.Alphabet.Index(field)
	return g.Alphabet.Fields[i].Prop
}

func (g *guardPrinter) values(values []string) string {
	if len(values) == 1 {
		return g.names.constant(values[0])
	}
	return "{" + strings.Join(mapped(values, g.names.constant), ", ") + "}"
}

func (g *guardPrinter) junction(e *formula.Expr) said {
	args := g.flatten(nil, e)
	operator, quantifier, s := " | ", "any(", said{binding: disjunction}
	if e.Op == formula.OpAnd {
		operator, quantifier, s.binding = " & ", "all(", conjunction
		if tuple := g.tuple(args); tuple != "" {
			return said{text: tuple, binding: indivisible, isStep: true}
		}
	}
	var parts []string
	for len(args) > 0 {
		template, variables := g.run(args)
		if len(variables) >= shortestOfVariables && g.mayAbbreviate(len(variables)) {
			parts = append(parts, quantifier+g.bound+" in "+ranges(variables, shortestOfVariables)+": "+template+")")
			args = args[len(variables):]
			continue
		}
		arg := g.say(args[0])
		parts = append(parts, arg.within(conjunction))
		s.depth = max(s.depth, arg.depth+1)
		args = args[1:]
	}
	s.text = strings.Join(parts, operator)
	if len(parts) == 1 {
		s.binding = indivisible
	}
	return s
}

// flatten appends the operands of e, and those of the like operators under it
// that nothing else uses or that are tiny.
func (g *guardPrinter) flatten(args []*formula.Expr, e *formula.Expr) []*formula.Expr {
	for _, arg := range e.Args {
		if arg.Op == e.Op && (g.uses[arg] == 1 || len(arg.Args) == 2 && arg.Depth <= 2 && isLiteral(arg.Args[0]) && isLiteral(arg.Args[1])) {
			args = g.flatten(args, arg)
		} else {
			args = append(args, arg)
		}
	}
	return args
}

func isLiteral(e *formula.Expr) bool {
	atom, _ := literal(e)
	return atom != nil
}

// run returns the condition that the first args put on one variable each.
func (g *guardPrinter) run(args []*formula.Expr) (template string, variables []string) {
	for _, arg := range args {
		atom, negated := literal(arg)
		if !g.mayAbbreviate(0) || atom == nil || atom.Op > formula.OpIn || len(g.Prefix) == 1 || g.Events != nil || len(variables) == len(g.Prefix) {
			break
		}
		condition := g.atom(atom, negated, g.bound).text
		if template != "" && condition != template {
			break
		}
		template, variables = condition, append(variables, g.variable(atom.Track))
	}
	return template, variables
}

// tuple writes a conjunction with one cell for each variable, or returns "".
func (g *guardPrinter) tuple(args []*formula.Expr) string {
	const widest = 6
	if k := len(g.Prefix); !g.Alphabet.Plain() || k < 2 || k > widest || g.hasParts || g.Events != nil {
		return ""
	}
	cells, running := make([]string, len(g.Prefix)), make([]bool, len(g.Prefix))
	for _, arg := range args {
		atom, negated := literal(arg)
		switch {
		case atom != nil && atom.Op == formula.OpEnded && negated:
			running[atom.Track] = true
		case atom == nil || atom.Op > formula.OpIn || cells[atom.Track] != "":
			return ""
		case atom.Op == formula.OpEnded:
			cells[atom.Track] = "#"
		case negated:
			cells[atom.Track] = "!" + g.values(atom.Values)
		default:
			cells[atom.Track] = g.values(atom.Values)
		}
	}
	for t, cell := range cells {
		switch {
		case cell == "" && running[t]:
			cells[t] = "."
		case cell == "":
			cells[t] = "_"
		case cell == "#" && running[t], cell[0] == '!' && !running[t]:
			return ""
		}
	}
	return "(" + strings.Join(cells, ", ") + ")"
}
