package nfh

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// Builder makes an NFH or a word automaton in code. States need no declaration,
// and mistakes are reported by Build. The zero Builder is ready to use.
type Builder struct {
	Alphabet Alphabet

	prefix  rule.Prefix
	isWord  bool
	graph   body.NamedGraph
	mistake *text.Error
}

// Forall adds a universal variable inside those already added.
func (b *Builder) Forall(name string) Track { return b.quantify(name, false) }

// Exists adds an existential variable inside those already added.
func (b *Builder) Exists(name string) Track { return b.quantify(name, true) }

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
	return Track{number: formula.Track(len(b.prefix)), header: header}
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
	b.mistake = cmp.Or(b.mistake, g.mistake)
}

// Build returns the NFH so far. Later changes to b do not affect it.
func (b *Builder) Build() (*NFH, error) {
	declared, err := alphabet.Declare(b.Alphabet.Letters, b.Alphabet.Fields, b.Alphabet.Props)
	if err != nil {
		return nil, err
	}
	if mistake := cmp.Or(b.checkPrefix(), b.mistake); mistake != nil {
		return nil, mistake
	}
	g := &body.Graph{Names: slices.Clone(b.graph.Names)}
	g.Initial, g.Accepting = slices.Clone(b.graph.Initial), slices.Clone(b.graph.Accepting)
	var guards []*formula.Expr
	for _, edges := range b.graph.Edges {
		g.Edges = append(g.Edges, slices.Clone(edges))
		for _, e := range edges {
			guards = append(guards, e.Guard)
		}
	}
	letters, mistake := b.prepare(declared, guards)
	if mistake != nil {
		return nil, mistake
	}
	return rule.Seal[NFH](&rule.Rule{Alphabet: letters, Prefix: slices.Clone(b.prefix), WordAutomaton: b.isWord, Body: g}), nil
}

func (b *Builder) checkPrefix() *text.Error {
	switch {
	case len(b.prefix) == 0:
		return text.Errorf(text.Invalid, "an NFH needs a variable: call Forall or Exists, or Word for a word automaton")
	case len(b.prefix) > 1 && b.isWord:
		return text.Errorf(text.Invalid, "a word automaton has no variables: call either Word, or Forall and Exists")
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
	for _, e := range guards {
		if e.Depth > rule.MaxDepth {
			return nil, text.Errorf(text.Size, "a guard is %d deep, and the limit is %d", e.Depth, rule.MaxDepth)
		}
	}
	atoms := formula.Atoms(guards...)
	constants := map[string][]string{}
	for _, e := range atoms {
		if !e.ReadsOnly(len(b.prefix)) {
			return nil, foreignTrack()
		}
		if err := checkAtom(letters, e); err != nil {
			return nil, err
		}
		if e.Op == formula.OpIn && letters.Field(e.Field).Open {
			constants[e.Field] = append(constants[e.Field], e.Values...)
		}
	}
	return letters.WithConstants(constants).WithComparisons(atoms)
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
