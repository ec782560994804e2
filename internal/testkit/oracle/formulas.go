package oracle

import "slices"

// A statement is a formula, which is read at a position of a zip.
type statement struct {
	text  string
	holds reading
}

type reading func(z zip, at int) bool

func (s statement) atStart(z zip) bool { return s.holds(z, 0) }

func (g generator) formula() (string, func(zip) bool) {
	s := g.temporal(3)
	return "formula " + s.text + "\n", s.atStart
}

func not(a reading) reading { return func(z zip, at int) bool { return !a(z, at) } }

// shifted needs a position one step away, and a there.
func shifted(step int, a reading) reading {
	return func(z zip, at int) bool { return 0 <= at+step && at+step < len(z) && a(z, at+step) }
}

// readUntil is until for the step 1, and since for -1.
func readUntil(step int, hold, goal reading) reading {
	return func(z zip, at int) bool {
		for ; 0 <= at && at < len(z); at += step {
			if goal(z, at) || !hold(z, at) {
				return goal(z, at)
			}
		}
		return false
	}
}

func (g generator) temporal(depth int) statement {
	if depth == 0 {
		c := g.guard(1)
		return statement{c.text, func(z zip, at int) bool {
			if len(z) == 0 {
				return c.holds(slices.Repeat([]string{padding}, g.tracks))
			}
			return c.holds(z[at])
		}}
	}
	left, right := g.temporal(g.IntN(depth)), g.temporal(g.IntN(depth))
	a, b := left.holds, right.holds
	always := func(zip, int) bool { return true }
	globally := not(readUntil(1, always, not(a)))
	unary := func(operator string, f reading) statement { return statement{operator + " " + left.text, f} }
	binary := func(operator string, f reading) statement {
		return statement{"(" + left.text + " " + operator + " " + right.text + ")", f}
	}
	past := pick(g.Random,
		unary("Y", shifted(-1, a)), unary("Z", not(shifted(-1, not(a)))),
		unary("O", readUntil(-1, always, a)), unary("H", not(readUntil(-1, always, not(a)))),
		binary("S", readUntil(-1, a, b)), binary("T", not(readUntil(-1, not(a), not(b)))))
	if depth == 1 && g.IntN(3) == 0 { // the past is idle unless a future operator stands above it
		return past
	}
	return pick(g.Random, past,
		unary("!", not(a)), unary("G", globally), unary("F", readUntil(1, always, a)),
		unary("X", shifted(1, a)), unary("WX", not(shifted(1, not(a)))),
		binary("U", readUntil(1, a, b)), binary("R", not(readUntil(1, not(a), not(b)))),
		binary("W", func(z zip, at int) bool { return readUntil(1, a, b)(z, at) || globally(z, at) }),
		binary("&", func(z zip, at int) bool { return a(z, at) && b(z, at) }),
		binary("|", func(z zip, at int) bool { return a(z, at) || b(z, at) }),
		binary("<->", func(z zip, at int) bool { return a(z, at) == b(z, at) }))
}
