// Package rules reads a rule or an automaton in any format, and picks the format as the
// command line does.
package rules

import (
	"io"
	"slices"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/internal/text/kind"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/mata"
	"github.com/symnfh/symnfh/nfh/smv"
	"github.com/symnfh/symnfh/nfh/syntax"
)

// Read goes by the extension of name if that is .nfh, .nfa, .hltl, .hq, .ah or .mata, also
// before .gz, and otherwise by the content. An SMV model is no rule, and is an error.
func Read(name string, r io.Reader) (*nfh.NFH, error) {
	if extension := kind.Extension(name); slices.Contains(kind.Extensions, extension) {
		return ReadAs(extension, name, r)
	}
	return ReadAs("", name, r)
}

// ReadAs is Read for the format with the given extension, such as "hltl", whatever the
// name is. If format is empty, the content decides.
func ReadAs(format, name string, r io.Reader) (*nfh.NFH, error) {
	if format != "" && !slices.Contains(kind.Extensions, format) {
		return nil, text.Errorf(text.Invalid, "there is no format %s%s", text.Quote(format), text.Suggest(format, kind.Extensions))
	}
	source, err := text.Read(name, r)
	if err != nil {
		return nil, err
	}
	switch kind.Given(format, source.Text) {
	case kind.SMV:
		return nil, text.Errorf(text.Invalid, "%s is an SMV model and no rule; smv.Read reads it", text.Printable(name))
	case kind.AutoHyper:
		return smv.ReadFormula(name, source.Reader())
	case kind.Mata:
		return mata.Read(name, source.Reader())
	case kind.HyperLTL:
		return syntax.ReadHyperLTL(name, source.Reader())
	}
	return syntax.Read(name, source.Reader())
}
