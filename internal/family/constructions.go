package family

import (
	"bufio"
	"fmt"
)

// The families of this file build an automaton, by a construction or by queries.

// starvation says that one of k clients makes a request and gets no grant from then on.
// The NFA has k+1 states, and the DFA of its complement 2^k.
func starvation(k int) Problem {
	property := File{Name: "spec.nfh", write: func(w *bufio.Writer) {
		fmt.Fprintf(w, "props req grant\nexists %s\ninitial start\n", variables(1, k))
		fmt.Fprintf(w, "accepting %s\nstart -> start : true\n", joined(1, k, "waits#", " "))
		fmt.Fprintln(w, joined(1, k, "start -> waits# : x#.req & !x#.grant\nwaits# -> waits# : !x#.grant", "\n"))
	}}
	return Problem{Construction: "complement", Command: "nonempty", Files: []File{property}, Yes: true}
}

// The canonical form has the four states of determinismCanonical, over 2^(4k) tuple letters.
func learnBits(k int) Problem {
	property := textFile("spec.nfh", "props %s %s\nforall x y\nformula (%s) W !(%s)\n",
		joined(1, k, "l#", " "), joined(1, k, "o#", " "), joined(1, k, "x.o# == y.o#", " & "), joined(1, k, "x.l# == y.l#", " & "))
	return Problem{Command: "learn", Files: []File{property}, States: 4}
}

// The canonical form has a start, and then a state for each proper subset of the words
// that has ended.
func learnQuorums(k int) Problem {
	property := textFile("spec.nfh", "props in_quorum\nforall %s\nmatch [true]* [all(v: v.in_quorum)] [true]*\n", variables(1, k))
	return Problem{Command: "learn", Files: []File{property}, States: 1 << k}
}
