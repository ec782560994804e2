package main

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/cmd/symnfh/internal/program"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/learn"
	"github.com/symnfh/symnfh/nfh"
)

type learnOptions struct {
	target, teacher                         string
	forall, exists, membershipOnly, verbose bool
	letters, props, fields                  []string
	patience                                time.Duration
	tests                                   count
}

func learnFlags(c *call, f *pflag.FlagSet) {
	o := &c.learning
	o.tests = 2000
	f.StringVar(&o.target, "target", "", "learn the NFH∀ or NFH∃ in `FILE`")
	f.StringVar(&o.teacher, "teacher", "", "learn from a shell `COMMAND` that answers in JSON lines")
	f.BoolVar(&o.forall, "forall", false, "the teacher knows an NFH∀")
	f.BoolVar(&o.exists, "exists", false, "the teacher knows an NFH∃")
	f.StringArrayVar(&o.letters, "alphabet", nil, "the teacher's `LETTERS`, as in a,b")
	f.StringArrayVar(&o.props, "props", nil, "or its `PROPOSITIONS`, as in h,l,o")
	f.StringArrayVar(&o.fields, "field", nil, "or a field, as `NAME=V1,V2`; repeat for more")
	f.BoolVar(&o.membershipOnly, "membership-only", false, "never ask the teacher for equivalence: test instead")
	f.DurationVar(&o.patience, "teacher-timeout", 10*time.Second, "the `TIME` that one answer may take; 0 is for ever")
	f.Var(&o.tests, "tests", "in place of an equivalence query, test `N` hyperwords")
	f.Uint64Var(&c.seed, "seed", 1, "the `NUMBER` that chooses the random tests")
	f.BoolVarP(&o.verbose, "verbose", "v", false, "show each round")
}

func learnCommand() command {
	return command{
		name: "learn", operandNames: "(--target A | --teacher COMMAND)", least: 0, most: 0,
		summary: "Learn a canonical form by queries.",
		example: "learn --teacher ./teacher --forall --alphabet a,b",
		flags:   []flagGroup{inputFlags, summaryFlag, learnFlags},
		run:     (*call).learn,
	}
}

func (c *call) learn() (status, error) {
	teacher, like, err := c.teacher()
	if err != nil {
		return 0, err
	}
	options, rounds := learn.Options{Tests: int(c.learning.tests), Seed: c.seed}, 0
	if c.learning.verbose {
		options.OnRound = func(r learn.Round) {
			fate := "no counterexample"
			if r.Counterexample != nil {
				var words []string
				for _, word := range r.Counterexample {
					words = append(words, inside(like).Alphabet.Line(word))
				}
				fate = "counterexample {" + strings.Join(words, ", ") + "}"
			}
			rounds++
			c.progress.note("round %d: %s, %s, %d membership queries so far; %s",
				rounds, text.Count(r.Variables, "variable"), text.Count(r.States, "state"), r.MembershipQueries, fate)
		}
	}
	result, err := learn.Learn(c.ctx, teacher, like.Prefix()[0].Quantifier, like.Alphabet(), options)
	if err != nil {
		return 0, err
	}
	c.queries.Store(&queryCounts{result.MembershipQueries, result.EquivalenceQueries})
	c.note(result.NFH.Notes()...)
	if !result.Proved {
		c.progress.note("symnfh: the result is tested, not proved: it agrees with the teacher on %s", text.Count(result.Tests, "hyperword"))
	}
	return statusYes, c.printAutomaton(result.NFH, constructionJSON{Proved: &result.Proved, Tests: result.Tests})
}

// teacher also returns an NFH with the quantifier and the alphabet to learn.
func (c *call) teacher() (learn.Teacher, *nfh.NFH, error) {
	o := c.learning
	describesTeacher := o.forall || o.exists || o.membershipOnly || o.letters != nil || o.props != nil || o.fields != nil
	switch {
	case (o.target == "") == (o.teacher == ""):
		return nil, nil, errors.New("learn needs either --target FILE or --teacher COMMAND")
	case o.target != "" && describesTeacher:
		return nil, nil, errors.New("--target gives the quantifier and the alphabet, so the flags for a --teacher do not apply")
	case o.target != "":
		target, err := c.automata(o.target)
		if err != nil {
			return nil, nil, err
		}
		c.noteDoubts(target...)
		if prefix := inside(target[0]).Prefix; !prefix.AlternationFree() {
			return nil, nil, fmt.Errorf("learning needs a prefix that is all forall or all exists; this one is %s", prefix.Fragment())
		}
		return learn.Target(target[0]), target[0], nil
	case o.forall == o.exists:
		return nil, nil, errors.New("--teacher needs either --forall or --exists")
	case o.letters == nil && o.props == nil && o.fields == nil:
		return nil, nil, errors.New("--teacher needs an alphabet: --alphabet a,b, or --props and --field")
	case o.tests == 0:
		return nil, nil, errors.New("--tests must be at least 1")
	}
	like, err := o.declaration()
	if err != nil {
		return nil, nil, err
	}
	var running *program.Teacher
	err = c.atExit(func() (cleanup func(), err error) {
		running, err = program.Start(o.teacher, like)
		if err == nil {
			running.MembershipOnly, running.Patience = o.membershipOnly, o.patience
		}
		return running.Close, err
	})
	return running, like, err
}

func (o learnOptions) declaration() (*nfh.NFH, error) {
	split := func(lists ...string) []string {
		return strings.Fields(strings.ReplaceAll(strings.Join(lists, ","), ",", " "))
	}
	b := nfh.Builder{Alphabet: nfh.Alphabet{Letters: split(o.letters...), Props: split(o.props...)}}
	for _, field := range o.fields {
		name, values, _ := strings.Cut(field, "=")
		if len(split(values)) == 0 {
			return nil, fmt.Errorf("--field takes NAME=V1,V2; got %s", text.Quote(field))
		}
		b.Alphabet.Fields = append(b.Alphabet.Fields, nfh.Field{Name: name, Values: split(values)})
	}
	if o.exists {
		b.Exists("x")
	} else {
		b.Forall("x")
	}
	return b.Build()
}
