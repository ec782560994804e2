package prove

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

// mostGuesses keeps the guessed equalities to a few times the size of a large circuit.
const mostGuesses = 1 << 14

// withConditionalEqualities returns c with lemmas such as "while this register is not
// marked secret, its two copies are equal". Each word with a copy is guessed equal under
// each value of each latch that has none, since control that all copies share says where
// the secrets are. The guesses that are inductive together are kept, as in Flanagan and
// Leino's Houdini. The lemmas hold at the steps that meet the constraints.
func withConditionalEqualities(m *limit.Meter, c *circuit.Circuit) *circuit.Circuit {
	guessing := c.On(c.Fork(m))
	equalities := equalitiesOfCopies(guessing)
	if len(equalities) == 0 {
		return c
	}
	var violations []circuit.Lit
	conditions := sharedControl(c)
	for _, condition := range conditions[:min(len(conditions), mostGuesses/(2*len(equalities)))] {
		for _, equal := range equalities {
			violations = append(violations, guessing.And(condition, equal.Not()), guessing.And(condition.Not(), equal.Not()))
		}
	}
	guesses := newClasses(m, guessing)
	guesses.followers, guesses.onlyConstants = violations, true
	if len(violations) == 0 || !guesses.prove(mergeBudget(guessing)) {
		return c
	}
	for _, violation := range guesses.followers {
		guessing.Lemmas = append(guessing.Lemmas, violation.Is(guesses.leader[violation.Node()] == circuit.True))
	}
	return compacted(m, guessing)
}

// sharedControl returns the latches without a copy that belong to narrow words, the narrowest first.
func sharedControl(c *circuit.Circuit) []circuit.Lit {
	const widestControl = 4 // a program counter or a state, rather than data
	isCopied, width := make([]bool, len(c.Vars)), map[word]int{}
	for _, l := range slices.Concat(c.Copies()...) {
		isCopied[c.Index(l.Lit)] = true
	}
	for _, v := range c.Vars {
		if v.Name != "" {
			w := wordOf(c, v.Lit)
			width[w] = max(width[w], v.Bit+1)
		}
	}
	control := slices.DeleteFunc(mapped(c.Latches, func(l circuit.Latch) circuit.Lit { return l.Lit }), func(l circuit.Lit) bool {
		return isCopied[c.Index(l)] || width[wordOf(c, l)] > widestControl
	})
	slices.SortStableFunc(control, func(a, b circuit.Lit) int { return width[wordOf(c, a)] - width[wordOf(c, b)] })
	return control
}
