package family

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// Domino has a nonempty string over a and b on each side.
type Domino struct{ Top, Bottom string }

// mostDominoLetters bounds both sides together: a state remembers that many letters.
const mostDominoLetters = 8

func fromDominoes(written []string) (Problem, error) {
	var dominoes []Domino
	for _, w := range written {
		top, bottom, _ := strings.Cut(w, "/")
		if top == "" || bottom == "" || strings.Trim(top+bottom, "ab") != "" || len(top+bottom) > mostDominoLetters {
			return Problem{}, text.Errorf(text.Syntax, "a domino is two strings over a and b, of at most %d letters together, as in ab/b; not %s",
				mostDominoLetters, text.Quote(w))
		}
		dominoes = append(dominoes, Domino{top, bottom})
	}
	const longestTried = 12
	return PCP(dominoes, Match(dominoes, longestTried)), nil
}

// plantedMatch cuts one random string in two ways.
func plantedMatch(n int, random *rand.Rand) Problem {
	letters := make([]byte, n+n/2)
	for i := range letters {
		letters[i] = "ab"[random.IntN(2)]
	}
	dominoes, top, bottom := make([]Domino, n), string(letters), string(letters)
	topOrder, bottomOrder := random.Perm(n), random.Perm(n)
	cut := func(s string, rank int) (piece, rest string) {
		if rank < n/2 {
			return s[:2], s[2:]
		}
		return s[:1], s[1:]
	}
	for i := range dominoes {
		dominoes[i].Top, top = cut(top, topOrder[i])
		dominoes[i].Bottom, bottom = cut(bottom, bottomOrder[i])
	}
	return PCP(dominoes, dominoes)
}

// Match returns a shortest row of at most longest dominoes whose sides are
// equal, or nil.
func Match(dominoes []Domino, longest int) []Domino {
	type attempt struct {
		row      []Domino
		overhang Domino
	}
	const mostOverhangs = 1 << 18
	seen := map[Domino]bool{}
	for queue := []attempt{{}}; len(queue) > 0 && len(queue[0].row) < longest && len(seen) < mostOverhangs; queue = queue[1:] {
		for _, d := range dominoes {
			top, bottom := queue[0].overhang.Top+d.Top, queue[0].overhang.Bottom+d.Bottom
			n, row := min(len(top), len(bottom)), append(slices.Clip(queue[0].row), d)
			if overhang := (Domino{top[n:], bottom[n:]}); top == bottom {
				return row
			} else if top[:n] == bottom[:n] && !seen[overhang] {
				seen[overhang], queue = true, append(queue, attempt{row, overhang})
			}
		}
	}
	return nil
}

// marked joins a row, with a capital where each domino starts.
func marked(row []Domino) (d Domino) {
	for _, piece := range row {
		d.Top += strings.ToUpper(piece.Top[:1]) + piece.Top[1:]
		d.Bottom += strings.ToUpper(piece.Bottom[:1]) + piece.Bottom[1:]
	}
	return d
}

// Suffixes returns the hyperword for a row: the row without its first i
// dominoes, for every i.
func Suffixes(row []Domino) File {
	return File{"traces.words", func(w *bufio.Writer) {
		for i := range row {
			d := marked(row[i:])
			n := max(len(d.Top), len(d.Bottom))
			top, bottom := d.Top+strings.Repeat("_", n), d.Bottom+strings.Repeat("_", n)
			for j := range n {
				fmt.Fprintf(w, "{top=%c, bottom=%c} ", top[j], bottom[j])
			}
			w.WriteByte('\n')
		}
		w.WriteString("eps\n")
	}}
}

// PCP reduces Post's correspondence problem to ∀∃∃ nonemptiness: every word x is
// empty or a domino in front of a word y, and some z has equal sides. With a
// match the problem is the membership of its suffixes; without, its answer is open.
func PCP(dominoes, match []Domino) Problem {
	property := File{"spec.nfh", func(w *bufio.Writer) {
		w.WriteString(`field top a b A B "_"
field bottom a b A B "_"
forall x
exists y z
let equal = z.top in {a, A} & z.bottom in {a, A} | z.top in {b, B} & z.bottom in {b, B}
let matched = equal | z == #
initial start
start -> empty : x == # & equal
empty -> empty : x == # & matched
accepting empty
`)
		is := func(variable string, top, bottom byte) string {
			shows := fmt.Sprintf("%s.top == %c & %[1]s.bottom == %[3]c", variable, top, bottom)
			return strings.ReplaceAll(shows, "== _", `in {"_", #}`)
		}
		// A state is what x has yet to show on each side, having shown y so far.
		var pending []Domino
		seen := map[Domino]bool{}
		expand := func(from string, owed Domino, third string) {
			for _, top := range continuations(owed.Top) {
				for _, bottom := range continuations(owed.Bottom) {
					next := Domino{owed.Top[1:] + string(top), owed.Bottom[1:] + string(bottom)}
					if !seen[next] {
						seen[next], pending = true, append(pending, next)
					}
					fmt.Fprintf(w, "%s -> %s0%s : %s & %s & %s\n", from, next.Top, next.Bottom, is("x", owed.Top[0], owed.Bottom[0]), is("y", top, bottom), third)
				}
			}
		}
		for _, d := range dominoes {
			expand("start", marked([]Domino{d}), "equal")
		}
		for ; len(pending) > 0; pending = pending[1:] {
			name := pending[0].Top + "0" + pending[0].Bottom
			expand(name, pending[0], "matched")
			if strings.Trim(name, "_") == "0" {
				fmt.Fprintf(w, "accepting %s\n", name)
			}
		}
	}}
	if match == nil {
		return Problem{Command: "nonempty", Files: []File{property}, Open: true}
	}
	return Problem{Command: "member", Files: []File{property, Suffixes(match)}, Yes: true}
}

func continuations(side string) []byte {
	if strings.HasSuffix(side, "_") {
		return []byte("_")
	}
	return []byte("abAB_")
}
