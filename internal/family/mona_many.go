package family

import (
	"fmt"
	"strings"
)

// pairs writes format, which takes two numbers, for each i < j from 1 to k.
func pairs(k int, format, separator string) string {
	var parts []string
	for j := 2; j <= k; j++ {
		for i := 1; i < j; i++ {
			parts = append(parts, fmt.Sprintf(format, i, j))
		}
	}
	return strings.Join(parts, separator)
}

func monaDiffer(k int) string   { return pairs(k, "(P%d ~= P%d | A%[1]d ~= A%[2]d)", " &\n") }
func monaTwoEqual(k int) string { return pairs(k, "(P%d = P%d & A%[1]d = A%[2]d)", " |\n") }

func monaDistinct(k int) *Statement {
	return statement(monaSatisfiable, "%s%s &\n%s;\n", monaWords(k), monaAllWords(k), monaDiffer(k))
}

// MONA gets the key step: of k+1 different words, the first k are different.
func monaAtLeast(k int) *Statement {
	return statement(monaValid, "%s(%s &\n%s) =>\n(%s);\n",
		monaWords(k+1), monaAllWords(k+1), monaDiffer(k+1), monaDiffer(k))
}

// MONA gets the key step: if two of the first k+1 words are equal, so are two of k+2.
func monaAtMost(k int) *Statement {
	return statement(monaValid, "%s(%s &\n(%s)) =>\n(%s);\n",
		monaWords(k+2), monaAllWords(k+2), monaTwoEqual(k+1), monaTwoEqual(k+2))
}

// MONA looks for the witness: n different outputs. Their one input is left out.
func monaOutputs(n int) *Statement {
	return statement(monaSatisfiable, "var2 %s;\n%s;\n", joined(1, n, "O#", ", "), pairs(n, "O%d ~= O%d", " &\n"))
}

// The words have one letter each, so a number stands for a word.
func monaAllDifferent(k int) *Statement {
	return statement(monaSatisfiable, "var1 %s;\n%s &\n%s;\n",
		joined(1, k, "f#", ", "), joined(1, k, fmt.Sprint("f# < ", k), " & "), pairs(k, "f%d ~= f%d", " &\n"))
}

// MONA looks for words of one letter, so each bit of a letter is a Boolean variable.
// They are declared bit by bit, which keeps the equalities small.
func monaNeighbours(k int) *Statement {
	const fieldBits = 6
	var declared, conditions []string
	for bit := range neighbourProps + fieldBits {
		declared = append(declared, joined(1, k, fmt.Sprintf("b%d_#", bit), ", "))
	}
	for i := 1; i < k; i++ {
		equal := joined(0, neighbourProps+fieldBits-1, fmt.Sprintf("(b#_%d <=> b#_%d)", i, i+1), " & ")
		conditions = append(conditions, fmt.Sprintf("((%s) | (b0_%d & ~b1_%d))", equal, i, i+1))
	}
	return statement(monaSatisfiable, "var0 %s;\n%s;\n", strings.Join(declared, ",\n"), strings.Join(conditions, " &\n"))
}
