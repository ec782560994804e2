package main

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/bench/engine"
	"github.com/symnfh/symnfh/internal/explicit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

func (c *call) engine() engine.Engine {
	if c.engineName.value == "explicit" {
		return explicit.Engine{Minimal: c.minimal, All: c.log.all, MostListed: int(c.log.mostListed)}
	}
	var e engine.Symbolic
	if c.minimal {
		e.Options = append(e.Options, decide.Minimal())
	}
	if c.given("max-words") {
		e.Options = append(e.Options, decide.MaxWords(int(c.maxWords)))
	}
	if c.log.all {
		e.Options = append(e.Options, decide.All(int(c.log.mostListed)))
	}
	return e
}

func (c *call) complement() (status, error) { return c.transform(c.engine().Complement) }
func (c *call) minimize() (status, error)   { return c.transform(c.engine().Minimize) }
func (c *call) complete() (status, error)   { return c.transform(c.engine().Complete) }
func (c *call) union() (status, error)      { return c.construct(c.engine().Union) }
func (c *call) intersect() (status, error)  { return c.construct(c.engine().Intersect) }

func (c *call) canonical() (status, error) {
	if c.engineName.value == "explicit" {
		return 0, errors.New("only the symbolic engine builds the canonical form")
	}
	return c.transform(nfh.Canonical)
}

func convertFlag(c *call, f *pflag.FlagSet) {
	c.to = choice{"nfh", []string{"nfh", "hre", "dot"}}
	f.Var(&c.to, "to", "the `FORM` to print: nfh, hre or dot")
}

func (c *call) convert() (status, error) {
	return c.transform(func(_ context.Context, a *nfh.NFH) (*nfh.NFH, error) { return a, nil })
}

func (c *call) info() (status, error) {
	c.printSummary = true
	return c.convert()
}

func (c *call) transform(change func(context.Context, *nfh.NFH) (*nfh.NFH, error)) (status, error) {
	return c.construct(func(ctx context.Context, operands ...*nfh.NFH) (*nfh.NFH, error) { return change(ctx, operands[0]) })
}

func (c *call) construct(build func(context.Context, ...*nfh.NFH) (*nfh.NFH, error)) (status, error) {
	operands, err := c.automata(c.operands...)
	if err != nil {
		return 0, err
	}
	result, err := build(c.ctx, operands...)
	if err != nil {
		return 0, err
	}
	return statusYes, c.printAutomaton(result, constructionJSON{})
}

type constructionJSON struct {
	*summary
	Text   string      `json:"text,omitempty"`
	Proved *bool       `json:"proved,omitempty"`
	Tests  int         `json:"tests,omitempty"`
	Stats  *statistics `json:"stats,omitempty"`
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
	if object.summary = summarize(inside(a), info); !c.json {
		return c.emit(object.summary.write)
	}
	if !c.printSummary {
		var written strings.Builder
		if err := write(c.ctx, &written, a); err != nil {
			return err
		}
		object.Text = written.String()
	}
	object.Stats = c.statsIfAsked()
	return c.emitJSON(object)
}
