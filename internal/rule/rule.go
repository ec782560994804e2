// Package rule is the inside of an nfh.NFH, for the packages of this module.
package rule

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// Input limits. Each is refused before the work that it would cause.
const (
	// MaxVariables keeps the all-padding test, which every state has, small.
	MaxVariables = 4096
	// MaxNesting bounds the recursion of parsers.
	MaxNesting = 1000
	// MaxDepth bounds the recursion over a guard that names others.
	MaxDepth = 1_000_000
	// MaxNodes bounds what a few bytes of {n}, ranges, all and any expand to.
	MaxNodes = 10_000_000
)

// Rule is an NFH. It is immutable.
type Rule struct {
	Alphabet *alphabet.Alphabet
	Prefix   Prefix
	// WordAutomaton means that the file had no prefix. Prefix is then forall x.
	WordAutomaton bool
	Body          body.Body
	// KeepsFormula means that it is printed as it is, since its automaton would be large.
	KeepsFormula bool
	// Events is nil unless the rule goes beyond a zip of its variables.
	Events *Events
	// Implications and Conjuncts are parts of the body as a file has it.
	Implications []Implication
	Conjuncts    []Conjunct
	// Notes are the doubts of the reader that made it.
	Notes []text.Note
	// IsHyperLTL means that it was read in a format that other tools take for infinite words.
	IsHyperLTL bool
	// BareNames are the propositions that a HyperLTL file writes without quotes.
	BareNames []string
	// Reread is set for a formula whose atoms are expressions of SMV. It reads the
	// formula again for models, since only they say which names are words or arrays.
	Reread func(Shapes) (*Rule, error)
}

// Shapes says what a term is in the model of a track.
type Shapes func(track formula.Track, term string) Shape

// Shape is zero for a term that is neither a word nor an array.
type Shape struct {
	Width  int
	Signed bool
	// Elements are the indexes of an array, such as "[0][1]".
	Elements []string
}

// WordAutomaton returns the NFH that a one-track body without a prefix stands for.
func WordAutomaton(letters *alphabet.Alphabet, b body.Body) *Rule {
	return &Rule{Alphabet: letters, Prefix: Prefix{{Name: "x"}}, WordAutomaton: true, Body: b}
}

// WithBody returns s over another body.
func (s *Rule) WithBody(b body.Body) *Rule {
	changed := *s
	changed.KeepsFormula = false
	changed.Body, changed.Reread, changed.Implications, changed.Conjuncts = b, nil, nil, nil
	return &changed
}

// OwnLetters holds when the track of a model has padding or a letter of the
// model's own alphabet. In a larger alphabet its guards mean no more than that.
func (s *Rule) OwnLetters() *formula.Expr {
	var inFields []*formula.Expr
	for _, f := range s.Alphabet.Fields {
		if !f.Prop {
			inFields = append(inFields, formula.In(0, f.Name, f.Values...))
		}
	}
	return formula.Or(formula.Ended(0), formula.And(inFields...))
}

// RequireModel returns an error unless s can be the model of a check.
func (s *Rule) RequireModel() error {
	if len(s.Prefix) != 1 || s.Prefix[0].Exists {
		return text.Errorf(text.Invalid, "the model must be a word automaton, which has no prefix; this one has %s", s.Prefix)
	}
	if s.Has(Views) {
		return s.PlaceOf(Views).Errorf(text.Invalid, "a model cannot have a view; only the rule, which comes first, can")
	}
	return nil
}

// EmptyModel is the error for a model that accepts no word.
func EmptyModel() error {
	return text.Errorf(text.Invalid, "the model accepts no word, and the empty set is no hyperword")
}

// Sealed is all that an nfh.NFH has, as an unexported embedded field. Only this
// package can see inside it, so the representation is no part of the public API.
type Sealed struct{ spec *Rule }

func (s *Sealed) sealed() *Sealed { return s }

// Handle is *nfh.NFH, which this package cannot import.
type Handle[T any] interface {
	*T
	sealed() *Sealed
}

// Seal returns s as an nfh.NFH.
func Seal[T any, P Handle[T]](s *Rule) P {
	a := P(new(T))
	a.sealed().spec = s
	return a
}

// Open returns the inside of an nfh.NFH.
func Open[T any, P Handle[T]](a P) (*Rule, error) {
	if a == nil || a.sealed().spec == nil {
		return nil, text.Errorf(text.Invalid, "the NFH is nil or was never built")
	}
	return a.sealed().spec, nil
}

// MustOpen is Open inside a metered call, which it stops on an error, and on a
// construct that the caller does not take.
func MustOpen[T any, P Handle[T]](m *limit.Meter, a P, taken ...Construct) *Rule {
	s, err := Open(a)
	m.Fail(err)
	s.Require(m, taken...)
	return s
}

// SharedAlphabet returns the listed alphabet over which operands are combined.
func SharedAlphabet(m *limit.Meter, operands ...*Rule) *alphabet.Alphabet {
	for _, s := range operands {
		m.Fail(s.Alphabet.RequireListed())
	}
	return joinedAlphabet(m, operands)
}

func joinedAlphabet(m *limit.Meter, operands []*Rule) *alphabet.Alphabet {
	shared := operands[0].Alphabet
	for _, s := range operands[1:] {
		var err error
		shared, err = alphabet.Join(shared, s.Alphabet)
		m.Fail(err)
	}
	return alphabet.New(shared.Fields...) // a result declares its letters
}

// RequireAlternationFree stops a construction that is defined for one quantifier.
func (s *Rule) RequireAlternationFree(m *limit.Meter, construction string) {
	if !s.Prefix.AlternationFree() {
		m.Fail(text.Errorf(text.Invalid, "%s needs a prefix that is all forall or all exists; this one is %s", construction, s.Prefix.Fragment()))
	}
}

// Interleaved is Interleave for whole operands, within the limit on variables.
func Interleaved(m *limit.Meter, operands []*Rule) (Prefix, [][]formula.Track) {
	prefixes := make([]Prefix, len(operands))
	for i, s := range operands {
		prefixes[i] = s.Prefix
	}
	prefix, tracks := Interleave(prefixes...)
	if len(prefix) > MaxVariables {
		m.Fail(text.Errorf(text.Size, "the result has %d variables, and the limit is %d", len(prefix), MaxVariables))
	}
	return prefix, tracks
}

// Bodies returns the body of each operand.
func Bodies(operands []*Rule) []body.Body {
	bodies := make([]body.Body, len(operands))
	for i, s := range operands {
		bodies[i] = s.Body
	}
	return bodies
}

// Resolved returns s with a regular body turned into its graph, for a caller
// that is going to read it more than once.
func (s *Rule) Resolved(m *limit.Meter) *Rule {
	if regular, ok := s.Body.(body.Regular); ok {
		if _, stated := regular.(*body.Graph); !stated {
			resolved := *s
			resolved.Body = body.Derived{From: regular.Graph(m)}
			return &resolved
		}
	}
	return s
}
