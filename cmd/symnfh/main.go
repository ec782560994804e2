// Command symnfh answers questions about hyperautomata and transforms them.
// Run "symnfh --help" for the commands.
package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/internal/text"
)

// status is an exit status.
type status int

const (
	statusYes status = iota
	statusNo
	statusBadInput
	statusUnknown
	statusSignal = 128 // plus its number, as shells have it
)

func main() { os.Exit(int(run(os.Args[1:]))) }

func run(arguments []string) status {
	if len(arguments) == 0 {
		fmt.Fprint(os.Stderr, overview())
		return statusBadInput
	}
	name, arguments, err := splitCommand(arguments)
	if err != nil {
		return complain(err)
	}
	switch name {
	case "--version", "version":
		fmt.Println("symnfh", version())
		return statusYes
	case "help", "--help", "-h":
		if len(arguments) == 0 {
			fmt.Print(overview())
			return statusYes
		}
		name, arguments = arguments[0], []string{"--help"}
	}
	cmd, err := commandNamed(name)
	if err != nil {
		return complain(err)
	}
	c := &call{command: cmd}
	err = c.parse(arguments)
	if errors.Is(err, pflag.ErrHelp) {
		fmt.Print(c.help())
		return statusYes
	}
	if err != nil {
		return complain(fmt.Errorf("%s\nusage: symnfh %s %s   (--help says more)", text.Printable(err.Error()), name, cmd.operandNames))
	}
	return c.supervise()
}

func complain(err error) status {
	for i, line := range strings.Split(err.Error(), "\n") {
		if i == 0 {
			line = "symnfh: " + line
		}
		fmt.Fprintln(os.Stderr, text.Printable(line))
	}
	return statusBadInput
}
