package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/internal/text"
)

// splitCommand allows flags before the command. The value of such a flag is not
// the command, even if it has the name of one.
func splitCommand(arguments []string) (name string, rest []string, err error) {
	first := arguments[0]
	if !strings.HasPrefix(first, "-") || first == "--version" {
		return first, arguments[1:], nil
	}
	var others []string
	for i := 0; i < len(arguments); i++ {
		argument := arguments[i]
		if _, err := commandNamed(argument); err == nil {
			return argument, slices.Concat(arguments[:i], arguments[i+1:]), nil
		}
		if awaitsValue(argument) {
			i++
		} else if !strings.HasPrefix(argument, "-") {
			others = append(others, argument)
		}
	}
	switch {
	case first == "--help" || first == "-h":
		return first, arguments[1:], nil
	case others != nil:
		return others[0], nil, nil // which is then reported as unknown
	}
	return "", nil, errors.New("there are flags, but no command\nsymnfh --help lists the commands")
}

// awaitsValue reports whether some command would take the next argument as the
// value of this one.
func awaitsValue(argument string) bool {
	if !strings.HasPrefix(argument, "-") {
		return false
	}
	return slices.ContainsFunc(commands(), func(cmd command) bool {
		err := (&call{command: cmd}).flagSet().Parse([]string{argument})
		_, lacksValue := errors.AsType[*pflag.ValueRequiredError](err)
		return lacksValue
	})
}

// parse sets the flags and operands of c.
func (c *call) parse(arguments []string) error {
	flags := c.flagSet()
	first := map[string]string{}
	err := flags.ParseAll(arguments, func(flag *pflag.Flag, value string) error {
		before := flag.Value.String()
		if err := flags.Set(flag.Name, value); err != nil {
			return err
		}
		earlier, repeated := first[flag.Name]
		if !repeated {
			first[flag.Name] = value
		} else if _, isList := flag.Value.(pflag.SliceValue); !isList && flag.Value.String() != before {
			return fmt.Errorf("--%s takes one value, and is given both %s and %s", flag.Name, text.Quote(earlier), text.Quote(value))
		}
		return nil
	})
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		name := "--" + unknown.GetSpecifiedName()
		return fmt.Errorf("%s has no flag %s%s", c.name, name, text.Suggest(name, flagNames(flags)))
	}
	if err != nil {
		return err
	}
	c.given, c.operands = flags.Changed, flags.Args()
	return c.validate()
}

func (c *call) validate() error {
	switch n := len(c.operands); {
	case n < c.least:
		return fmt.Errorf("%s needs %s, and got %s", c.name, c.operandNames, text.Count(n, "operand"))
	case n > c.most:
		return fmt.Errorf("%s takes %s, and %s is one too many", c.name, text.Count(c.most, "operand"), text.Quote(c.operands[c.most]))
	case c.methodName.value != "" && c.engineName.value == "explicit":
		return errors.New("--method picks a method of the symbolic engine, so it cannot go with --engine explicit")
	case c.timeout < 0:
		return errors.New("--timeout must not be negative")
	}
	if i := slices.Index(c.operands, "-"); i >= 0 && slices.Contains(c.operands[i+1:], "-") {
		return errors.New("only one operand can be standard input")
	}
	return c.validateOutputs()
}

// validateOutputs refuses, before any work is done, a call in which one result
// would replace another.
func (c *call) validateOutputs() error {
	outputs := []struct{ flag, path string }{
		{"witness", c.witnessPath},
		{"plot", c.timing.plotPath},
		{"output", c.outputPath},
	}
	for i, output := range outputs {
		if !c.given(output.flag) {
			continue
		}
		if output.path == "" {
			return errors.New("the name of a file to write is empty")
		}
		for _, earlier := range outputs[:i] {
			if c.given(earlier.flag) && collide(earlier.path, output.path) {
				return fmt.Errorf("--%s and --%s name the same file", earlier.flag, output.flag)
			}
		}
	}
	return nil
}
