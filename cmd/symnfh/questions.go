package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

func nonemptyCommand() command {
	return command{
		name: "nonempty", operandNames: "SPEC", least: 1, most: 1,
		summary:    "Is some hyperword accepted?",
		example:    "nonempty policy.nfh --minimal --witness found.words",
		flags:      []flagGroup{inputFlags, engineFlag, methodFlag, witnessFlag, searchFlags, coreFlag},
		isQuestion: true,
		run:        (*call).nonempty,
	}
}

func (c *call) nonempty() (status, error) {
	return c.ask(func(ctx context.Context, a []*nfh.NFH) (decide.Result, error) { return c.engine().Nonempty(ctx, a[0]) })
}

func universalCommand() command {
	return command{
		name: "universal", operandNames: "SPEC", least: 1, most: 1,
		summary:    "Is every hyperword accepted?",
		example:    "universal policy.nfh",
		flags:      []flagGroup{inputFlags, engineFlag, methodFlag, witnessFlag, searchFlags},
		isQuestion: true,
		run:        (*call).universal,
	}
}

func (c *call) universal() (status, error) {
	return c.ask(func(ctx context.Context, a []*nfh.NFH) (decide.Result, error) { return c.engine().Universal(ctx, a[0]) })
}

func impliesCommand() command {
	return command{
		name: "implies", operandNames: "A B", least: 2, most: 2,
		summary:    "Does B accept all that A accepts?",
		example:    "implies strict.nfh lax.hltl",
		flags:      []flagGroup{inputFlags, engineFlag, methodFlag, witnessFlag, searchFlags},
		isQuestion: true,
		run:        (*call).implies,
	}
}

func (c *call) implies() (status, error) {
	return c.ask(func(ctx context.Context, a []*nfh.NFH) (decide.Result, error) {
		return c.engine().Implies(ctx, a[0], a[1])
	})
}

func equivCommand() command {
	return command{
		name: "equiv", operandNames: "A B", least: 2, most: 2,
		summary:    "Do A and B accept the same hyperwords?",
		example:    "equiv old.nfh new.nfh --json",
		flags:      []flagGroup{inputFlags, engineFlag, methodFlag, witnessFlag, searchFlags},
		isQuestion: true,
		run:        (*call).equiv,
	}
}

func (c *call) equiv() (status, error) {
	return c.ask(func(ctx context.Context, a []*nfh.NFH) (decide.Result, error) {
		return c.engine().Equivalent(ctx, a[0], a[1])
	})
}

func (c *call) ask(question func(context.Context, []*nfh.NFH) (decide.Result, error)) (status, error) {
	if c.engineName.value == "explicit" && (c.infinite || c.core) {
		return 0, errors.New("the explicit engine has neither --infinite nor --core; leave out --engine")
	}
	operands, err := c.automata(c.operands...)
	if err != nil {
		return 0, err
	}
	c.noteDoubts(operands...)
	return c.reportEarly(
		func(ctx context.Context) (decide.Result, error) { return question(ctx, operands) },
		func(result decide.Result) (status, error) { return c.reportQuestion(operands, result) })
}

func (c *call) reportQuestion(operands []*nfh.NFH, result decide.Result) (status, error) {
	a := answer{Result: result, property: operands[0], letters: inside(operands[0]).Alphabet, claim: c.claim(result)}
	if len(operands) == 2 {
		joined, err := alphabet.Join(a.letters, inside(operands[1]).Alphabet)
		if err != nil {
			return 0, err
		}
		a.letters = joined
	}
	if !c.infinite && slices.ContainsFunc(operands, func(a *nfh.NFH) bool { return inside(a).IsHyperLTL }) {
		c.note(nfh.Note{Code: "finite-words", Message: "this answer is for finite words; --infinite reads the formula on infinite ones"})
	}
	return c.report(a)
}

// claim says what the witness of a result shows.
func (c *call) claim(r decide.Result) string {
	name := func(operand int) string { return text.Printable(displayName(c.operands[operand])) }
	evidence := "this set of " + text.Count(len(r.Witness), "word")
	switch {
	case r.Witness == nil:
		evidence = "the language of this automaton"
	case r.LoopStart > 0:
		evidence = fmt.Sprintf("this set of %s, repeating from position %d", text.Count(len(r.Witness), "infinite word"), r.LoopStart)
	}
	switch {
	case c.name == "nonempty":
		return name(0) + " accepts " + evidence + ":"
	case c.name == "universal":
		return name(0) + " rejects " + evidence + ":"
	case r.AcceptedBy == 2:
		return name(1) + " accepts " + evidence + ", and " + name(0) + " does not:"
	}
	return name(0) + " accepts " + evidence + ", and " + name(1) + " does not:"
}
