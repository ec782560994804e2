package family

import (
	"fmt"
	"strings"
)

// Statement is a problem in MONA's WS1S. A word is a prefix-closed set P of
// positions, with the subset A that holds the letter a.
type Statement struct {
	File
	expected string // a phrase of what MONA prints for the right answer
}

// Confirms reports whether what MONA printed is the right answer.
func (s *Statement) Confirms(printed string) bool {
	return strings.Contains(printed, s.expected)
}

const (
	monaValid         = `Formula is valid`
	monaSatisfiable   = `A satisfying example`
	monaUnsatisfiable = `Formula is unsatisfiable`
	monaWord          = "pred word(var2 P, var2 A) = A sub P & all1 p: p + 1 in P => p in P;\n"
)

func statement(expected, format string, args ...any) *Statement {
	return &Statement{File: textFile("problem.mona", format, args...), expected: expected}
}

func monaWords(k int) string    { return monaWord + "var2 " + joined(1, k, "P#, A#", ", ") + ";\n" }
func monaAllWords(k int) string { return joined(1, k, "word(P#, A#)", " & ") }

// WS1S cannot quantify over sets of words, so MONA gets the step that the
// equivalence rests on: k words agree if and only if each agrees with the first.
func monaAgree(k int) *Statement {
	return statement(monaValid,
		"%spred pair(var2 X, var2 Y) = all1 p: p in X <=> p in Y;\n%s =>\n((all1 p: (%s) | (%s)) <=> (%s));\n",
		monaWords(k), monaAllWords(k),
		joined(1, k, "p in A#", " & "), joined(1, k, "p notin A#", " & "), joined(1, k, "pair(A1, A#)", " & "))
}

func monaRevive(k int) *Statement {
	return statement(monaUnsatisfiable, "%s%s &\nex1 p, q: p < q & (%s) & %s;\n",
		monaWords(k), monaAllWords(k), joined(1, k, "p notin P#", " | "), joined(1, k, "q in P#", " & "))
}

// Each word's length stands beside it, which keeps every product small.
func monaStairs(k int) *Statement {
	return statement(fmt.Sprintf(`satisfying example of least length (%d)`, k), "%s%s;\n",
		monaWords(k), joined(1, k, "(word(P#, A#) & # - 1 in P# & # notin P#)", " &\n"))
}

// MONA's automata have states that ours have not.
const (
	monaBooleanState = 1 // the first, which reads the Boolean variables
	monaStringState  = 1 // in m2l-str, one that rejects the empty string
)

func monaStates(n int) string { return fmt.Sprintf("Automaton has %d states", n) }

// MONA is given the completed statement, and needs no P since only a's count.
func monaParity(k int) *Statement {
	return statement(monaStates(1<<k+monaBooleanState),
		`pred even(var2 A) = ex2 Odd: 0 notin Odd & all1 p: p + 1 in Odd <=> ~(p in Odd <=> p in A);
var2 %s;
%s;
`, joined(1, k, "A#", ", "), joined(1, k, "even(A#)", " & "))
}

func monaLookback(n int) *Statement {
	return statement(monaStates(1<<n+monaBooleanState+monaStringState),
		"m2l-str;\nvar2 XA, YB;\nex1 p: p in XA & p in YB & p + %d = max($);\n", n-1)
}

// What the property does not read of x and y is quantified away first.
func monaEcho(n int, leaks bool) *Statement {
	expected, echoed := monaValid, "p in L"
	if leaks {
		expected, echoed = monaUnsatisfiable, "~(p in L <=> p in H)"
	}
	return statement(expected, `pred run(var2 P, var2 H, var2 L, var2 O) =
  H sub P & L sub P & O sub P & (all1 p: p + 1 in P => p in P) &
  (all1 p: p < %d => p notin O) & all1 p: p + %[1]d in P => (p + %[1]d in O <=> %s);
all2 PY, LY, OY: (ex2 HY: run(PY, HY, LY, OY)) => all2 PX, HX: (ex2 LX, OX: run(PX, HX, LX, OX)) =>
  ex2 PZ, HZ, LZ, OZ: run(PZ, HZ, LZ, OZ) & all1 p: p in PX & p in PY =>
    p in PZ & (p in HZ <=> p in HX) & (p in LZ <=> p in LY) & (p in OZ <=> p in OY);
`, n, echoed)
}
