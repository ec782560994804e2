package decide

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// untilLastExists drops the trailing universal variables, which a solver binds
// by itself.
func untilLastExists(prefix spec.Prefix) spec.Prefix {
	return prefix[:strings.LastIndexByte(prefix.String(), 'E')+1]
}

// skolemize returns a grounding that any model can be made to satisfy, so that
// if it has no solution there is no model.
//
// A model has words for the leading exists variables, and at least one word.
// Whichever of its words the forall variables take, it has partners for the
// exists variables after them. Each round gives those partners tracks, for all
// the tracks that the earlier rounds made. For ∃*∀* one round is exact.
func (p *problem) skolemize(rounds int) grounding {
	var g grounding
	var choices table.Lists[guard.Track] // a conjunct and its tracks so far, numbered as the next track
	spare := 0
	partner := func(conjunct int, bound []guard.Track) guard.Track {
		p.meter.Work(len(bound))
		id, _ := choices.Intern(append([]guard.Track{guard.Track(conjunct)}, bound...))
		return guard.Track(int(id) + spare)
	}
	for i, c := range p.conjuncts {
		var bound []guard.Track
		for range c.prefix().Leading(true) {
			bound = append(bound, partner(i, bound))
		}
	}
	if choices.Len() == 0 {
		spare = 1
	}
	for range rounds {
		known := guard.Track(choices.Len() + spare)
		g.instances = nil
		for i, c := range p.conjuncts {
			prefix := untilLastExists(c.prefix())
			var bind func(bound []guard.Track)
			bind = func(bound []guard.Track) {
				switch {
				case len(bound) == len(prefix):
					p.meter.Work(instanceCost)
					g.instances = append(g.instances, instance{i, slices.Clone(bound)})
				case prefix[len(bound)].Exists:
					bind(append(bound, partner(i, bound)))
				default:
					for t := range known {
						bind(append(bound, t))
					}
				}
			}
			bind(nil)
		}
	}
	g.tracks = choices.Len() + spare
	return g
}

// instanceCost is charged in advance, so that a budget stops a round with far
// too many instances before it takes their memory.
const instanceCost = 10_000

// align returns a grounding that any model of two conjuncts can be made to
// satisfy. It goes through both prefixes together: a forall variable may take
// the word that the other conjunct has just chosen. With equal prefixes, this
// is inclusion of the underlying languages.
func (p *problem) align() grounding {
	g := grounding{instances: []instance{{conjunct: 0}, {conjunct: 1}}}
	rest := [2]spec.Prefix{p.conjuncts[0].prefix(), p.conjuncts[1].prefix()}
	for ; len(untilLastExists(rest[0]))+len(untilLastExists(rest[1])) > 0; g.tracks++ {
		p.meter.Work(len(rest[0]) + len(rest[1]))
		chosen := false
		for i, prefix := range rest {
			if len(prefix) > 0 && !(chosen && prefix[0].Exists) {
				chosen, rest[i] = chosen || prefix[0].Exists, prefix[1:]
				g.instances[i].bound = append(g.instances[i].bound, guard.Track(g.tracks))
			}
		}
	}
	return g
}

// withPartnersAnywhere adds what each alternating conjunct implies: whichever
// words its forall variables take, they have partners somewhere, if not in the
// model itself. That is a forall conjunct, which a solver decides.
func (p *problem) withPartnersAnywhere() *problem {
	allWords := spec.WordAutomaton(p.letters, body.Formula{Expr: guard.True}).Resolved(p.meter)
	extended := *p
	extended.conjuncts = slices.Clone(p.conjuncts)
	for _, c := range p.conjuncts {
		if c.prefix().ExistsForall() {
			continue
		}
		var prefix spec.Prefix
		tracks := make([]guard.Track, len(c.Prefix))
		for _, exists := range []bool{false, true} {
			for i, v := range c.prefix() {
				if v.Exists == exists {
					tracks[i], prefix = guard.Track(len(prefix)), append(prefix, v)
				}
			}
		}
		universal := prefix[:prefix.Leading(false)]
		space := symbolic.NewSpace(p.meter, p.layout(len(prefix)))
		e := elimination{p.meter, space, allWords, space.Instance(c.Body, tracks), c.negated}
		e.eliminate(prefix, len(universal))
		extended.conjuncts = append(extended.conjuncts, conjunct{Spec: &spec.Spec{Alphabet: p.letters, Prefix: universal, Body: phrase.Graph(space, e.automaton)}})
	}
	return &extended
}

// withShortestWord adds what holds in every hyperword: one of its words is no
// longer than any other. That refutes descents such as "every word has a
// shorter partner".
func (p *problem) withShortestWord() *problem {
	noLonger := &body.Regex{Op: body.Step, Guard: guard.Implies(guard.Ended(1), guard.Ended(0))}
	extended := *p
	extended.conjuncts = append(slices.Clone(p.conjuncts), conjunct{Spec: &spec.Spec{
		Alphabet: p.letters,
		Prefix:   spec.Prefix{{Name: "shortest", Exists: true}, {Name: "other"}},
		Body:     &body.Regex{Op: body.Repeat, Args: []*body.Regex{noLonger}, Max: body.Unbounded},
	}})
	return &extended
}
