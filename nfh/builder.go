package nfh

import (
	"cmp"
	"math"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/internal/printer"
)

// Builder makes an NFH or a word automaton in code, from transitions or from a formula.
// States need no declaration, and mistakes are reported by Build. The zero Builder is ready
// to use. It and its Tracks are for one goroutine at a time.
type Builder struct {
	Alphabet Alphabet

	prefix rule.Prefix
	isWord bool
	// atLeast is the N of exists>=N, which counted is the variable of.
	atLeast, counted int
	made             *sources

	graph      body.NamedGraph
	hasFormula bool
	// content has the formula if there is one, and the mistakes and the uses of all guards.
	content Guard
}

// Forall adds a universal variable inside those already added.
func (b *Builder) Forall(name string) Track { return b.quantify(name, false) }

// Exists adds an existential variable inside those already added.
func (b *Builder) Exists(name string) Track { return b.quantify(name, true) }

// ExistsAtLeast adds the last variable, which asks for n different cases, even if they spell
// one word. It is for decide.Member and a monitor.
func (b *Builder) ExistsAtLeast(n int, name string) Track {
	if n < 1 || n > math.MaxInt32 {
		b.content = b.content.failing(text.Invalid, "the number of cases must be from 1 to %d", math.MaxInt32)
	}
	b.atLeast, b.counted = n, cmp.Or(b.counted, len(b.prefix)+1)
	return b.quantify(name, true)
}

// Word makes b build a word automaton, such as the model of a check, and returns
// its one track. It takes the place of Forall and Exists.
func (b *Builder) Word() Track {
	if !b.isWord {
		b.isWord = true
		b.quantify("x", false)
	}
	return b.lastTrack()
}

func (b *Builder) quantify(name string, exists bool) Track {
	b.prefix = append(b.prefix, rule.Variable{Name: alphabet.Clean(name), Exists: exists})
	return b.lastTrack()
}

func (b *Builder) lastTrack() Track {
	header := &rule.Rule{Prefix: slices.Clip(b.prefix), WordAutomaton: b.isWord}
	return Track{number: formula.Track(len(b.prefix)), owner: b.sources(), reading: Guard{header: header}}
}

func (b *Builder) state(name string) body.State { return b.graph.State(alphabet.Clean(name)) }

// Initial makes states initial.
func (b *Builder) Initial(states ...string) {
	for _, name := range states {
		b.graph.Initial = append(b.graph.Initial, b.state(name))
	}
}

// Accepting makes states accepting.
func (b *Builder) Accepting(states ...string) {
	for _, name := range states {
		q := b.state(name)
		b.graph.Accepting[q] = true
	}
}

// Transition adds a transition on the tuple letters that satisfy g.
func (b *Builder) Transition(source, target string, g Guard) {
	b.graph.AddEdge(b.state(source), b.state(target), g.expression())
	b.content = combined(b.content.expr, b.content, g)
}

// Formula makes g the body, in place of transitions. It is read at the first position of the
// zip. If it is called again, all the formulas must hold.
func (b *Builder) Formula(g Guard) { b.hasFormula, b.content = true, And(b.content, g) }

// Build returns the NFH so far. Later changes to b do not affect it.
func (b *Builder) Build() (*NFH, error) {
	declared, err := alphabet.Declare(b.Alphabet.Letters, b.Alphabet.Fields, b.Alphabet.Props)
	if err != nil {
		return nil, err
	}
	mistake := cmp.Or(b.checkPrefix(), b.content.mistake, b.checkContent())
	if mistake != nil {
		return nil, mistake
	}
	events, move := eventsOf(b.content.uses, len(b.prefix))
	events.AtLeast = b.atLeast
	s := &rule.Rule{Prefix: slices.Clone(b.prefix), WordAutomaton: b.isWord, Body: b.body(move), Events: events}
	guards, mistake := guardsOf(s)
	if mistake == nil {
		s.Alphabet, mistake = b.prepare(declared, guards)
	}
	mistake = cmp.Or(mistake, checkViews(events))
	if mistake != nil {
		return nil, mistake
	}
	s.Survey(make([]text.Span, len(events.Sources)), text.Span{})
	if !b.hasFormula && readsWholeWords(s) {
		return nil, text.Errorf(text.Invalid, "a transition reads one tuple letter; temporal operators, events and parts are for Formula")
	} else if b.hasFormula && b.content.uses != nil {
		s.Implications = implicationsOf(s, formula.Map(b.content.uses.lefts, move))
	}
	return rule.Seal[NFH](s), nil
}

func (b *Builder) body(move func(*formula.Expr) *formula.Expr) body.Body {
	if b.hasFormula {
		return body.Formula{Expr: move(b.content.expression())}
	}
	g := &body.Graph{Names: slices.Clone(b.graph.Names)}
	g.Initial, g.Accepting = slices.Clone(b.graph.Initial), slices.Clone(b.graph.Accepting)
	for _, edges := range b.graph.Edges {
		edges = slices.Clone(edges)
		for i := range edges {
			edges[i].Guard = move(edges[i].Guard)
		}
		g.Edges = append(g.Edges, edges)
	}
	return g
}

