package main

import (
	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/nfh"
)

func checkCommand() command {
	return command{
		name: "check", operandNames: "SPEC MODEL", least: 2, most: 2,
		summary:    "Is the language of this word automaton accepted?",
		example:    "check policy.nfh program.nfa",
		flags:      []flagGroup{inputFlags, engineFlag, witnessFlag},
		isQuestion: true,
		run:        (*call).check,
	}
}

func (c *call) check() (status, error) {
	return c.ask(alphabet.JoinModel, func(a []*nfh.NFH) (decide.Result, error) { return c.engine().Check(c.ctx, a[0], a[1]) })
}
