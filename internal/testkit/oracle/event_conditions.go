package oracle

// The conditions of an EventSample: atoms, sums and quantifiers over events.

import (
	"fmt"
	"math/big"
	"slices"
	"time"
)

// condition reads the current events of some words and, in a quantifier, only those that are bound.
func (g *eventGenerator) condition(currents, bound []reference, depth int) claim {
	switch choice := g.IntN(8); {
	case depth > 0 && choice < 4:
		return g.connective(func() claim { return g.condition(currents, bound, depth-g.IntN(2)*g.IntN(2)-g.IntN(2)) })
	case depth > 0 && choice == 4:
		return g.quantified(bound, depth-1)
	}
	known := slices.Concat(currents, bound)
	draw := func(preferred int) reference {
		if g.IntN(6) == 0 {
			return g.selected(bound, depth)
		} else if g.IntN(4) == 0 {
			return pick(g.Random, known...)
		}
		return known[max(len(known)-preferred, 0)]
	}
	a, b := draw(1), draw(2)
	switch choice := g.IntN(12); {
	case choice < 2:
		value := pick(g.Random, "a", "b", "c")
		return claim{a.text + ".act == " + value, func(s *situation) bool { return a.event(s)["act"] == value }}
	case choice == 2:
		return pick(g.Random,
			claim{a.text + " == #", func(s *situation) bool { return a.event(s) == nil }},
			claim{a.text + ".who in {u, v}", func(s *situation) bool { return a.event(s) != nil && a.event(s)["who"] != "a" }},
			claim{a.text + ".act == " + b.text + ".who", func(s *situation) bool { return a.event(s)["act"] == b.event(s)["who"] }})
	case choice < 6:
		return g.sameness([]reference{a, b})
	case choice < 8 && currents == nil && a.of.text == b.of.text:
		operator := pick(g.Random, "<", "<=", ">")
		return claim{a.text + " " + operator + " " + b.text, func(s *situation) bool {
			return a.event(s) != nil && b.event(s) != nil && isOrdered(a.place(s)-b.place(s), operator)
		}}
	case choice < 10 && !g.Listed:
		return g.times(a, b)
	}
	return g.numbers(a, b, bound, depth)
}

func (g *eventGenerator) sameness(pair []reference) claim {
	a, b := pair[0], pair[1]
	if g.IntN(8) == 0 {
		return claim{a.text + " == " + b.text, func(s *situation) bool { return agree(a.event(s), b.event(s), g.Fields()...) }}
	}
	field := pick(g.Random, append(g.Fields(), "act", "who")...)
	return claim{a.text + "." + field + " == " + b.text + "." + field, func(s *situation) bool { return agree(a.event(s), b.event(s), field) }}
}

func isOrdered(sign int, operator string) bool {
	switch operator {
	case "<":
		return sign < 0
	case "<=":
		return sign <= 0
	case ">":
		return sign > 0
	case ">=":
		return sign >= 0
	}
	return (sign == 0) == (operator == "==")
}

// bind returns a new event of a word, and a way to try it at each position.
func (g *eventGenerator) bind(w word) (e reference, positions func(*situation, claim) []int) {
	g.names++
	name := fmt.Sprint("e", g.names)
	return reference{name, w, func(s *situation) int { return s.events[name] }}, func(s *situation, c claim) (satisfying []int) {
		for position := range w.events(s) {
			s.events[name] = position
			if c.holds(s) {
				satisfying = append(satisfying, position)
			}
		}
		return satisfying
	}
}

func (g *eventGenerator) quantified(bound []reference, depth int) claim {
	w, quantifier := g.word(), pick(g.Random, "all", "any")
	e, positions := g.bind(w)
	bound = append(slices.Clip(bound), e)
	over := func(w word, positions func(*situation, claim) []int, c claim) func(*situation) bool {
		return func(s *situation) bool {
			count := len(positions(s, c))
			return quantifier == "any" && count > 0 || quantifier == "all" && count == len(w.events(s))
		}
	}
	if len(bound) > 1 || g.IntN(2) == 0 {
		c := g.condition(nil, bound, depth)
		if len(bound) == 1 && depth > 0 && g.IntN(2) == 0 {
			c = g.partnered(g.condition(nil, bound, 0), g.quantified(bound, depth-1))
		}
		return claim{quantifier + "(" + e.text + " of " + w.text + ": " + c.text + ")", over(w, positions, c)}
	}
	other, link := w, pick(g.Random, " ", " < ", " of "+w.text+", ", " of "+w.text+", ")
	if len(link) > len(" < ") {
		other = g.word()
	}
	f, otherPositions := g.bind(other)
	c := g.condition(nil, append(bound, f), depth)
	inOrder := claim{holds: func(s *situation) bool {
		if link == " < " && e.place(s) >= f.place(s) {
			return quantifier == "all"
		}
		return c.holds(s)
	}}
	return claim{
		quantifier + "(" + e.text + link + f.text + " of " + other.text + ": " + c.text + ")",
		over(w, positions, claim{holds: over(other, otherPositions, inOrder)}),
	}
}

