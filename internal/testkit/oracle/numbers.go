package oracle

import (
	"fmt"
	"math/big"
	"strings"
)

// Numbers returns an alphabet of two fields of numbers, n and m, which are open or
// list their values. These are out of order, and have one number twice and an
// empty value.
func Numbers(open bool) Alphabet {
	a := Alphabet{Declaration: "field n 2 \"\" -1 2.0 0.5\nfield m 3 0.5\n", hasParts: true, hasNumbers: true}
	if open {
		a.Declaration = "field n\nfield m\n"
	}
	for _, n := range []string{"2", `""`, `"-1"`, `"2.0"`, `"0.5"`} {
		for _, m := range []string{"3", `"0.5"`} {
			a.Letters = append(a.Letters, "{n="+n+", m="+m+"}")
		}
	}
	return a
}

// valueOf returns "#" for padding.
func valueOf(letter, field string) string {
	_, rest, found := strings.Cut(letter, field+"=")
	if !found {
		return padding
	}
	return strings.Trim(rest[:strings.IndexAny(rest, ",}")], `"`)
}

// A term is one side of a comparison. Its value is nil if it is no number.
type term struct {
	text  string
	value func(tuple []string) *big.Rat
}

func number(written string) *big.Rat {
	n, _ := new(big.Rat).SetString(written)
	return n
}

func (g generator) constant() term {
	written := pick(g.Random, "-1", "0", "0.5", "1.25", "2", "3", "1e1")
	return term{written, func([]string) *big.Rat { return number(written) }}
}

func (g generator) fieldPlus(offsets ...string) term {
	t, field, offset := g.IntN(g.tracks), pick(g.Random, "n", "n", "m"), pick(g.Random, offsets...)
	return term{fmt.Sprintf("x%d.%s%s", t+1, field, offset), func(tuple []string) *big.Rat {
		n := number(valueOf(tuple[t], field))
		if n == nil || offset == "" {
			return n
		}
		return n.Add(n, number(strings.ReplaceAll(offset, " ", "")))
	}}
}

func (g generator) comparison() condition {
	operator := pick(g.Random, "<", "<=", ">", ">=", "==", "!=")
	offsets := []string{" + 0", " + 1", " - 1.5", "+3", "-1"}
	left := g.fieldPlus(offsets...)
	if !strings.HasSuffix(operator, "=") || g.IntN(2) == 0 && operator != "==" && operator != "!=" {
		left = g.fieldPlus("")
	}
	right := pick(g.Random, g.constant(), g.fieldPlus(""), g.fieldPlus(offsets...))
	if g.IntN(2) == 0 {
		left, right = right, left
	}
	return condition{left.text + " " + operator + " " + right.text, func(tuple []string) bool {
		l, r := left.value(tuple), right.value(tuple)
		if l == nil || r == nil {
			return operator == "!="
		}
		order := l.Cmp(r)
		return map[string]bool{
			"<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0, "==": order == 0, "!=": order != 0,
		}[operator]
	}}
}

func (g generator) numericAtom() condition {
	if g.IntN(3) > 0 {
		return g.comparison()
	}
	i, j := g.IntN(g.tracks), g.IntN(g.tracks)
	x, y := fmt.Sprint("x", i+1), fmt.Sprint("x", j+1)
	return pick(g.Random,
		condition{x + " == #", func(t []string) bool { return t[i] == padding }},
		condition{x + " == " + y, func(t []string) bool { return t[i] == t[j] }},
		condition{x + ".n == 2.0", func(t []string) bool { return valueOf(t[i], "n") == "2.0" }},
		condition{x + ".n == " + y + ".n", func(t []string) bool { return valueOf(t[i], "n") == valueOf(t[j], "n") }},
		condition{x + ".n == " + y + ".m", func(t []string) bool { return valueOf(t[i], "n") == valueOf(t[j], "m") }})
}
