package oracle

import (
	"fmt"
	"slices"
	"strings"
)

type generator struct {
	Random
	letters Alphabet
	tracks  int
}

type condition struct {
	text  string
	holds func(tuple []string) bool
}

// guard may hold on any tuple, the all-padding one too.
func (g generator) guard(depth int) condition {
	if depth == 0 || g.IntN(3) == 0 {
		return g.atom()
	}
	a, b, c := g.guard(depth-1), g.guard(depth-1), g.guard(depth-1)
	binary := func(operator string, f func(x, y bool) bool) condition {
		return condition{"(" + a.text + operator + b.text + ")", func(t []string) bool { return f(a.holds(t), b.holds(t)) }}
	}
	return pick(g.Random,
		condition{"!" + a.text, func(t []string) bool { return !a.holds(t) }},
		binary(" & ", func(x, y bool) bool { return x && y }),
		binary(" | ", func(x, y bool) bool { return x || y }),
		binary(" | ", func(x, y bool) bool { return x || y }),
		binary(" -> ", func(x, y bool) bool { return !x || y }),
		binary(" <-> ", func(x, y bool) bool { return x == y }),
		condition{"(" + a.text + " ? " + b.text + " : " + c.text + ")", func(t []string) bool {
			return a.holds(t) && b.holds(t) || !a.holds(t) && c.holds(t)
		}})
}

func (g generator) atom() condition {
	if g.letters.hasNumbers {
		return g.numericAtom()
	}
	i, j := g.IntN(g.tracks), g.IntN(g.tracks)
	x, y := fmt.Sprint("x", i+1), fmt.Sprint("x", j+1)
	letter, other := pick(g.Random, g.letters.Letters...), pick(g.Random, padding, g.letters.Letters[0])
	everyVariable := fmt.Sprintf("x1..x%d", g.tracks)
	atoms := []condition{
		{"true", func([]string) bool { return true }},
		{x + " == #", func(t []string) bool { return t[i] == padding }},
		{x + " != #", func(t []string) bool { return t[i] != padding }},
		{x + " == " + y, func(t []string) bool { return t[i] == t[j] }},
		{x + " != " + y, func(t []string) bool { return t[i] != t[j] }},
		{x + " == " + letter, func(t []string) bool { return t[i] == letter }},
		{x + " != " + letter, func(t []string) bool { return t[i] != letter }},
		{x + " in {" + letter + ", " + other + "}", func(t []string) bool { return t[i] == letter || t[i] == other }},
		{"any(v in " + everyVariable + ": v == " + letter + ")", func(t []string) bool { return slices.Contains(t, letter) }},
		{"all(v in " + everyVariable + ": v != " + other + ")", func(t []string) bool { return !slices.Contains(t, other) }},
	}
	if g.tracks > 1 {
		atoms = append(atoms, g.tuple(), g.tuple())
	}
	if g.letters.hasParts {
		f := func(l string) string { return strings.Trim(l, "{f=, p}") }
		p := func(l string) bool { return strings.HasSuffix(l, "p}") }
		atoms = append(atoms[:6],
			condition{x + ".p", func(t []string) bool { return p(t[i]) }},
			condition{x + ".f == w", func(t []string) bool { return f(t[i]) == "w" }},
			condition{x + ".f != u", func(t []string) bool { return f(t[i]) != "u" }},
			condition{x + ".f in {u, w}", func(t []string) bool { return f(t[i]) == "u" || f(t[i]) == "w" }},
			condition{x + ".f == " + y + ".f", func(t []string) bool { return f(t[i]) == f(t[j]) }},
			condition{x + ".p == " + y + ".p", func(t []string) bool { return p(t[i]) == p(t[j]) && (t[i] == padding) == (t[j] == padding) }})
	}
	return pick(g.Random, atoms...)
}

func (g generator) tuple() condition {
	cells, allowed := make([]string, g.tracks), make([][]string, g.tracks)
	for t := range cells {
		all := g.letters.Letters
		letter := pick(g.Random, all...)
		others := slices.DeleteFunc(slices.Clone(all), func(l string) bool { return l == letter })
		cells[t] = pick(g.Random, letter, letter, padding, "_", ".", "!"+letter, "{"+letter+", #}", "!{"+letter+"}")
		allowed[t] = map[string][]string{
			letter: {letter}, padding: {padding}, "_": append([]string{padding}, all...), ".": all,
			"!" + letter: others, "{" + letter + ", #}": {letter, padding}, "!{" + letter + "}": others,
		}[cells[t]]
	}
	return condition{"(" + strings.Join(cells, ", ") + ")", func(tuple []string) bool {
		for t, letter := range tuple {
			if !slices.Contains(allowed[t], letter) {
				return false
			}
		}
		return true
	}}
}
