package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

type command struct {
	name, operandNames string
	least, most        int // operands
	summary, example   string
	details            func() string
	flags              []flagGroup
	// isQuestion means that a limit is reported as the verdict unknown.
	isQuestion bool
	run        func(*call) (status, error)
}

const many = math.MaxInt

func commands() []command {
	question := []flagGroup{formatFlag, engineFlag, witnessFlag}
	search := append(question[:3:3], searchFlags)
	construction := []flagGroup{formatFlag, engineFlag, summaryFlag}
	return []command{
		{"member", "SPEC TRACES...", 2, many, "Is this finite set of words accepted?",
			"member policy.nfh events.csv --case id --order time", nil, append(question[:3:3], logFlags), true, (*call).member},
		{"check", "SPEC MODEL", 2, 2, "Is the language of this word automaton accepted?",
			"check policy.nfh program.nfa", nil, question, true, (*call).check},
		{"nonempty", "SPEC", 1, 1, "Is some hyperword accepted?",
			"nonempty policy.nfh --minimal --witness found.words", nil, search, true, (*call).nonempty},
		{"universal", "SPEC", 1, 1, "Is every hyperword accepted?",
			"universal policy.nfh", nil, search, true, (*call).universal},
		{"implies", "A B", 2, 2, "Does B accept all that A accepts?",
			"implies strict.nfh lax.hltl", nil, search, true, (*call).implies},
		{"equiv", "A B", 2, 2, "Do A and B accept the same hyperwords?",
			"equiv old.nfh new.nfh --json", nil, search, true, (*call).equiv},

		{"complement", "A", 1, 1, "Print an NFH for the hyperwords that A rejects.",
			"complement policy.nfh -o attack.nfh", nil, construction, false, (*call).complement},
		{"union", "A B...", 2, many, "Print an NFH for the hyperwords that some operand accepts.",
			"union a.nfh b.nfh", nil, construction, false, (*call).union},
		{"intersect", "A B...", 2, many, "Print an NFH for the hyperwords that every operand accepts.",
			"intersect a.nfh b.nfh | symnfh nonempty -", nil, construction, false, (*call).intersect},
		{"minimize", "A", 1, 1, "Print the same prefix over a minimal deterministic automaton.",
			"minimize policy.nfh --summary", nil, construction, false, (*call).minimize},
		{"complete", "A", 1, 1, "Close an NFH∀ under sequences, or an NFH∃ under permutations.",
			"complete policy.nfh", nil, construction, false, (*call).complete},
		{"canonical", "A", 1, 1, "Print the one form of the hyperlanguage of an NFH∀ or NFH∃.",
			"canonical policy.nfh", nil, construction, false, (*call).canonical},
		{"learn", "(--target A | --teacher COMMAND)", 0, 0, "Learn a canonical form by queries.",
			"learn --teacher ./teacher --forall --alphabet a,b", nil, []flagGroup{formatFlag, summaryFlag, learnFlags}, false, (*call).learn},

		{"convert", "--to nfh|hre|dot A", 1, 1, "Print A as an automaton, an expression or a drawing.",
			"convert --to dot policy.nfh | dot -Tsvg -o policy.svg", nil, []flagGroup{formatFlag, summaryFlag, convertFlag}, false, (*call).convert},
		{"info", "A", 1, 1, "Print the sizes and the fragment of A.",
			"info policy.nfh --json", nil, []flagGroup{formatFlag, engineFlag}, false, (*call).info},
		{"gen", "FAMILY N", 2, many, "Print a generated problem whose answer is known.",
			"gen stairs 64 | symnfh nonempty -", familyList, []flagGroup{genFlags}, false, (*call).gen},
		{"bench", "[FAMILY | FILE | FOLDER]...", 0, many, "Time the symbolic engine, the explicit engine and MONA.",
			"bench agree revive --sizes 4,8,12 --plot times.svg", benchDetails, []flagGroup{benchFlags}, false, (*call).bench},
		{"completion", "bash|zsh", 1, 1, "Print a script that completes commands and flags.",
			"completion bash > ~/.local/share/bash-completion/completions/symnfh", nil, nil, false, (*call).completion},
	}
}

func commandNamed(name string) (command, error) {
	var names []string
	for _, c := range commands() {
		if names = append(names, c.name); c.name == name {
			return c, nil
		}
	}
	return command{}, fmt.Errorf("unknown command %s%s\nsymnfh --help lists the commands", text.Quote(name), text.Suggest(name, names))
}

func overview() string {
	var b strings.Builder
	b.WriteString("symnfh answers questions about hyperautomata (NFH), which accept sets of words.\n\nusage: symnfh COMMAND [FLAGS] OPERANDS\n\n")
	for _, c := range commands() {
		fmt.Fprintf(&b, "  %-11s %s\n", c.name, c.summary)
	}
	b.WriteString(`
An automaton is a .nfh, .nfa, .hltl or .mata file, and - is standard input.
Exit status: 0 yes or done, 1 no, 2 bad call or input, 3 unknown.
"symnfh COMMAND --help" gives its flags, and "symnfh --version" the release.

example:
  symnfh gen stairs 3 | symnfh nonempty -
`)
	return b.String()
}

func (c *call) help() string {
	details := ""
	if c.details != nil {
		details = "\n" + c.details()
	}
	const width, truthValues = 100, "[=true|false]"
	flags := strings.ReplaceAll(c.flagSet().FlagUsagesWrapped(width), truthValues, strings.Repeat(" ", len(truthValues)))
	return fmt.Sprintf("usage: symnfh %s [FLAGS] %s\n\n%s\n%s\nflags:\n%s\nexample:\n  symnfh %s\n",
		c.name, c.operandNames, c.summary, details, flags, c.example)
}
