// Package parse reads the .nfh format, HyperLTL, and guards over the columns of
// a log. The three share one lexer and one grammar of expressions.
package parse

import (
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// NFH reads the .nfh format.
func NFH(source text.Source) (s *rule.Rule, err error) {
	defer text.Catch(&err)
	return newParser(source).file(), nil
}

// HyperLTL reads a formula such as "forall x. exists y. G (a_x <-> b_y)".
func HyperLTL(source text.Source) (s *rule.Rule, err error) {
	defer func() { err = NamingDialect(&source, err, "write an atom as in forall A. G x_A") }()
	defer text.Catch(&err)
	return newParser(source).hyperLTL(), nil
}
