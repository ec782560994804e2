package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/decide"
)

// options has the flags that several commands share.
type options struct {
	outputPath, witnessPath   string
	json, stats, printSummary bool
	timeout                   time.Duration
	maxMemory                 size
	maxStates                 count
	engineName, methodName    choice
	infinite, core            bool
	minimal, asWords          bool
	maxWords                  count
	seed                      uint64
}

type flagGroup func(*call, *pflag.FlagSet)

func (c *call) flagSet() *pflag.FlagSet {
	f := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	f.SetOutput(io.Discard)
	f.SortFlags = false
	f.Usage = func() {}
	for _, group := range c.flags {
		group(c, f)
	}
	f.StringVarP(&c.outputPath, "output", "o", "", "write the result to `FILE`, whole or not at all")
	f.BoolVar(&c.json, "json", false, "print one JSON object")
	f.BoolVar(&c.stats, "stats", false, "report states, BDD nodes, fixpoint rounds, time, and the work of each method")
	f.DurationVar(&c.timeout, "timeout", 0, "give up after `TIME`, such as 30s or 5m")
	f.Var(&c.maxMemory, "max-memory", "give up past `SIZE`, such as 512M or 2G (default half the machine's)")
	f.Var(&c.maxStates, "max-states", "give up when an automaton or a search passes `N` states")
	return f
}

func flagNames(f *pflag.FlagSet) (names []string) {
	f.VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
	return names
}

func engineFlag(c *call, f *pflag.FlagSet) {
	c.engineName = choice{value: "symbolic", allowed: []string{"symbolic", "explicit"}}
	f.Var(&c.engineName, "engine", "the `ENGINE`: symbolic or explicit")
}

// methodFlag offers the methods of the command. One of another command is no mistake, and
// only does not apply.
func methodFlag(c *call, f *pflag.FlagSet) {
	names := decide.Methods()
	c.methodName = choice{allowed: names.Nonempty, tolerated: slices.Concat(names.Nonempty, names.Member, names.Check, names.CheckRuns)}
	switch c.name {
	case "member":
		c.methodName.allowed = names.Member
	case "check":
		c.methodName.allowed = slices.Compact(slices.Sorted(slices.Values(slices.Concat(names.Check, names.CheckRuns))))
	}
	f.Var(&c.methodName, "method", "run only the method `NAME`: "+strings.Join(c.methodName.allowed, ", "))
}

func witnessFlag(c *call, f *pflag.FlagSet) {
	f.StringVar(&c.witnessPath, "witness", "", "save the evidence to `FILE`, as member or check reads it")
}

func searchFlags(c *call, f *pflag.FlagSet) {
	f.BoolVar(&c.infinite, "infinite", false, "read formulas on infinite words, as check does on the runs of an SMV model")
	f.BoolVar(&c.minimal, "minimal", false, "find a witness with the fewest words")
	f.Var(&c.maxWords, "max-words", "outside the decidable fragments, try every witness of up to `N` words (default: up to 4, with bounded effort)")
}

func coreFlag(c *call, f *pflag.FlagSet) {
	f.BoolVar(&c.core, "core", false, "on a no, list conjuncts that already conflict, and of which none can be spared")
}

func summaryFlag(c *call, f *pflag.FlagSet) {
	f.BoolVar(&c.printSummary, "summary", false, "print the sizes of the result, not the result")
}

// choice is a flag with a fixed set of values.
type choice struct {
	value   string
	allowed []string
	// tolerated are accepted, but not offered.
	tolerated []string
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return "choice" }
func (c *choice) Set(s string) error {
	c.value = strings.ToLower(strings.TrimPrefix(s, "."))
	if !slices.Contains(c.allowed, c.value) && !slices.Contains(c.tolerated, c.value) {
		return fmt.Errorf("it must be one of %s", strings.Join(c.allowed, ", "))
	}
	return nil
}

// count is a flag for a number that is not negative.
type count int

func (n *count) String() string { return strconv.Itoa(int(*n)) }
func (n *count) Type() string   { return "count" }
func (n *count) Set(s string) error {
	value, err := strconv.Atoi(s)
	if err != nil || value < 0 {
		return errors.New("it must be a whole number, and not negative")
	}
	*n = count(value)
	return nil
}

// size is a flag for a number of bytes. Units are powers of 1024.
type size int64

func (n *size) String() string { return strconv.FormatInt(int64(*n), 10) }
func (n *size) Type() string   { return "size" }
func (n *size) Set(s string) error {
	number, scale := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(s), "B"), "I"), 1.0
	if unit := strings.IndexAny(number, "KMGT"); unit > 0 && unit == len(number)-1 {
		number, scale = number[:unit], math.Pow(1024, float64(1+strings.IndexByte("KMGT", number[unit])))
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	value *= scale
	if err != nil || !(value >= 1 && value < math.MaxInt64/2) {
		return errors.New("it must be a size such as 512M or 2G")
	}
	*n = size(value)
	return nil
}
