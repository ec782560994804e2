package family

import (
	"bufio"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"strings"
)

// Corridor asks for rows of Width tiles that start with First and end with Last.
// Beside[s][t] lets t stand right of s, and Above[s][t] lets it stand over s.
type Corridor struct {
	Width, First, Last int
	Beside, Above      [][]bool
}

// tiling has two kinds of tile that never touch. It plants a tiling of the
// first kind, and otherwise asks for a last tile of the second.
func tiling(planted bool, reduce func(Corridor, bool) Problem) func(int, *rand.Rand) Problem {
	return func(n int, random *rand.Rand) Problem {
		const (
			perKind = 4 // tiles that the planted grid draws from, and as many that it never uses
			rows    = 3 // of that grid
		)
		relation := func() [][]bool {
			related := make([][]bool, 2*perKind)
			for s := range related {
				related[s] = make([]bool, 2*perKind)
				related[s][s/perKind*perKind+random.IntN(perKind)] = true
			}
			return related
		}
		c, grid := Corridor{Width: n, Beside: relation(), Above: relation()}, make([]int, rows*n)
		for i := range grid {
			grid[i] = random.IntN(perKind)
			if i%n > 0 {
				c.Beside[grid[i-1]][grid[i]] = true
			}
			if i >= n {
				c.Above[grid[i-n]][grid[i]] = true
			}
		}
		c.First, c.Last = grid[0], grid[len(grid)-1]
		if !planted {
			c.Last += perKind
		}
		return reduce(c, planted)
	}
}

// Binary reduces c to ∃∀ nonemptiness. The forall variables take a word of
// zeros or of ones, and so spell the column to be checked vertically.
func (c Corridor) Binary(yes bool) Problem {
	width := max(bits.Len(uint(c.Width-1)), 1)
	choices := make([]string, c.Width)
	for column := range choices {
		digits := make([]string, width)
		for i := range digits {
			digits[i] = fmt.Sprintf("x%d == %d", i+1, column>>i&1)
		}
		choices[column] = strings.Join(digits, " & ")
	}
	return c.problem(yes, "exists w zeros ones\nforall "+variables(1, width), "zeros == 0 & ones == 1", choices)
}

// Unary is Binary with a constant word for each column, and one forall variable.
func (c Corridor) Unary(yes bool) Problem {
	return c.problem(yes, "exists w "+joined(1, c.Width, "y#", " ")+"\nforall z",
		joined(1, c.Width, "y# == c#", " & "), strings.Split(joined(1, c.Width, "z == c#", "\n"), "\n"))
}

// A place is a state before the tile of some column. Tiles are -1 where there is none.
type place struct{ column, left, watched, below int }

func (p place) String() string {
	return fmt.Sprintf("s%d_%d_%d_%d", p.column+1, p.left+1, p.watched+1, p.below+1)
}

// problem reads the tiling on w, as c1 t c2 t … end. It checks every row
// horizontally, and vertically the column that the first letters choose.
func (c Corridor) problem(yes bool, prefix, constants string, choices []string) Problem {
	return Problem{Command: "nonempty", Yes: yes, Files: []File{{"spec.nfh", func(w *bufio.Writer) {
		fmt.Fprintf(w, "alphabet 0 1 end %s %s\n%s\nlet constants = %s\ninitial start\naccepting done\n",
			joined(1, c.Width, "c#", " "), joined(1, len(c.Beside), "t#", " "), prefix, constants)
		var pending []place
		seen := map[place]bool{}
		reach := func(p place) place {
			if !seen[p] {
				seen[p], pending = true, append(pending, p)
			}
			return p
		}
		const first = -2 // in place of the left tile
		for watched, choice := range append([]string{"!(" + strings.Join(choices, " | ") + ")"}, choices...) {
			fmt.Fprintf(w, "start -> %v : constants & w == c1 & %s\n", reach(place{0, first, watched - 1, -1}), choice)
		}
		for ; len(pending) > 0; pending = pending[1:] {
			p := pending[0]
			for t := range c.Beside {
				if p.left == first && t != c.First || p.left >= 0 && !c.Beside[p.left][t] ||
					p.column == p.watched && p.below >= 0 && !c.Above[p.below][t] {
					continue
				}
				next := place{(p.column + 1) % c.Width, t, p.watched, p.below}
				if p.column == p.watched {
					next.below = t
				}
				if next.column == 0 {
					next.left = -1
				}
				fmt.Fprintf(w, "%v -> to_%v : constants & w == t%d\n", p, reach(next), t+1)
				if next.column == 0 && t == c.Last {
					fmt.Fprintf(w, "%v -> last : constants & w == t%d\n", p, t+1)
				}
			}
			if p.left != first {
				fmt.Fprintf(w, "to_%v -> %[1]v : constants & w == c%d\n", p, p.column+1)
			}
		}
		w.WriteString("last -> done : constants & w == end\n")
	}}}}
}
