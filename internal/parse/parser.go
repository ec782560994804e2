package parse

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/parse/infix"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// FormatVersion is the only version of the .nfh format.
const FormatVersion = "1"

// Statements are the keywords that start one.
var Statements = []string{
	"nfh", "alphabet", "field", "props", "forall", "exists", "let", "initial", "accepting", "match", "formula",
}

type parser struct {
	lexer

	fields    []alphabet.Field
	fieldSeen map[string]bool
	plain     []string           // from alphabet lines
	letters   *alphabet.Alphabet // nil until the declarations are over
	constants map[string][]string
	// comparisons are the atoms that have a formula.Comparison, and numeric the
	// fields that they read as numbers.
	comparisons []*formula.Expr
	numeric     map[string]bool
	// textTests compare a field as text. Those of numeric fields help in printing.
	textTests []*formula.Expr

	hasSums bool
	notes   []text.Note

	headerEnded  bool
	events       events
	implications []rule.Implication
	conjuncts    []rule.Conjunct

	prefix    rule.Prefix
	variables map[string]formula.Track
	lets      map[string]*formula.Expr
	parts     map[string]*formula.Expr
	partUses  []token
	open      *openPart
	padding   []*formula.Expr // by track

	graph  *body.NamedGraph
	guards map[string]*formula.Expr // by their text, which large automata repeat

	// What the notes on a HyperLTL file need.
	groupingNotes               []text.Note
	groupingsSeen               [][2]string
	bareNames                   []string
	hasPlainNext, hasStrongNext bool // X and X[!]

	temporal bool
	indexed  bool // the file is HyperLTL, whose atoms are such as a_x
	columns  bool // any name is a column of a log
	inStep   bool // in a regular expression and outside [ ], where . and + are its own
	atom     func() *formula.Expr
	nesting  int
	nodes    int64 // of guards, so far
	expanded int64 // the nodes that the file does not spell out
}

func newParser(source text.Source) *parser {
	return &parser{
		lexer:     lexer{source: source, spellings: commonSpellings},
		events:    events{views: map[string]*rule.View{}, shared: map[rule.Source]formula.Track{}},
		parts:     map[string]*formula.Expr{},
		fieldSeen: map[string]bool{},
		constants: map[string][]string{},
		numeric:   map[string]bool{},
		variables: map[string]formula.Track{},
		lets:      map[string]*formula.Expr{},
		guards:    map[string]*formula.Expr{},
	}
}

func (p *parser) file() *rule.Rule {
	p.atom = p.guardAtom
	var content body.Body
	for first := true; p.statement(); first = false {
		if p.peek().isName() && p.ahead(1).is("->") {
			p.transition()
		} else {
			content = p.keywordStatement(first)
		}
		if p.open != nil && content != nil {
			p.open.content, content = content, nil
		}
		if p.peek().kind != end {
			p.expected("the end of the statement")
		}
	}
	if p.open != nil {
		p.fail(p.open.head, text.Syntax, `part %s is never closed: a line "end" is missing`, p.open.name)
	} else if p.graph != nil {
		content = &p.graph.Graph
	} else if content == nil && len(p.fields)+len(p.plain)+len(p.prefix) == 0 {
		panic(p.source.Errorf(text.Syntax, "the file holds no automaton"))
	} else if content == nil {
		panic(p.source.ErrorAt(len(strings.TrimRight(p.source.Text, " \t\n")), text.Syntax,
			"the body is missing: an automaton (initial, accepting and transitions), match or formula"))
	}
	if len(p.numeric) > 0 {
		p.comparisons = append(p.comparisons, p.textTests...)
	}
	letters, err := p.letters.WithConstants(p.constants).WithComparisons(rule.OnVariables(p.comparisons, p.tracks()))
	if err != nil {
		panic(err)
	}
	if len(p.prefix) == 0 {
		return p.finish(rule.WordAutomaton(letters, content))
	}
	return p.finish(&rule.Rule{Alphabet: letters, Prefix: p.prefix, Body: content})
}

