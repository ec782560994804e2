package main

import "github.com/spf13/pflag"

type logOptions struct {
	all        bool
	mostListed count
}

func logFlags(c *call, f *pflag.FlagSet) {
	columnFlags(c, f)
	c.log.mostListed = 100
	f.BoolVar(&c.log.all, "all", false, "count and list the violating assignments of the leading forall variables")
	f.Var(&c.log.mostListed, "max-listed", "with --all, list at most `N`")
}

func memberCommand() command {
	return command{
		name: "member", operandNames: "SPEC TRACES...", least: 2, most: many,
		summary:    "Is this finite set of words accepted?",
		example:    "member policy.nfh events.csv --case id --order time",
		flags:      []flagGroup{inputFlags, engineFlag, methodFlag, witnessFlag, logFlags},
		isQuestion: true,
		run:        (*call).member,
	}
}

func (c *call) member() (status, error) {
	property, err := c.automata(c.operands[0])
	if err != nil {
		return 0, err
	}
	c.note(property[0].Notes()...)
	set, err := c.readTraces(property[0])
	if err != nil {
		return 0, err
	}
	a := answer{property: property[0], letters: inside(property[0]).Alphabet, sources: set.Names}
	a.Result, err = c.engine().MemberOfLog(c.ctx, property[0], set.Log)
	if err != nil {
		return 0, err
	}
	return c.report(a)
}
