package main

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/explicit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

func (c *call) engine() engine.Engine {
	if c.engineName.value == "explicit" {
		return explicit.Engine{Minimal: c.minimal, All: c.log.all, MostListed: int(c.log.mostListed), Words: c.asWords}
	}
	e := engine.Symbolic{Words: c.asWords}
	if c.minimal {
		e.Options = append(e.Options, decide.Minimal())
	}
	if c.infinite {
		e.Options = append(e.Options, decide.Infinite())
	}
	if c.core {
		e.Options = append(e.Options, decide.Core())
	}
	if c.given("max-words") {
		e.Options = append(e.Options, decide.MaxWords(int(c.maxWords)))
	}
	if c.log.all {
		e.Options = append(e.Options, decide.All(int(c.log.mostListed)))
	}
	return e
}

func wordsFlag(c *call, f *pflag.FlagSet) {
	f.BoolVar(&c.asWords, "words", false, "take word automata as languages of words, and print a word automaton")
}

func complementCommand() command {
	return command{
		name: "complement", operandNames: "A", least: 1, most: 1,
		summary: "Print an NFH for the hyperwords that A rejects.",
		example: "complement policy.nfh -o attack.nfh",
		flags:   []flagGroup{inputFlags, engineFlag, summaryFlag, wordsFlag},
		run:     (*call).complement,
	}
}

func (c *call) complement() (status, error) { return c.transform(c.engine().Complement) }

func minimizeCommand() command {
	return command{
		name: "minimize", operandNames: "A", least: 1, most: 1,
		summary: "Print the same prefix over a minimal deterministic automaton.",
		example: "minimize policy.nfh --summary",
		flags:   []flagGroup{inputFlags, engineFlag, summaryFlag},
		run:     (*call).minimize,
	}
}

func (c *call) minimize() (status, error) { return c.transform(c.engine().Minimize) }

func completeCommand() command {
	return command{
		name: "complete", operandNames: "A", least: 1, most: 1,
		summary: "Close an NFH∀ under sequences, or an NFH∃ under permutations.",
		example: "complete policy.nfh",
		flags:   []flagGroup{inputFlags, engineFlag, summaryFlag},
		run:     (*call).complete,
	}
}

func (c *call) complete() (status, error) { return c.transform(c.engine().Complete) }

func unionCommand() command {
	return command{
		name: "union", operandNames: "A B...", least: 2, most: many,
		summary: "Print an NFH for the hyperwords that some operand accepts.",
		example: "union a.nfh b.nfh",
		flags:   []flagGroup{inputFlags, engineFlag, summaryFlag, wordsFlag},
		run:     (*call).union,
	}
}

func (c *call) union() (status, error) { return c.construct(c.engine().Union) }

func intersectCommand() command {
	return command{
		name: "intersect", operandNames: "A B...", least: 2, most: many,
		summary: "Print an NFH for the hyperwords that every operand accepts.",
		example: "intersect a.nfh b.nfh | symnfh nonempty -",
		flags:   []flagGroup{inputFlags, engineFlag, summaryFlag, wordsFlag},
		run:     (*call).intersect,
	}
}

func (c *call) intersect() (status, error) { return c.construct(c.engine().Intersect) }

func canonicalCommand() command {
	return command{
		name: "canonical", operandNames: "A", least: 1, most: 1,
		summary: "Print the one form of the hyperlanguage of an NFH∀ or NFH∃.",
		example: "canonical policy.nfh",
		flags:   []flagGroup{inputFlags, engineFlag, summaryFlag},
		run:     (*call).canonical,
	}
}

func (c *call) canonical() (status, error) {
	if c.engineName.value == "explicit" {
		return 0, errors.New("only the symbolic engine builds the canonical form")
	}
	return c.transform(nfh.Canonical)
}

func convertFlag(c *call, f *pflag.FlagSet) {
	c.to = choice{value: "nfh", allowed: []string{"nfh", "hre", "dot"}}
	f.Var(&c.to, "to", "the `FORM` to print: nfh, hre or dot")
}

func convertCommand() command {
	return command{
		name: "convert", operandNames: "--to nfh|hre|dot A", least: 1, most: 1,
		summary: "Print A as an automaton, an expression or a drawing.",
		example: "convert --to dot policy.nfh | dot -Tsvg -o policy.svg",
		flags:   []flagGroup{inputFlags, summaryFlag, convertFlag},
		run:     (*call).convert,
	}
}

func (c *call) convert() (status, error) {
	return c.transform(func(_ context.Context, a *nfh.NFH) (*nfh.NFH, error) { return a, nil })
}

func (c *call) transform(change func(context.Context, *nfh.NFH) (*nfh.NFH, error)) (status, error) {
	return c.construct(func(ctx context.Context, operands ...*nfh.NFH) (*nfh.NFH, error) { return change(ctx, operands[0]) })
}

func (c *call) construct(build func(context.Context, ...*nfh.NFH) (*nfh.NFH, error)) (status, error) {
	operands, err := c.automata(c.operands...)
	if err != nil {
		return 0, err
	}
	c.noteDoubts(operands...)
	result, err := build(c.ctx, operands...)
	if err != nil {
		return 0, err
	}
	return statusYes, c.printAutomaton(result, constructionJSON{})
}

type constructionJSON struct {
	*summary
	Text   string `json:"text,omitempty"`
	Proved *bool  `json:"proved,omitempty"`
	Tests  int    `json:"tests,omitempty"`
}

func (c *call) printAutomaton(a *nfh.NFH, object constructionJSON) error {
	write := syntax.Write
	if c.to.value == "hre" {
		write = syntax.WriteHRE
	} else if c.to.value == "dot" {
		write = syntax.WriteDOT
	}
	if !c.json && !c.printSummary {
		return c.emit(func(w io.Writer) error { return write(c.ctx, w, a) })
	}
	info, err := c.engine().Describe(c.ctx, a)
	if err != nil {
		return err
	}
	object.summary = summarize(inside(a), info)
	if !c.json {
		return c.emit(object.summary.write)
	}
	if !c.printSummary {
		var written strings.Builder
		if err := write(c.ctx, &written, a); err != nil {
			return err
		}
		object.Text = written.String()
	}
	return c.emitJSON(object)
}
