package family

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Digraph lists the successors of each vertex.
type Digraph [][]int

func (g Digraph) add(from, to int) {
	if !slices.Contains(g[from], to) {
		g[from] = append(g[from], to)
	}
}

// wire joins vertices in a cycle, and adds so many random edges from each.
func (g Digraph) wire(vertices []int, extra int, random *rand.Rand) {
	for i, v := range vertices {
		g.add(v, vertices[(i+1)%len(vertices)])
		for range extra {
			if to := vertices[random.IntN(len(vertices))]; to != v {
				g.add(v, to)
			}
		}
		slices.Sort(g[v])
	}
}

func plantedCycle(n int, random *rand.Rand) Problem {
	g := make(Digraph, n)
	g.wire(random.Perm(n), 3, random)
	return g.Hamiltonian(true)
}

// cutVertex makes two dense halves that share one vertex, which a cycle through
// both would have to pass twice.
func cutVertex(n int, random *rand.Rand) Problem {
	g, vertices := make(Digraph, n), random.Perm(n)
	g.wire(vertices[:n/2+1], n/2, random)
	g.wire(vertices[n/2:], n/2, random)
	return g.Hamiltonian(false)
}

// Hamiltonian reduces the Hamiltonian cycle problem to membership. Word j has
// its only 1 at position j, and the variable that takes it is the j-th vertex.
func (g Digraph) Hamiltonian(yes bool) Problem {
	n := len(g)
	property := File{"spec.nfh", func(w *bufio.Writer) {
		fmt.Fprintf(w, "alphabet 0 1\nexists %s\n", variables(1, n))
		for i := 1; i <= n; i++ {
			fmt.Fprintf(w, "let at%d = x%[1]d == 1", i)
			for _, others := range [][2]int{{1, i - 1}, {i + 1, n}} {
				if others[0] <= others[1] {
					fmt.Fprintf(w, " & all(v in %s: v == 0)", variables(others[0], others[1]))
				}
			}
			w.WriteByte('\n')
		}
		w.WriteString("initial v1\naccepting v1\n")
		for from, successors := range g {
			for _, to := range successors {
				fmt.Fprintf(w, "v%d -> v%d : at%[1]d\n", from+1, to+1)
			}
		}
	}}
	words := File{"traces.words", func(w *bufio.Writer) {
		for j := range n {
			fmt.Fprintf(w, "%s1%s\n", strings.Repeat("0", j), strings.Repeat("0", n-1-j))
		}
	}}
	return Problem{Command: "member", Files: []File{property, words}, Yes: yes}
}
