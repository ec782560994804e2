package text

import (
	"regexp"
	"sync"
)

// Pattern is a regular expression that is compiled when it is first used.
// Compiling them all would add a quarter to the time of a small command.
type Pattern func() *regexp.Regexp

// NewPattern takes an expression that is known to be valid.
func NewPattern(expression string) Pattern {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// MatchString reports whether s holds a match.
func (p Pattern) MatchString(s string) bool { return p().MatchString(s) }
