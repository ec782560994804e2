// Package kind tells the formats of rules and models apart by their text.
package kind

import (
	"path/filepath"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// Kind is a format, named by its usual extension.
type Kind string

// The kinds.
const (
	Unknown   Kind = ""
	NFH       Kind = "nfh"
	HyperLTL  Kind = "hltl"
	AutoHyper Kind = "hq"
	Mata      Kind = "mata"
	SMV       Kind = "smv"
)

// Extensions are those of the files that hold a rule or a model.
var Extensions = []string{"nfh", "nfa", "hltl", "hq", "ah", "mata", "smv"}

// Extension returns that of a path in lower case, without its dot and without .gz.
func Extension(path string) string {
	return strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")), ".")
}

// Given returns the kind that one of Extensions names or, for "", the kind of content.
func Given(extension, content string) Kind {
	switch extension {
	case "":
		return Of(content)
	case "nfa":
		return NFH
	case "ah":
		return AutoHyper
	}
	return Kind(extension)
}

// Description names a kind with its article.
func (k Kind) Description() string {
	return map[Kind]string{
		NFH: "a rule or automaton in the .nfh format", HyperLTL: "a HyperLTL formula",
		Mata: "an automaton in Mata's format", SMV: "an SMV model",
		AutoHyper: "a HyperLTL formula",
	}[k]
}

// These see the text after its leading comments. A list of words may use any of
// the keywords as letters, so each asks for more than a keyword.
var (
	mataStart    = text.NewPattern(`^@(?i:NFA|DFA|AFA|NFT)(-\w+)*[ \t]*(#|\n|$)`)
	smvStart     = text.NewPattern(`^MODULE\s+[\w$#-]+\s*(\(|--|[A-Z]+\b|$)`)
	formulaStart = text.NewPattern(`^((?i:forall|exists)\s|[∀∃])[\pL\pN_'\s,∀∃]*[.:]`)
	bracedAtom   = text.NewPattern(`\}_\w|\{[\s(!]*"[^"\n]*"_\w`)
	nfhStart     = text.NewPattern(`(?i)^((nfh|alphabet|field|props|forall|exists)\s|[∀∃])`)
	nfhHeader    = text.NewPattern(`(?im)^\s*(alphabet|field|props)\b`)
	nfhBody      = text.NewPattern(`(?im)^\s*(formula|match|initial|accepting)\b`)
)

// sampleSize bounds the search for keywords, which stand near the top.
const sampleSize = 64 << 10

// Of returns the kind of a file that starts with content.
func Of(content string) Kind {
	content = afterComments(content)
	content = content[:min(len(content), sampleSize)]
	switch {
	case mataStart.MatchString(content):
		return Mata
	case smvStart.MatchString(content):
		return SMV
	case nfhStart.MatchString(content) && nfhHeader.MatchString(content) && nfhBody.MatchString(content):
		return NFH
	case formulaStart.MatchString(content) && !nfhHeader.MatchString(content) && !nfhBody.MatchString(content):
		if bracedAtom.MatchString(content) {
			return AutoHyper
		}
		return HyperLTL
	}
	return Unknown
}

// logStart matches JSON, XML, a box, Zeek, a header of two columns or more, and logfmt.
var logStart = text.NewPattern(`^(\{\s*"|\[\s*[\[{]|<[?\w]|[+|┌]|#separator|([\w :."-]+[,;\t|])+[\w :."-]+\n|\w+=\S* \w+=)`)

// IsLog reports whether content starts as a log does, and has no keyword of a rule.
func IsLog(content string) bool {
	content = strings.TrimLeft(content[:min(len(content), sampleSize)], " \t\n")
	return logStart.MatchString(content) && !nfhStart.MatchString(content) && !nfhHeader.MatchString(content) && !nfhBody.MatchString(content)
}

// comments are those of all the kinds.
var comments = []struct{ opening, closing string }{
	{"//", "\n"}, {"#", "\n"}, {"--", "\n"}, {"/--", "--/"}, {"/*", "*/"}, {"(*", "*)"},
}

func afterComments(content string) string {
	for {
		before := content
		content = strings.TrimLeft(content, " \t\n")
		for _, comment := range comments {
			if rest, found := strings.CutPrefix(content, comment.opening); found {
				_, content, _ = strings.Cut(rest, comment.closing)
			}
		}
		if len(content) == len(before) {
			return content
		}
	}
}
