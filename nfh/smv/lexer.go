package smv

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/text"
)

type tokenKind uint8

const (
	endOfText tokenKind = iota
	word
	number
	quoted // text is without its quotes
	suffix // the _A after a quoted name or a brace in a formula; text is A
	symbol
)

type token struct {
	kind       tokenKind
	text       string
	start, end int
}

// is reports whether t is the keyword or symbol s.
func (t token) is(s string) bool { return t.text == s && (t.kind == word || t.kind == symbol) }

// String names t in a message.
func (t token) String() string {
	const longest = 40
	switch {
	case t.kind == endOfText:
		return "the end of the text"
	case t.kind == suffix:
		return text.Quote("_" + t.text)
	case len(t.text) > longest:
		return text.Quote(strings.ToValidUTF8(t.text[:longest], "") + "…")
	}
	return text.Quote(t.text)
}

// longSymbols are tried in order, before a single character.
var longSymbols = []string{"<->", "->", ":=", "..", "!=", "<=", ">=", "<<", ">>", "::", "&&", "||", "=="}

// NuSMV can pass a model through the C preprocessor. A directive is what that
// reads, and a line marker is what it leaves.
var (
	directive  = regexp.MustCompile(`^#[ \t]*(define|undef|include|if|ifdef|ifndef|elif|else|endif|error|pragma)\b`)
	lineMarker = regexp.MustCompile(`^# \d+ "`)
)

// lexer splits a model or a formula. Any character is some token, so that a
// specification in another logic can be skipped.
type lexer struct {
	source *text.Source
	// next is the token that take will return, and last the one it did return.
	next, last token
}

func (l *lexer) fail(offset int, code, format string, args ...any) {
	panic(l.source.ErrorAt(offset, code, format, args...))
}

func (l *lexer) take() token {
	l.last = l.next
	l.next = l.scan(l.last)
	return l.last
}

// accept takes the next token if it is s.
func (l *lexer) accept(s string) bool {
	found := l.next.is(s)
	if found {
		l.take()
	}
	return found
}

func (l *lexer) expect(s string) {
	if !l.accept(s) {
		l.expected(text.Quote(s))
	}
}

func (l *lexer) expected(what string) {
	at := l.next.start
	if l.next.kind == endOfText {
		at = l.last.end
	}
	l.fail(at, text.Syntax, "expected %s, found %s", what, l.next)
}

// scan returns the token after previous.
func (l *lexer) scan(previous token) token {
	start := l.skipSpace(previous.end)
	rest := l.source.Text[start:]
	made := func(kind tokenKind, length int) token {
		return token{kind: kind, text: rest[:length], start: start, end: start + length}
	}
	first, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return made(endOfText, 0)
	case first == '_' && (previous.kind == quoted || previous.is("}")):
		t := made(suffix, nameLength(rest))
		t.text = t.text[1:]
		return t
	case first == '#' && directive.MatchString(rest):
		l.fail(start, text.Syntax, "this is a line for the C preprocessor; run cpp on the file first")
	case isDigit(rest[0]):
		return made(number, numberLength(rest, previous.is(".")))
	case text.IsNameRune(first):
		return made(word, wordLength(rest))
	case text.StartsQuote(rest):
		value, length, ok := text.Unquote(rest)
		if !ok {
			l.fail(start, text.Syntax, "this quote is not closed on its line")
		}
		return token{kind: quoted, text: value, start: start, end: start + length}
	}
	for _, s := range longSymbols {
		if strings.HasPrefix(rest, s) {
			return made(symbol, len(s))
		}
	}
	return made(symbol, size)
}

// skipSpace returns the first offset that is in no space or comment.
func (l *lexer) skipSpace(offset int) int {
	rest := l.source.Text[offset:]
	for {
		rest = strings.TrimLeft(rest, " \t\r\n\f\v\u00a0\u3000")
		switch {
		case strings.HasPrefix(rest, "--"), strings.HasPrefix(rest, "#") && lineMarker.MatchString(rest):
			_, rest, _ = strings.Cut(rest, "\n")
		case strings.HasPrefix(rest, "/--"):
			_, after, closed := strings.Cut(rest[len("/--"):], "--/")
			if !closed {
				l.fail(len(l.source.Text)-len(rest), text.Syntax, `this comment has no "--/" to close it`)
			}
			rest = after
		default:
			return len(l.source.Text) - len(rest)
		}
	}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func nameLength(s string) int { return len(s) - len(strings.TrimLeftFunc(s, text.IsNameRune)) }

// wordLength reads a name of SMV, which may hold $, # and -. A hyphen is left
// out where it starts an arrow or a comment, or ends the name.
func wordLength(s string) int {
	n := nameLength(s)
	for n < len(s) && (s[n] == '$' || s[n] == '#' || s[n] == '-' && nameLength(s[n+1:]) > 0) {
		n += 1 + nameLength(s[n+1:])
	}
	return n
}

// numberLength takes in the letters and the fraction that follow the digits, so
// that 0ub4_1010 and 1.5 are one token each.
func numberLength(s string, isMember bool) int {
	n := nameLength(s)
	if !isMember && n+1 < len(s) && s[n] == '.' && isDigit(s[n+1]) {
		n += 1 + nameLength(s[n+1:])
	}
	return n
}
