package oracle

import (
	"fmt"
)

func (g generator) automaton() (string, func(zip) bool) {
	type transition struct {
		from, to int
		guard    condition
	}
	n := 1 + g.IntN(3)
	var transitions []transition
	initial, accepting, text := make([]bool, n), make([]bool, n), "initial\naccepting\n"
	for q := range n {
		initial[q] = g.IntN(12) < 3 || q == 0 && g.IntN(20) > 0
		if initial[q] {
			text += fmt.Sprintf("initial s%d\n", q)
		}
		accepting[q] = g.IntN(2) == 0 || q == n-1 && g.IntN(4) > 0
		if accepting[q] {
			text += fmt.Sprintf("accepting s%d\n", q)
		}
		for range g.IntN(4) {
			t := transition{q, g.IntN(n), g.guard(2)}
			transitions, text = append(transitions, t), text+fmt.Sprintf("s%d -> s%d : %s\n", t.from, t.to, t.guard.text)
		}
	}
	return text, func(z zip) bool {
		current := initial
		for _, tuple := range z {
			next := make([]bool, n)
			for _, t := range transitions {
				next[t.to] = next[t.to] || current[t.from] && t.guard.holds(tuple)
			}
			current = next
		}
		for q := range current {
			if current[q] && accepting[q] {
				return true
			}
		}
		return false
	}
}

// A pattern is a regular expression.
type pattern struct {
	text    string
	matches func(zip) bool
}

func (g generator) match() (string, func(zip) bool) {
	p := g.regex(3)
	return "match " + p.text + "\n", p.matches
}

func (g generator) regex(depth int) pattern {
	if depth == 0 {
		c := g.guard(1)
		step := pattern{"[" + c.text + "]", func(z zip) bool { return len(z) == 1 && c.holds(z[0]) }}
		if g.IntN(8) > 0 {
			return step
		}
		return pick(g.Random, pattern{"eps", func(z zip) bool { return len(z) == 0 }}, pattern{"none", func(zip) bool { return false }})
	}
	a, b := g.regex(g.IntN(depth)), g.regex(g.IntN(depth))
	then := func(z zip, shortest int, rest func(zip) bool) bool {
		for cut := shortest; cut <= len(z); cut++ {
			if a.matches(z[:cut]) && rest(z[cut:]) {
				return true
			}
		}
		return false
	}
	var repeated func(z zip, least, most int) bool
	repeated = func(z zip, least, most int) bool {
		if len(z) == 0 {
			return least <= 0 || a.matches(z)
		}
		return most != 0 && then(z, 1, func(rest zip) bool { return repeated(rest, least-1, most-1) })
	}
	repeat := func(operator string, least, most int) pattern {
		return pattern{"(" + a.text + ")" + operator, func(z zip) bool { return repeated(z, least, most) }}
	}
	concatenation := pattern{a.text + " " + b.text, func(z zip) bool { return then(z, 0, b.matches) }}
	return pick(g.Random, concatenation, concatenation,
		pattern{"(" + a.text + " | " + b.text + ")", func(z zip) bool { return a.matches(z) || b.matches(z) }},
		repeat("*", 0, -1), repeat("*", 0, -1),
		pick(g.Random, repeat("+", 1, -1), repeat("?", 0, 1), repeat("{2}", 2, 2), repeat("{1,2}", 1, 2), repeat("{2,}", 2, -1)))
}