// partnered is the body of "each event that is chosen has a partner".
func (g *eventGenerator) partnered(chosen, partner claim) claim {
	return claim{"(" + chosen.text + " -> " + partner.text + ")", func(s *situation) bool { return !chosen.holds(s) || partner.holds(s) }}
}

func (g *eventGenerator) selected(bound []reference, depth int) reference {
	w, end := g.word(), pick(g.Random, "first", "last")
	e, positions := g.bind(w)
	c, text := claim{holds: func(*situation) bool { return true }}, end+"("+w.text+")"
	if depth >= 0 && len(bound) < 3 && g.IntN(2) == 0 {
		c = g.condition(nil, append(slices.Clip(bound), e), min(depth-1, 0))
		text = end + "(" + e.text + " of " + w.text + ": " + c.text + ")"
	}
	return reference{text, w, func(s *situation) int {
		switch found := positions(s, c); {
		case found == nil:
			return -1
		case end == "first":
			return found[0]
		default:
			return found[len(found)-1]
		}
	}}
}

// An amount is a side of a comparison. Its value is nil if a part has none.
type amount struct {
	text  string
	value func(*situation) *big.Rat
}

// remembered only saves time.
func remembered(read func(string) *big.Rat) func(string) *big.Rat {
	known := map[string]*big.Rat{}
	return func(written string) *big.Rat {
		if _, ok := known[written]; !ok {
			known[written] = read(written)
		}
		return known[written]
	}
}

func fixed(text string, value *big.Rat) amount {
	return amount{text, func(*situation) *big.Rat { return value }}
}

func (a amount) plus(sign string, b amount) amount {
	return amount{a.text + " " + sign + " " + b.text, func(s *situation) *big.Rat {
		left, right := a.value(s), b.value(s)
		if left == nil || right == nil {
			return nil
		} else if sign == "-" {
			return new(big.Rat).Sub(left, right)
		}
		return new(big.Rat).Add(left, right)
	}}
}

// compared takes == and != only if a side has arithmetic, since they compare text otherwise.
func (g *eventGenerator) compared(left, right amount, isSum bool) claim {
	operator := pick(g.Random, "<", "<=", ">", ">=")
	if isSum && g.IntN(3) == 0 {
		operator = pick(g.Random, "==", "==", "!=")
	}
	if g.IntN(2) == 0 {
		left, right = right, left
	}
	return claim{left.text + " " + operator + " " + right.text, func(s *situation) bool {
		l, r := left.value(s), right.value(s)
		if l == nil || r == nil {
			return operator == "!="
		}
		return isOrdered(l.Cmp(r), operator)
	}}
}

func (g *eventGenerator) numbers(a, b reference, bound []reference, depth int) claim {
	values := remembered(number)
	field := func(r reference) amount {
		return amount{r.text + ".n", func(s *situation) *big.Rat { return values(r.event(s)["n"]) }}
	}
	count := func() amount {
		w := g.word()
		e, positions := g.bind(w)
		c := g.condition(nil, append(slices.Clip(bound), e), min(depth-1, 0))
		return amount{"count(" + e.text + " of " + w.text + ": " + c.text + ")", func(s *situation) *big.Rat {
			return big.NewRat(int64(len(positions(s, c))), 1)
		}}
	}
	written, sign := pick(g.Random, "0", "1", "1", "2", "0.5"), pick(g.Random, "+", "-")
	constant := fixed(written, number(written))
	switch choice := g.IntN(8); {
	case choice == 0:
		return g.compared(field(a), constant, false)
	case choice == 1:
		return g.compared(field(a).plus(sign, field(pick(g.Random, a, b))), field(b).plus("+", constant), true)
	case choice < 5 || depth < 0 || len(bound) > 2:
		return g.compared(field(a), field(b).plus(sign, constant), true)
	case choice == 5 && g.TwoCounts:
		return g.compared(count(), count().plus(sign, constant), true)
	}
	return g.compared(count(), pick(g.Random, constant, field(a)), true)
}

func (g *eventGenerator) times(a, b reference) claim {
	seconds := remembered(func(written string) *big.Rat {
		at, err := time.Parse(time.RFC3339, written)
		if err != nil {
			return nil
		}
		return big.NewRat(at.Unix(), 1)
	})
	field := func(r reference) amount {
		return amount{r.text + ".t", func(s *situation) *big.Rat { return seconds(r.event(s)["t"]) }}
	}
	duration := pick(g.Random, fixed("1d", big.NewRat(86400, 1)), fixed("720m", big.NewRat(43200, 1)), fixed("20ms", big.NewRat(1, 50)))
	switch g.IntN(5) {
	case 0:
		return g.compared(field(a), fixed(`"2024-03-01"`, big.NewRat(firstDay.AddDate(0, 0, 2).Unix(), 1)), false)
	case 1:
		return g.compared(field(a), field(b), false)
	case 2:
		return g.compared(field(a).plus("-", field(b)), duration, true)
	}
	return g.compared(field(a), field(b).plus(pick(g.Random, "+", "-"), duration), true)
}
