package family

import (
	"bufio"
	"fmt"
	"strings"
)

func agreeing(name string, k int) File {
	return textFile(name, "alphabet a b\nforall %s\nmatch [all(v in %[1]s: v == a) | all(v in %[1]s: v != a)]*\n", variables(1, k))
}

func agree(k int) Problem {
	p := Problem{Command: "equiv", Files: []File{agreeing("spec.nfh", k), agreeing("other.nfh", 2)}}
	if k > 1 { // one word always agrees with itself
		p.Yes, p.MONA = true, monaAgree(k)
	}
	return p
}

func revive(k int) Problem {
	return Problem{Command: "nonempty", MONA: monaRevive(k), Files: []File{textFile("spec.nfh",
		"alphabet a b\nexists %s\nmatch [true]* [any(v in %[1]s: v == #)] [true]* [all(v in %[1]s: v != #)] [true]*\n", variables(1, k))}}
}

func stairs(k int) Problem {
	return Problem{Command: "nonempty", Yes: true, MONA: monaStairs(k), Files: []File{{"spec.nfh", func(w *bufio.Writer) {
		fmt.Fprintf(w, "alphabet a b\nexists %s\ninitial s0\naccepting s%d\n", variables(1, k), k)
		for i := 1; i <= k; i++ {
			fmt.Fprintf(w, "s%d -> s%d : all(v in x%d..x%d: v != #)", i-1, i, i, k)
			if i > 1 {
				fmt.Fprintf(w, " & all(v in x1..x%d: v == #)", i-1)
			}
			w.WriteByte('\n')
		}
	}}}}
}

func spread(k int) Problem {
	return Problem{Command: "complete", States: 2, Files: []File{textFile("spec.nfh",
		"alphabet a b\nexists %s\nmatch [true]* [x1 == a & x2 == b] [true]*\n", variables(1, k))}}
}

func parity(k int) Problem {
	return Problem{Command: "complete", States: 1 << k, MONA: monaParity(k), Files: []File{textFile("spec.nfh", `alphabet a b
forall %s
initial even
accepting even
even -> odd : x1 == a
odd -> even : x1 == a
even -> even : x1 != a
odd -> odd : x1 != a
`, variables(1, k))}}
}

func lookback(n int) Problem {
	return Problem{Command: "minimize", States: 1 << n, MONA: monaLookback(n), Files: []File{textFile("spec.nfh",
		"alphabet a b\nexists x y\nmatch [true]* (a, b) [true]{%d}\n", n-1)}}
}

func delay(n int) Problem { return echo(n, false) }
func leak(n int) Problem  { return echo(n, true) }

// echo has a state for each value of the last n bits that it read.
func echo(n int, leaks bool) Problem {
	zero, one := "!l", "l"
	if leaks {
		zero, one = "(l <-> h)", "!(l <-> h)"
	}
	model := File{"model.nfa", func(w *bufio.Writer) {
		fmt.Fprintf(w, "props h l o\ninitial s0\naccepting s0..s%d\n", 1<<n-1)
		for q := range 1 << n {
			output, next := []string{"!o", "o"}[q>>(n-1)], q<<1&(1<<n-1)
			fmt.Fprintf(w, "s%d -> s%d : %s & %s\ns%[1]d -> s%[5]d : %[6]s & %[4]s\n", q, next, zero, output, next|1, one)
		}
	}}
	return Problem{Command: "check", Main: 1, Yes: !leaks, MONA: monaEcho(n, leaks), Files: []File{textFile("spec.nfh",
		"props h l o\nforall x y\nexists z\nmatch [x == # | y == # | (z.h == x.h & z.l == y.l & z.o == y.o)]*\n"), model}}
}

func sameOutputs(c int) Problem { return Quantitative(c, c) }

// Quantitative asks whether at most c output words for each input word implies at most d.
func Quantitative(c, d int) Problem {
	atMost := func(name string, n int) File {
		conditions := []string{joined(1, n, "G (x#.in <-> x0.in)", " & ")}
		for j := 1; j <= n; j++ {
			conditions = append(conditions, joined(0, j-1, fmt.Sprintf("F !(x#.out <-> x%d.out)", j), " & "))
		}
		return textFile(name, "props in out\nforall %s\nformula !(%s)\n", variables(0, n), strings.Join(conditions, "\n  & "))
	}
	return Problem{Command: "implies", Files: []File{atMost("spec.nfh", c), atMost("other.nfh", d)}, Yes: c <= d}
}
