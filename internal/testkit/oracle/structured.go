package oracle

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Structured returns a sample like people's rules over many words: small
// conditions repeated over pairs of variables, so that most variables play one
// role. Some are near misses, with one pair left out or given another condition.
// The prefix has at least two variables.
func (r Random) Structured(a Alphabet, prefix string) Sample {
	s := Sample{Text: a.Declaration, Alphabet: a, Prefix: prefix}
	for t, quantifier := range prefix {
		s.Text += fmt.Sprintf("%s x%d\n", map[rune]string{'A': "forall", 'E': "exists"}[quantifier], t+1)
	}
	g := repeater{generator: generator{Random: r, letters: a, tracks: 2}, variables: len(prefix)}
	body := pick(r, g.formula, g.formula, g.formula, g.match, g.narrowAutomaton)()
	s.Text, s.accepts = s.Text+body.text+"\n", body.atStart
	return s
}

// repeater puts what a generator makes for two tracks on more variables.
type repeater struct {
	generator
	variables int
}

var (
	variableName = regexp.MustCompile(`x[12]`)
	// Tuples and ranges name their variables by place.
	positional = regexp.MustCompile(`\([^()]*,|\.\.`)
)

func movable(draw func() statement) statement {
	for {
		if p := draw(); !positional.MatchString(p.text) {
			return p
		}
	}
}

// on reads p on two of the variables. The zip keeps its length.
func (p statement) on(pair [2]int) statement {
	text := variableName.ReplaceAllStringFunc(p.text, func(name string) string { return fmt.Sprint("x", pair[name[1]-'1']+1) })
	return statement{text, func(z zip, at int) bool {
		narrow := make(zip, len(z))
		for i, tuple := range z {
			narrow[i] = []string{tuple[pair[0]], tuple[pair[1]]}
		}
		return p.holds(narrow, at)
	}}
}

func (g repeater) pairs() (pairs [][2]int) {
	keep := pick(g.Random,
		func(u, v int) bool { return u < v },
		func(u, v int) bool { return u < v },
		func(u, v int) bool { return u != v },
		func(u, v int) bool { return u+1 == v },
		func(u, v int) bool { return u == 0 && v > 0 },
		func(u, v int) bool { return u == v })
	for u := range g.variables {
		for v := range g.variables {
			if keep(u, v) {
				pairs = append(pairs, [2]int{u, v})
			}
		}
	}
	return pairs
}

func (g repeater) join(parts ...statement) statement {
	all, texts := g.IntN(2) == 0, []string{}
	for _, p := range parts {
		texts = append(texts, "("+p.text+")")
	}
	return statement{"(" + strings.Join(texts, map[bool]string{true: " & ", false: " | "}[all]) + ")", func(z zip, at int) bool {
		return slices.ContainsFunc(parts, func(p statement) bool { return p.holds(z, at) != all }) != all
	}}
}

func (g repeater) overPairs(draw func() statement) statement {
	var parts []statement
	p, pairs := movable(draw), g.pairs()
	for _, pair := range pairs {
		parts = append(parts, p.on(pair))
	}
	switch odd := g.IntN(len(parts)); g.IntN(8) {
	case 0:
		parts[odd] = movable(draw).on(pairs[odd])
	case 1:
		parts[odd] = parts[0]
	}
	return g.join(parts...)
}

// everywhere is G over p or, as an expression, a star.
func everywhere(format string, p statement) statement {
	return statement{fmt.Sprintf(format, p.text), func(z zip, _ int) bool {
		for i := range z {
			if !p.holds(z, i) {
				return false
			}
		}
		return true
	}}
}

func (g repeater) formula() statement {
	small := func() statement { return g.temporal(g.IntN(3)) }
	p := g.overPairs(small)
	if g.IntN(2) == 0 {
		p = g.join(p, g.overPairs(small))
	}
	if g.IntN(4) == 0 {
		p = everywhere("G %s", p)
	}
	return statement{"formula " + p.text, p.holds}
}

func (g repeater) match() statement {
	return everywhere("match [%s]*", g.overPairs(func() statement { return g.temporal(0) }))
}

func (g repeater) narrowAutomaton() statement {
	p := movable(func() statement {
		text, accepts := pick(g.Random, g.automaton, g.generator.match)()
		return statement{text, func(z zip, _ int) bool { return accepts(z) }}
	})
	return p.on([2]int{g.IntN(g.variables), g.IntN(g.variables)})
}
