// Package mata reads word automata in the .mata format, in its @NFA-explicit
// and @NFA-bits dialects.
package mata

import (
	"io"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// Read returns the one automaton in r. Its alphabet is the letters or bits that
// the file names, and grows to fit another operand's. Bad input gives an
// [*nfh.InputError] that has the given name for its file.
func Read(name string, r io.Reader) (a *nfh.NFH, err error) {
	source, err := text.Read(name, r)
	if err != nil {
		return nil, err
	}
	defer text.Catch(&err)
	f := file{source: source, guards: map[string]*formula.Expr{}, named: map[string]bool{}}
	offset := 0
	for line := range strings.Lines(f.joinedText()) {
		f.line(piece{line, offset}.trimmed())
		offset += len(line)
	}
	s := f.automaton()
	s.Notes = slices.Concat(source.Notes, f.notes)
	return rule.Seal[nfh.NFH](s), nil
}

type dialect uint8

const (
	unannounced dialect = iota
	explicit
	bits
)

type file struct {
	source  text.Source
	dialect dialect
	graph   body.NamedGraph
	guards  map[string]*formula.Expr // by their text: there are few distinct ones

	symbols        []string // letters or bits
	named          map[string]bool
	initial, final []stateSet

	lastSource string // transitions come grouped by source
	lastState  body.State

	// joinsTargets means that some transition has & before its target.
	joinsTargets bool
	notes        []text.Note
}

func (f *file) fail(at piece, format string, args ...any) {
	panic(f.source.ErrorAt(at.offset, text.Syntax, format, args...))
}

func (f *file) line(line piece) {
	switch {
	case line.text == "":
	case line.text[0] == '@':
		f.announce(line)
	case f.dialect == unannounced:
		f.fail(line, "a .mata file starts with @NFA-explicit or @NFA-bits")
	case line.text[0] == '%':
		f.key(line)
	default:
		f.transition(line)
	}
}

func (f *file) announce(line piece) {
	switch kind, _ := f.word(line); {
	case f.dialect != unannounced:
		f.fail(line, "a second automaton starts here; two automata in one file are not read, so give each its own")
	case strings.EqualFold(kind, "@NFA-explicit"), strings.EqualFold(kind, "@NFA"):
		f.dialect = explicit
	case strings.EqualFold(kind, "@NFA-bits"):
		f.dialect = bits
	default:
		f.fail(line, "%s is not supported: only @NFA-explicit and @NFA-bits are", kind)
	}
}

func (f *file) key(line piece) {
	written, rest := f.word(line)
	switch key := strings.ToLower(written); {
	case key == "%initial":
		f.initial = append(f.initial, f.states(rest))
	case key == "%final":
		f.final = append(f.final, f.states(rest))
	case key == "%alphabet-enum", key == "%alphabet":
		for rest.text != "" {
			name, after := f.word(rest)
			f.symbol(rest, name)
			rest = after
		}
	case key == "%epsilon":
		f.fail(line, "epsilon transitions are not supported")
	case !strings.HasPrefix(key, "%alphabet-") && !strings.HasPrefix(key, "%states"):
		// The format allows keys of any name, but a near miss would silently lose states.
		if hint := text.Suggest(written, []string{"%Initial", "%Final"}); hint != "" {
			f.fail(line, "unknown key %s%s", written, hint)
		}
	}
}

func (f *file) symbol(at piece, name string) {
	if f.named[name] {
		return
	}
	f.named[name] = true
	f.symbols = append(f.symbols, name)
	if f.dialect == bits && len(f.symbols) > alphabet.MaxFields {
		panic(f.source.ErrorAt(at.offset, text.Size, "this makes %d propositions, and the limit is %d", len(f.symbols), alphabet.MaxFields))
	}
}

func (f *file) transition(line piece) {
	source, rest := f.sourceOf(line)
	label, target, isJoined := f.targetOf(rest)
	if label.text == "" {
		f.fail(line, "expected a transition: source, label and target")
	}
	if isJoined && f.dialect == bits {
		f.joinTarget(label)
	}
	g := f.guards[label.text]
	if g == nil {
		g = f.label(label)
		f.guards[label.text] = g
	}
	if source != f.lastSource || source == "" {
		f.lastSource, f.lastState = source, f.graph.State(source)
	}
	f.graph.AddEdge(f.lastState, f.graph.State(target), g)
}

// joinTarget checks a guard that is followed by & and its target.
func (f *file) joinTarget(label piece) {
	f.joinsTargets = true
	depth := 0
	for i, c := range label.text {
		switch {
		case c == '(':
			depth++
		case c == ')':
			depth--
		case c == '|' && depth == 0:
			f.fail(label.from(i), "the & before the target binds tighter than this |, so put the guard in brackets")
		}
	}
}

// requireOneTarget refuses a0 & q1 & q2, whose q1 would be taken for a bit.
func (f *file) requireOneTarget() {
	if !f.joinsTargets {
		return
	}
	for _, state := range f.graph.Names {
		if f.named[state] {
			panic(f.source.Errorf(text.Syntax, "%s is both a state and a bit; a transition has a guard, and then one target", text.Quote(state)))
		}
	}
}

func (f *file) label(label piece) *formula.Expr {
	if f.dialect == bits {
		return f.formula(label, false, f.symbol)
	}
	letter, rest := f.word(label)
	if rest.text != "" {
		f.fail(rest, "in @NFA-explicit a transition has one letter between its source and its target")
	}
	f.symbol(label, letter)
	return formula.In(0, alphabet.PlainField, letter)
}

func (f *file) automaton() *rule.Rule {
	if f.dialect == unannounced {
		panic(f.source.Errorf(text.Syntax, "the file holds no automaton"))
	}
	f.requireOneTarget()
	for q, initial := range union(&f.graph, f.initial) {
		if initial {
			f.graph.Initial = append(f.graph.Initial, body.State(q))
		}
	}
	f.graph.Accepting = union(&f.graph, f.final)
	var fields []alphabet.Field
	if f.dialect == bits {
		for _, name := range f.symbols {
			fields = append(fields, alphabet.Prop(name))
		}
	} else if f.symbols != nil {
		fields = append(fields, alphabet.NewField(alphabet.PlainField, f.symbols...))
	}
	graph := f.graph.Graph // without the index of names
	return rule.WordAutomaton(alphabet.NewInferred(fields...), &graph)
}
