package parse

import (
	"errors"
	"regexp"

	"github.com/symnfh/symnfh/internal/text"
)

// Other tools write HyperLTL in their own ways, in files with the same endings.
var (
	mcHyperTerm = regexp.MustCompile(`(?m)^\s*\(*\s*(Forall|Exists)\s*\(|\bAP\s+"[^"]*"\s+\d`)
	hyperQBAtom = regexp.MustCompile(`[\w\]]\[(\w+)\]`)
	quantified  = regexp.MustCompile(`(?i)\b(?:forall|exists)\s+(\w+)`)
)

// NamingDialect explains a syntax error by the dialect of the file, if it has
// another tool's. The advice says how to write an atom instead.
func NamingDialect(source *text.Source, err error, advice string) error {
	if fault, isInput := errors.AsType[*text.Error](err); !isInput || fault.Code != text.Syntax {
		return err
	}
	if found := mcHyperTerm.FindStringIndex(source.Text); found != nil {
		return source.ErrorAt(found[0], text.Syntax, "this is MCHyper's dialect; %s", advice)
	}
	isVariable := map[string]bool{}
	for _, found := range quantified.FindAllStringSubmatch(source.Text, -1) {
		isVariable[found[1]] = true
	}
	for _, found := range hyperQBAtom.FindAllStringSubmatchIndex(source.Text, -1) {
		if variable := source.Text[found[2]:found[3]]; isVariable[variable] {
			return source.ErrorAt(found[0], text.Syntax, "x[%s] is HyperQB's dialect; %s", variable, advice)
		}
	}
	return err
}
