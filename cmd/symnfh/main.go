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
	name, arguments := splitCommand(arguments)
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
	flags := c.flagSet()
	if err = flags.Parse(arguments); errors.Is(err, pflag.ErrHelp) {
		fmt.Print(c.help())
		return statusYes
	} else if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		err = fmt.Errorf("%s has no flag --%s%s", name, unknown.GetSpecifiedName(), text.Suggest("--"+unknown.GetSpecifiedName(), flagNames(flags)))
	} else if err == nil {
		c.given, c.operands = flags.Changed, flags.Args()
		err = c.validate()
	}
	if err != nil {
		return complain(fmt.Errorf("%s\nusage: symnfh %s %s   (--help says more)", text.Printable(err.Error()), name, cmd.operandNames))
	}
	return c.supervise()
}

// splitCommand allows flags before the command.
func splitCommand(arguments []string) (name string, rest []string) {
	if strings.HasPrefix(arguments[0], "-") && arguments[0] != "--version" {
		for i, argument := range arguments {
			if _, err := commandNamed(argument); err == nil {
				return argument, append(arguments[:i:i], arguments[i+1:]...)
			}
		}
	}
	return arguments[0], arguments[1:]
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
