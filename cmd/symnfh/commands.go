package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// command is an entry of the list that --help prints. Each is defined in the file
// that runs it. Options of its own can live in the function that makes the entry,
// with methods of theirs as flags and run.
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
	return []command{
		memberCommand(),
		monitorCommand(),
		checkCommand(),
		nonemptyCommand(),
		universalCommand(),
		impliesCommand(),
		equivCommand(),

		complementCommand(),
		unionCommand(),
		intersectCommand(),
		minimizeCommand(),
		completeCommand(),
		canonicalCommand(),
		learnCommand(),

		convertCommand(),
		infoCommand(),
		genCommand(),
		benchCommand(),
		completionCommand(),
	}
}

func commandNamed(name string) (command, error) {
	var names []string
	for _, c := range commands() {
		if c.name == name {
			return c, nil
		}
		names = append(names, c.name)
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
An automaton is a .nfh, .nfa, .hltl, .hq or .mata file, and - is standard input.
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
	const width = 100
	const truthValues = "[=true|false]" // which pflag prints after each switch
	flags := strings.ReplaceAll(c.flagSet().FlagUsagesWrapped(width), truthValues, strings.Repeat(" ", len(truthValues)))
	return fmt.Sprintf("usage: symnfh %s [FLAGS] %s\n\n%s\n%s\nflags:\n%s\nexample:\n  symnfh %s\n",
		c.name, c.operandNames, c.summary, details, flags, c.example)
}