// keywordStatement returns the body if the statement is a match or a formula.
func (p *parser) keywordStatement(first bool) body.Body {
	if _, ok := quantifier(p.peek()); ok {
		p.requireHeader(p.peek())
		p.quantifiers()
		return nil
	}
	switch head := p.take(); {
	case head.spells("nfh"):
		version := p.name("a format version")
		if !first {
			p.fail(head, text.Syntax, "the format version must be the first statement")
		} else if version.text != FormatVersion {
			p.fail(version, text.Syntax, "format version %s is unknown to this release, which reads version %s", version, FormatVersion)
		}
	case head.spells("alphabet"), head.spells("field"), head.spells("props"):
		p.requireHeader(head)
		p.declareLetters(head)
	case head.spells("part"):
		p.startPart(head)
	case head.spells("end"):
		p.endPart(head)
	case head.spells("view"):
		p.requireOutsidePart(head)
		p.view(head)
	case head.spells("let"):
		p.let(head)
	case head.spells("initial"), head.spells("accepting"):
		p.markStates(head)
	case head.spells("match"):
		p.startLastBody(head)
		return p.choice().Regex
	case head.spells("formula"):
		p.startLastBody(head)
		p.temporal = true
		return p.wholeFormula()
	case head.is("#"):
		p.fail(head, text.Syntax, "# is the padding letter; a comment starts with //")
	default:
		p.fail(head, text.Syntax, "%s starts no statement, nor a transition SOURCE -> TARGET : GUARD%s", head, text.Suggest(head.text, append(slices.Clip(Statements), "view", "part")))
	}
	return nil
}

func (p *parser) let(head token) {
	p.endHeader(head)
	name := p.name("a name")
	p.requireNew(name)
	p.expect("=")
	p.lets[name.text] = p.expression()
	clear(p.guards) // the name may have been a letter until now
}

func (p *parser) startLastBody(head token) {
	p.endHeader(head)
	if p.graph != nil {
		p.requireOutsidePart(head)
		p.fail(head, text.Syntax, "a file has one body, and this one already has an automaton")
	}
	if p.open != nil {
		p.restOfPart()
	} else {
		p.requireFormula(head)
		p.restOfFile()
	}
}

// requireFormula refuses a body that could not use the parts before it.
func (p *parser) requireFormula(head token) {
	if len(p.parts) > 0 && p.open == nil && !head.spells("formula") {
		p.fail(head, text.Syntax, "this file has parts, so its body must be a formula that uses them")
	}
}

func (p *parser) startAutomaton(head token) {
	p.endHeader(head)
	if p.graph == nil {
		p.requireFormula(head)
		p.graph = &body.NamedGraph{}
	}
}

func (p *parser) markStates(head token) {
	p.startAutomaton(head)
	p.names("a state", rule.MaxNodes, "nodes", 0, func(name token) {
		q := p.graph.State(name.text)
		if head.spells("initial") {
			p.graph.Initial = append(p.graph.Initial, q)
		} else {
			p.graph.Accepting[q] = true
		}
	})
}

func (p *parser) transition() {
	p.startAutomaton(p.peek())
	from := p.graph.State(p.take().text)
	p.expect("->")
	to := p.graph.State(p.name("the target state").text)
	p.expect(":")
	written := p.source.Text[p.peek().start:p.tokens[len(p.tokens)-1].end]
	g := p.guards[written]
	if g == nil {
		first := p.peek()
		g = p.expression()
		p.requireNoEvents(first, g)
		p.guards[written] = g
	} else {
		p.next = len(p.tokens)
	}
	p.graph.AddEdge(from, to, g)
}

// tracks is the number of words that the body reads.
func (p *parser) tracks() int { return max(len(p.prefix), 1) }

// enter goes one level deeper, and returns the way back.
func (p *parser) enter(at token) (leave func()) {
	p.nesting++
	if p.nesting > rule.MaxNesting {
		infix.RefuseNesting(&p.source, at.start, p.nesting, rule.MaxNesting)
	}
	return p.leave
}

func (p *parser) leave() { p.nesting-- }

// expand counts nodes that the file does not spell out.
func (p *parser) expand(at token, nodes int64) {
	p.requireRoom(at, nodes, 1)
	p.nodes += nodes
	p.expanded += nodes
}

// requireRoom refuses an expansion by so many copies of so many nodes.
func (p *parser) requireRoom(at token, copies, each int64) {
	if asked := float64(p.expanded) + float64(copies)*float64(each); asked > rule.MaxNodes {
		p.fail(at, text.Size, "this expands to %.0f nodes, and the limit is %d", asked, rule.MaxNodes)
	}
}
