package smv

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/text"
)

// This file turns what stands in braces into guards. Names and their comparisons
// become atoms that a log can answer too. Any richer term on one track becomes a
// field whose name is the term, which a model works out.

// The track of an expression that is not on one track.
const (
	noTrack       formula.Track = -1
	severalTracks formula.Track = -2
)

// inside returns the expression under a nodeOn, and its track.
func (p *formulaParser) inside(n *node, outer formula.Track) (*node, formula.Track) {
	if n.kind != nodeOn {
		return n, outer
	}
	track, known := p.tracks[n.text]
	if !known {
		p.fail(n.at, text.Name, "variable %s is not quantified%s", text.Quote(n.text), text.Suggest(n.text, p.prefix.Names()))
	}
	if outer != noTrack {
		p.fail(n.at, text.Syntax, "this is inside braces that already have a variable")
	}
	return p.inside(n.args[0], track)
}

// survey is what an expression has anywhere inside it.
type survey struct {
	track formula.Track
	// mayFail means that a part can lack a value. What guards that part must then
	// stay in one term with it.
	mayFail bool
	// varies means that it has a name, or a constant that only a log can match.
	varies bool
	// isWord means that its own value is a word.
	isWord bool
}

func (p *formulaParser) survey(written *node, outer formula.Track) survey {
	if s, known := p.surveys[written]; known {
		return s
	}
	n, on := p.inside(written, outer)
	variableIndex := n.kind == nodeIndex && n.args[1].kind != nodeNumber
	s := survey{track: noTrack, mayFail: variableIndex || n.kind == nodeCase || n.isInfix("/", "mod", "<<", ">>")}
	if n.isName() {
		s.track = on
	}
	s.varies = n.isName() || n.kind == nodeText
	for _, arg := range n.args {
		part := p.survey(arg, on)
		s.mayFail, s.varies = s.mayFail || part.mayFail, s.varies || part.varies
		if s.track == noTrack {
			s.track = part.track
		} else if part.track != noTrack && part.track != s.track {
			s.track = severalTracks
		}
	}
	s.isWord = p.givesWord(n, on, s.track)
	p.surveys[written] = s
	return s
}

// isCondition reports whether the spelling of an expression shows it to be boolean.
func (p *formulaParser) isCondition(written *node, outer formula.Track) bool {
	n, _ := p.inside(written, outer)
	isLogical := n.kind == nodeUnary && n.text == "!" || n.kind == nodeInfix && operators.Level(n.text) >= operators.Level("in")
	return n.kind == nodeBoolean || n.isCall("bool", "toBool") || isLogical && !p.survey(written, outer).isWord
}

// condition returns the guard for a Boolean expression on the outer track.
func (p *formulaParser) condition(written *node, outer formula.Track) *formula.Expr {
	whole := p.survey(written, outer)
	n, on := p.inside(written, outer)
	if whole.mayFail && (whole.track >= 0 || !whole.varies) {
		return p.wholeCondition(n, whole)
	}
	isCondition := func(arg *node) bool { return p.isCondition(arg, on) }
	operand := func(i int) *formula.Expr { return p.condition(n.args[i], on) }
	switch {
	case n.kind == nodeBoolean:
		return constant(n.text == "TRUE")
	case n.kind == nodeUnary && n.text == "!":
		return formula.Not(operand(0))
	case n.isInfix("&", "|"):
		args := make([]*formula.Expr, len(n.args))
		for i := range args {
			args[i] = operand(i)
		}
		if n.text == "&" {
			return formula.And(args...)
		}
		return formula.Or(args...)
	case n.isInfix("->", "<->", "xor", "xnor"),
		n.isInfix("=", "!=") && slices.ContainsFunc(n.args, isCondition) && !slices.ContainsFunc(n.args, isNumber):
		return formula.Connect(cmp.Or(connectives[n.text], n.text), []*formula.Expr{operand(0), operand(1)})
	case n.kind == nodeIte:
		return formula.Ite(operand(0), operand(1), operand(2))
	case n.isInfix("=", "!=", "<", "<=", ">", ">="):
		return p.comparison(n.text, n.args[0], n.args[1], on)
	case n.isInfix("in") && n.args[1].kind == nodeSet && !isSet(n.args[0]) && !slices.ContainsFunc(n.args[1].args, isSet):
		var members []*formula.Expr
		for _, member := range n.args[1].args {
			members = append(members, p.comparison("=", n.args[0], member, on))
		}
		return formula.Or(members...)
	}
	return p.wholeCondition(n, whole)
}

// wholeCondition leaves n to the model, or works it out if it has only constants.
func (p *formulaParser) wholeCondition(n *node, whole survey) *formula.Expr {
	if whole.varies {
		p.requireOneTrack(n, whole.track)
		return p.proposition(n, whole.track)
	}
	e := p.evaluate(n)
	if !e.Type.Boolean {
		p.fail(n.start(), text.Invalid, "this is %s, where a boolean is needed", e.Type)
	}
	return constant(e.Is(model.True))
}

// evaluate returns the constant for an expression that has no names.
func (p *formulaParser) evaluate(n *node) *model.Expr {
	f := newFlattener(p.source, &file{})
	f.text = nil // so that it is read as part of a formula
	e := f.single(f.expression(n, f.main), n)
	value, failed := model.Read(nil, nil).Value(e)
	switch {
	case failed != nil:
		panic(failed.Fault())
	case e.Type.IsWord():
		return f.WordConst(e.Type.Word, value.Big())
	}
	return f.Const(value)
}

func isNumber(n *node) bool { return n.kind == nodeNumber || n.kind == nodeWord }

func isSet(n *node) bool { return n.kind == nodeSet || n.isInfix("..", "union") }

func constant(b bool) *formula.Expr {
	if b {
		return formula.True
	}
	return formula.False
}

func (p *formulaParser) requireOneTrack(n *node, track formula.Track) {
	switch {
	case track == severalTracks:
		p.fail(n.start(), text.Invalid, "values of different variables can only be added, subtracted and compared")
	case track == noTrack && n.isName():
		p.fail(n.start(), text.Syntax, "this name needs a variable, as in %s_%s", text.Quote(n.String()), p.prefix[0].Name)
	case track == noTrack:
		p.fail(n.start(), text.Invalid, "this reads no variable, and is not a condition")
	}
}

// connectives has the names that formulas give to the other spellings of SMV.
var connectives = map[string]string{"xnor": "<->", "=": "<->", "!=": "xor"}
