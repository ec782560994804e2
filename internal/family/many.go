package family

import (
	"bufio"
	"fmt"
)

// The families of this file are rules about many words, as people write them:
// one condition for each pair of the words.

func atLeastWords(name string, k int) File {
	return textFile(name, "alphabet a b\nexists %s\nformula all(u < v: F u != v)\n", variables(1, k))
}

func atMostWords(name string, k int) File {
	return textFile(name, "alphabet a b\nforall %s\nformula any(u < v: G u == v)\n", variables(0, k))
}

func distinct(k int) Problem {
	return Problem{Command: "nonempty", Files: []File{atLeastWords("spec.nfh", k)}, Yes: true, MONA: monaDistinct(k)}
}

func atLeast(k int) Problem {
	files := []File{atLeastWords("spec.nfh", k+1), atLeastWords("other.nfh", k)}
	return Problem{Command: "implies", Files: files, Yes: true, MONA: monaAtLeast(k)}
}

func atMost(k int) Problem {
	files := []File{atMostWords("spec.nfh", k), atMostWords("other.nfh", k+1)}
	return Problem{Command: "implies", Files: files, Yes: true, MONA: monaAtMost(k)}
}

// The witness is a set of k+1 words, so that is what MONA looks for.
func notAtMost(k int) Problem {
	files := []File{atMostWords("spec.nfh", k+1), atMostWords("other.nfh", k)}
	return Problem{Command: "implies", Files: files, MONA: monaDistinct(k + 1)}
}

func deterministic(name string, k int) File {
	return textFile(name, "props l o\nforall %s\nformula all(u < v: (u.o == v.o) W (u.l != v.l))\n", variables(1, k))
}

func determinism(k int) Problem {
	files := []File{deterministic("spec.nfh", k), deterministic("other.nfh", 2)}
	return Problem{Command: "equiv", Files: files, Yes: true}
}

// The canonical form has two variables. Its states are: the inputs are equal so
// far; they have differed; and, after that, one or the other word has ended.
func determinismCanonical(k int) Problem {
	return Problem{Command: "canonical", Files: []File{deterministic("spec.nfh", k)}, States: 4}
}

func atMostOutputs(name string, k int) File {
	return textFile(name, `props in out
forall %s
formula !(all(v in %s: G (v.in <-> x0.in)) & all(u < v: F !(u.out <-> v.out)))
`, variables(0, k), variables(1, k))
}

func fewerOutputs(k int) Problem {
	files := []File{atMostOutputs("spec.nfh", k+1), atMostOutputs("other.nfh", k)}
	return Problem{Command: "implies", Files: files, MONA: monaOutputs(k + 1)}
}

func allDifferent(k int) Problem {
	property := textFile("spec.nfh", "field f v1..v%d\nexists %s\nmatch [all(u < v: u.f != v.f)]\n", k, variables(1, k))
	return Problem{Command: "nonempty", Files: []File{property}, Yes: true, MONA: monaAllDifferent(k)}
}

// The letters of neighbours.
const (
	neighbourValues = 50
	neighbourProps  = 16
)

func neighbours(k int) Problem {
	property := File{Name: "spec.nfh", write: func(w *bufio.Writer) {
		fmt.Fprintf(w, "field f v1..v%d\nprops p0..p%d\n", neighbourValues, neighbourProps-1)
		fmt.Fprintf(w, "exists %s\nmatch [", variables(1, k))
		for i := 1; i < k; i++ {
			if i > 1 {
				w.WriteString("\n  & ")
			}
			fmt.Fprintf(w, "(x%d == x%d | x%[1]d.p0 & !x%[2]d.p1)", i, i+1)
		}
		w.WriteString("]+\n")
	}}
	return Problem{Command: "nonempty", Files: []File{property}, Yes: true, MONA: monaNeighbours(k)}
}
