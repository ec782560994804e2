// Package kind tells the formats of rules and models apart by their text.
package kind

import (
	"regexp"
	"strings"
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
	mataStart    = regexp.MustCompile(`^@(?i:NFA|DFA|AFA|NFT)(-\w+)*[ \t]*(#|\n|$)`)
	smvStart     = regexp.MustCompile(`^MODULE\s+[\w$#-]+\s*(\(|--|[A-Z]+\b|$)`)
	formulaStart = regexp.MustCompile(`^((?i:forall|exists)\s|[∀∃])[\pL\pN_'\s,∀∃]*[.:]`)
	bracedAtom   = regexp.MustCompile(`\}_\w|\{[\s(!]*"[^"\n]*"_\w`)
	nfhStart     = regexp.MustCompile(`^((nfh|alphabet|field|props|forall|exists)\s|[∀∃])`)
	nfhHeader    = regexp.MustCompile(`(?m)^\s*(alphabet|field|props)\s`)
	nfhBody      = regexp.MustCompile(`(?m)^\s*(formula|match|initial|accepting)\s`)
)

// sampleSize bounds the search for keywords, which stand near the top.
const sampleSize = 64 << 10

// Of returns the kind of a file that starts with text.
func Of(text string) Kind {
	text = afterComments(text)
	text = text[:min(len(text), sampleSize)]
	switch {
	case mataStart.MatchString(text):
		return Mata
	case smvStart.MatchString(text):
		return SMV
	case nfhStart.MatchString(text) && nfhHeader.MatchString(text) && nfhBody.MatchString(text):
		return NFH
	case formulaStart.MatchString(text) && !nfhHeader.MatchString(text) && !nfhBody.MatchString(text):
		if bracedAtom.MatchString(text) {
			return AutoHyper
		}
		return HyperLTL
	}
	return Unknown
}

// comments are those of all the kinds.
var comments = []struct{ opening, closing string }{
	{"//", "\n"}, {"#", "\n"}, {"--", "\n"}, {"/--", "--/"}, {"/*", "*/"}, {"(*", "*)"},
}

func afterComments(text string) string {
	for {
		before := text
		text = strings.TrimLeft(text, " \t\n")
		for _, comment := range comments {
			if rest, found := strings.CutPrefix(text, comment.opening); found {
				_, text, _ = strings.Cut(rest, comment.closing)
			}
		}
		if len(text) == len(before) {
			return text
		}
	}
}
