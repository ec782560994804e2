package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/smv"
)

// checkOptions say which words an SMV model stands for.
type checkOptions struct {
	finite bool
	halt   string
}

func checkCommand() command {
	o := new(checkOptions)
	return command{
		name: "check", operandNames: "SPEC MODEL...", least: 2, most: many,
		summary: "Are the runs of this SMV model, or the words of this automaton, accepted?",
		example: "check noninterference.hq program.smv",
		details: func() string {
			return "One model serves every variable of SPEC, or each variable has its own.\n" +
				"An SMV model stands for its fair infinite runs, unless --finite or --halt is given.\n"
		},
		flags:      []flagGroup{inputFlags, o.flags, engineFlag, methodFlag, witnessFlag},
		isQuestion: true,
		run:        o.run,
	}
}

func (o *checkOptions) flags(_ *call, f *pflag.FlagSet) {
	f.BoolVar(&o.finite, "finite", false, "take the nonempty prefixes of an SMV model's runs as its words")
	f.StringVar(&o.halt, "halt", "", "take each run of an SMV model up to its first state in which `EXPR` holds")
}

func (o *checkOptions) run(c *call) (status, error) {
	if o.finite && c.given("halt") {
		return 0, errors.New("--finite and --halt each say which words to take; give one of them")
	}
	operands, err := c.operandsOrModels(c.operands...)
	if err != nil {
		return 0, err
	}
	property, models := operands[0], operands[1:]
	if property.model != nil {
		return 0, fmt.Errorf("%s is an SMV model, and the property comes first: check SPEC MODEL", property.name)
	}
	a := answer{property: property.automaton}
	if slices.ContainsFunc(models, func(m operand) bool { return m.model != nil }) {
		return o.checkRuns(c, a, models)
	}
	return o.checkWords(c, a, models)
}

// checkWords takes word automata.
func (o *checkOptions) checkWords(c *call, a answer, operands []operand) (status, error) {
	if o.finite || c.given("halt") {
		return 0, errors.New("--finite and --halt are for SMV models; the words of an automaton are finite already")
	}
	models, alphabets := make([]*nfh.NFH, len(operands)), make([]*alphabet.Alphabet, len(operands))
	for i, m := range operands {
		models[i], alphabets[i] = m.automaton, inside(m.automaton).Alphabet
	}
	if len(models) > 1 && c.engineName.value == "explicit" {
		return 0, errors.New("the explicit engine takes only one model")
	}
	// Alphabets that do not join are an error of the check too, which finds others first.
	a.letters, _ = alphabet.JoinModels(inside(a.property).Alphabet, alphabets...)
	return c.reportCheck(a, func(ctx context.Context) (decide.Result, error) {
		if len(models) == 1 {
			return c.engine().Check(ctx, a.property, models[0])
		}
		return decide.CheckEach(ctx, a.property, models)
	})
}

// checkRuns takes at least one SMV model.
func (o *checkOptions) checkRuns(c *call, a answer, operands []operand) (s status, err error) {
	if c.engineName.value == "explicit" {
		return 0, errExplicitModel
	}
	models := make([]*smv.Model, len(operands))
	for i, m := range operands {
		if first := slices.Index(operands, m); first < i {
			models[i] = models[first]
			continue
		}
		models[i], err = o.language(c, m)
		if err != nil {
			return 0, err
		}
		c.note(models[i].Notes()...)
	}
	a.letters = alphabet.NewInferred()
	return c.reportCheck(a, func(ctx context.Context) (decide.Result, error) { return decide.CheckRuns(ctx, a.property, models...) })
}

func (c *call) reportCheck(a answer, check func(context.Context) (decide.Result, error)) (status, error) {
	return c.reportEarly(check, func(result decide.Result) (status, error) {
		a.Result = result
		return c.reportRuns(a)
	})
}

// reportEarly gives the supervisor each result that is known early, since that does not wait
// for the library at a limit. Whichever of the two comes first prints.
func (c *call) reportEarly(ask func(context.Context) (decide.Result, error), show func(decide.Result) (status, error)) (status, error) {
	var once sync.Once
	var printed outcome
	report := func(result decide.Result) (status, error) {
		once.Do(func() { printed.status, printed.err = show(result) })
		return printed.status, printed.err
	}
	ctx := limit.Listen(c.ctx, func(known decide.Result) {
		c.onEarlyEnd(func(string) (status, error) { return report(known) })
	})
	result, err := ask(ctx)
	if err != nil {
		return 0, err
	}
	return report(result)
}

func (c *call) reportRuns(a answer) (status, error) {
	if a.LoopStart > 0 && c.witnessPath != "" {
		c.note(nfh.Note{Code: "witness-is-lasso", Message: fmt.Sprintf(
			"the saved words stop where the runs return to position %d, and member reads them as finite", a.LoopStart)})
	}
	return c.report(a)
}

var errExplicitModel = errors.New("the explicit engine does not read SMV models")

func (o *checkOptions) language(c *call, m operand) (*smv.Model, error) {
	switch {
	case m.model == nil:
		return smv.FromAutomaton(m.automaton)
	case o.finite:
		return m.model.Finite(), nil
	case !c.given("halt"):
		return m.model, nil
	}
	halting, err := m.model.Halt(o.halt)
	if err != nil {
		return nil, fmt.Errorf("--halt, for %s: %w", m.name, err)
	}
	return halting, nil
}
