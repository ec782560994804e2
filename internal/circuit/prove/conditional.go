package prove

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

// mostGuesses keeps the guessed equalities to a few times the size of a large circuit.
const mostGuesses = 1 << 14

// withConditionalEqualities returns c with lemmas such as "while this register is not
// marked secret, its two copies are equal". Each word with a copy is guessed equal, and equal
// under each value of each latch of control, since that says where the secrets are. The guesses
// that are inductive together are kept, as in Flanagan and Leino's Houdini: the marks may be
// equal only because the unmarked data are. The lemmas hold at the steps that meet the constraints.
func withConditionalEqualities(m *limit.Meter, c *circuit.Circuit) *circuit.Circuit {
	guessing := c.On(c.Fork(m))
	equalities := equalitiesOfCopies(guessing)
	if len(equalities) == 0 {
		return c
	}
	violations, equalityOf := mapped(equalities, circuit.Lit.Not), map[circuit.Lit]circuit.Lit{}
	conditions := control(c)
	for _, condition := range conditions[:min(len(conditions), mostGuesses/(2*len(equalities)))] {
		for _, equal := range equalities {
			for _, violation := range []circuit.Lit{guessing.And(condition, equal.Not()), guessing.And(condition.Not(), equal.Not())} {
				violations, equalityOf[violation] = append(violations, violation), equal
			}
		}
	}
	helped := guessing.On(guessing.Graph)
	helped.Lemmas = append(helped.Lemmas, wordFlows(helped)...)
	guesses := newClasses(m, helped)
	guesses.followers, guesses.onlyConstants = mapped(violations, func(l circuit.Lit) circuit.Lit { return l &^ 1 }), true
	if !guesses.prove(2 * mergeBudget(guessing)) {
		return c
	}
	for _, node := range guesses.followers {
		equal, isConditional := equalityOf[node]
		if !isConditional || guesses.leader[equal.Node()].Is(!equal.Negated()) != circuit.True {
			guessing.Lemmas = append(guessing.Lemmas, node.Is(guesses.leader[node.Node()] == circuit.True))
		}
	}
	return compacted(m, guessing)
}

// withLeastObligations returns c, except that an obligation is taken on only if some constraint
// would fail without it. It then says what has happened, such as that the last inputs were equal,
// and so can be the condition of an equality. There is a fair run exactly if c has one.
func withLeastObligations(m *limit.Meter, c *circuit.Circuit) *circuit.Circuit {
	d, needed := c.On(c.Fork(m)), map[circuit.Lit][]circuit.Lit{}
	// One that another latch remembers, as in Y X p, may be needed later, and is left alone.
	computed := slices.DeleteFunc(slices.Clone(c.Latches), c.IsRelational)
	isRemembered := c.Support(mapped(computed, func(l circuit.Latch) circuit.Lit { return l.Next })...)
	obligations := slices.DeleteFunc(slices.Clone(c.Latches), func(l circuit.Latch) bool {
		return !l.Obligation || !c.IsRelational(l) || isRemembered[c.Index(l.Next)]
	})
	isNext := make([]bool, len(c.Vars))
	for _, l := range obligations {
		isNext[c.Index(l.Next)] = true
	}
	readsNext := c.Readers(isNext)
	for _, constraint := range slices.DeleteFunc(slices.Clone(c.Constraints), func(l circuit.Lit) bool { return !readsNext[l.Node()] }) {
		m.Work(c.Nodes() / 8)
		isRead := c.Support(constraint)
		for _, l := range obligations {
			if isRead[c.Index(l.Next)] {
				needed[l.Next] = append(needed[l.Next], d.Cofactor(constraint, l.Next.Not()).Not())
			}
		}
	}
	for _, l := range obligations {
		d.Constraints = append(d.Constraints, d.Implies(l.Next, d.Or(needed[l.Next]...)))
	}
	return d
}

// control returns the latches of narrow words, one of each set of copies. Those that have no copy
// come first, and then the narrowest.
func control(c *circuit.Circuit) []circuit.Lit {
	const widestControl = 4 // a program counter or a state, rather than data
	place, width := map[circuit.Lit]int{}, map[word]int{}
	for _, class := range c.Copies() {
		for i, l := range class {
			place[l.Lit] = 1 + i
		}
	}
	for _, v := range c.Vars {
		if v.Name != "" {
			w := wordOf(c, v.Lit)
			width[w] = max(width[w], v.Bit+1)
		}
	}
	latches := slices.DeleteFunc(mapped(c.Latches, func(l circuit.Latch) circuit.Lit { return l.Lit }), func(l circuit.Lit) bool {
		return place[l] > 1 || width[wordOf(c, l)] > widestControl
	})
	slices.SortStableFunc(latches, func(a, b circuit.Lit) int {
		return cmp.Or(place[a]-place[b], width[wordOf(c, a)]-width[wordOf(c, b)])
	})
	return latches
}