func (b *Builder) checkContent() *text.Error {
	u := cmp.Or(b.content.uses, &uses{})
	switch {
	case b.hasFormula && len(b.graph.Names) > 0:
		return text.Errorf(text.Invalid, "the body is either states and transitions, or a formula")
	case u.sources != nil && u.sources != b.made:
		return foreignTrack()
	case u.sources != nil && b.isWord:
		return text.Errorf(text.Invalid, "views and events are of a variable: call Forall in place of Word")
	case len(u.unbound) > 0:
		return text.Errorf(text.Invalid, "an event is read outside the condition that it was given to")
	}
	return nil
}

func readsWholeWords(s *rule.Rule) bool {
	return s.Has(rule.EventFacts) || slices.ContainsFunc(s.Body.Guards(limit.Unlimited()), func(e *formula.Expr) bool { return e.Temporal })
}

// implicationsOf leaves out a left side that reads what the formula has folded away, since
// nothing has checked that.
func implicationsOf(s *rule.Rule, lefts []*formula.Expr) (implications []rule.Implication) {
	isRead := map[*formula.Expr]bool{}
	for _, atom := range formula.Atoms(s.Guards(limit.Unlimited())...) {
		isRead[atom] = true
	}
	for _, left := range lefts {
		atoms := formula.Atoms(left)
		if len(atoms) > 0 && !slices.ContainsFunc(atoms, func(atom *formula.Expr) bool { return !isRead[atom] }) {
			implications = append(implications, rule.Implication{Left: left, Text: printer.Brief(s, left)})
		}
	}
	return implications
}

func checkViews(events *rule.Events) *text.Error {
	byName := map[string]*rule.View{}
	for _, source := range events.Sources {
		if view := source.View; view != nil && cmp.Or(byName[view.Name], view) != view {
			return text.Errorf(text.Name, "view %s is declared twice", text.Quote(view.Name))
		} else if view != nil {
			byName[view.Name] = view
		}
	}
	return nil
}

func (b *Builder) checkPrefix() *text.Error {
	switch {
	case len(b.prefix) == 0:
		return text.Errorf(text.Invalid, "an NFH needs a variable: call Forall or Exists, or Word for a word automaton")
	case len(b.prefix) > 1 && b.isWord:
		return text.Errorf(text.Invalid, "a word automaton has no variables: call either Word, or Forall and Exists")
	case b.counted != 0 && b.counted != len(b.prefix):
		return text.Errorf(text.Invalid, "the variable of ExistsAtLeast must be the last")
	case len(b.prefix) > rule.MaxVariables:
		return text.Errorf(text.Size, "the prefix has %d variables, and the limit is %d", len(b.prefix), rule.MaxVariables)
	}
	seen := map[string]bool{}
	for _, v := range b.prefix {
		if seen[v.Name] {
			return text.Errorf(text.Name, "variable %s is declared twice", text.Quote(v.Name))
		}
		seen[v.Name] = true
	}
	return nil
}

// prepare checks the guards, and returns the alphabet with what they add to it.
func (b *Builder) prepare(letters *alphabet.Alphabet, guards []*formula.Expr) (*alphabet.Alphabet, *text.Error) {
	atoms := formula.Atoms(guards...)
	constants := map[string][]string{}
	for _, e := range atoms {
		if err := checkAtom(letters, e); err != nil {
			return nil, err
		}
		if e.Op == formula.OpIn && letters.Field(e.Field).Open {
			constants[e.Field] = append(constants[e.Field], e.Values...)
		}
	}
	return letters.WithConstants(constants).WithComparisons(rule.OnVariables(atoms, len(b.prefix)))
}

func foreignTrack() *text.Error {
	return text.Errorf(text.Name, "a guard reads a Track that this Builder did not return")
}

func checkAtom(letters *alphabet.Alphabet, e *formula.Expr) *text.Error {
	for _, name := range e.Fields() {
		if _, ok := letters.Index(name); !ok {
			return text.Errorf(text.Name, "unknown field or proposition %s%s", text.Quote(name), text.Suggest(name, letters.Names()))
		}
		f := letters.Field(name)
		switch {
		case e.AsProposition && !f.Prop:
			return text.Errorf(text.Alphabet, "%s is a field, and Holds is for propositions: use Has with a value", text.Quote(name))
		case e.IsNumeric() && f.Prop:
			return text.Errorf(text.Alphabet, "%s is a proposition, and cannot be compared as a number", text.Quote(name))
		}
		for _, value := range e.Values {
			if _, listed := f.Index(value); !listed && !f.Open {
				return letters.UnknownValue(f, value)
			}
		}
	}
	return nil
}
