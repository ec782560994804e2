package nfh

import (
	"slices"

	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/internal/text"
)

// Builder makes an NFH in code. States need no declaration, and mistakes are
// reported by Build. The zero Builder is ready to use.
type Builder struct {
	Alphabet Alphabet

	prefix spec.Prefix
	graph  body.NamedGraph
}

// Forall adds a universal variable inside those already added.
func (b *Builder) Forall(name string) Track { return b.quantify(name, false) }

// Exists adds an existential variable inside those already added.
func (b *Builder) Exists(name string) Track { return b.quantify(name, true) }

func (b *Builder) quantify(name string, exists bool) Track {
	b.prefix = append(b.prefix, spec.Variable{Name: alphabet.Clean(name), Exists: exists})
	return Track{guard.Track(len(b.prefix))}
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
}

// Build returns the NFH so far. Later changes to b do not affect it.
func (b *Builder) Build() (*NFH, error) {
	letters, err := alphabet.Declare(b.Alphabet.Letters, b.Alphabet.Fields, b.Alphabet.Props)
	if err == nil {
		err = b.checkPrefix()
	}
	if err != nil {
		return nil, err
	}
	g := &body.Graph{Names: slices.Clone(b.graph.Names)}
	g.Initial, g.Accepting = slices.Clone(b.graph.Initial), slices.Clone(b.graph.Accepting)
	var guards []*guard.Expr
	for _, edges := range b.graph.Edges {
		g.Edges = append(g.Edges, slices.Clone(edges))
		for _, e := range edges {
			if guards = append(guards, e.Guard); e.Guard.Depth > spec.MaxDepth {
				return nil, text.Errorf(text.Size, "a guard is %d deep, and the limit is %d", e.Guard.Depth, spec.MaxDepth)
			}
		}
	}
	constants := map[string][]string{}
	guard.Walk(guards, func(e *guard.Expr) {
		if err == nil && e.Op >= guard.OpEnded && e.Op <= guard.OpSameLetter {
			err = b.checkAtom(letters, e, constants)
		}
	})
	if err != nil {
		return nil, err
	}
	return spec.Seal[NFH](&spec.Spec{Alphabet: letters.WithConstants(constants), Prefix: slices.Clone(b.prefix), Body: g}), nil
}

func (b *Builder) checkPrefix() error {
	if len(b.prefix) == 0 {
		return text.Errorf(text.Invalid, "an NFH needs a variable: call Forall or Exists")
	} else if len(b.prefix) > spec.MaxVariables {
		return text.Errorf(text.Size, "the prefix has %d variables, and the limit is %d", len(b.prefix), spec.MaxVariables)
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

// checkAtom also notes the constants of open fields.
func (b *Builder) checkAtom(letters *alphabet.Alphabet, e *guard.Expr, constants map[string][]string) error {
	if min(e.Track, e.Other) < 0 || int(max(e.Track, e.Other)) >= len(b.prefix) {
		return text.Errorf(text.Name, "a guard reads a Track that this Builder did not return")
	} else if e.Op != guard.OpIn && e.Op != guard.OpSame {
		return nil
	}
	i, ok := letters.Index(e.Field)
	if !ok {
		return text.Errorf(text.Name, "unknown field or proposition %s%s", text.Quote(e.Field), text.Suggest(e.Field, letters.Names()))
	}
	for _, value := range e.Values {
		if f := letters.Fields[i]; f.Open {
			constants[f.Name] = append(constants[f.Name], value)
		} else if _, ok := f.Index(value); !ok {
			return letters.UnknownValue(f, value)
		}
	}
	return nil
}
