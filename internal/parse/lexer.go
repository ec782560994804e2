package parse

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/text"
)

type kind uint8

const (
	end kind = iota // of the statement
	bare
	quoted
	symbol
)

type token struct {
	kind       kind
	text       string
	start, end int
}

func (t token) isName() bool     { return t.kind == bare || t.kind == quoted }
func (t token) is(s string) bool { return t.kind == symbol && t.text == s }

// spells reports whether t is a word in any letter case.
func (t token) spells(word string) bool { return t.kind == bare && strings.EqualFold(t.text, word) }

func (t token) String() string {
	if t.kind == end {
		return "the end of the statement"
	}
	return text.Quote(t.text)
}

type spelling struct{ written, meant string }

// commonSpellings has the symbols of more than one byte, longest first.
var commonSpellings = []spelling{
	{"<->", "<->"}, {"<=>", "<->"}, {"->", "->"}, {"<=", "<="}, {">=", ">="},
	{"=>", "->"}, {"==", "=="}, {"!=", "!="},
	{"&&", "&"}, {"||", "|"}, {"..", ".."}, {"~", "!"},
	{"¬", "!"}, {"∧", "&"}, {"∨", "|"}, {"→", "->"}, {"⇒", "->"}, {"↔", "<->"}, {"⇔", "<->"},
	{"≤", "<="}, {"≥", ">="}, {"−", "-"}, {"≠", "!="}, {"∈", "∈"}, {"∀", "∀"}, {"∃", "∃"}, {"∗", "*"}, {"∣", "|"},
}

const oneByteSymbols = "()[]{},.:?!&|*+#=<>-@"

// lexer holds the tokens of one statement at a time, so that a huge automaton
// needs no memory for tokens and a body can be read more than once.
type lexer struct {
	source    text.Source
	spellings []spelling
	offset    int
	tokens    []token
	next      int
}

func (l *lexer) fail(at token, code, format string, args ...any) {
	panic(l.source.ErrorAt(at.start, code, format, args...))
}

// statement reads the next statement and reports whether there is one.
func (l *lexer) statement() bool {
	l.tokens, l.next = l.tokens[:0], 0
	for open := 0; ; {
		t, lineEnded := l.scan()
		if n := len(l.tokens); t.kind == end || n > 0 && lineEnded && open <= 0 && !continues(l.tokens[n-1]) {
			l.offset = t.start
			return n > 0
		}
		if t.kind == symbol && strings.Contains("([{", t.text) {
			open++
		} else if t.kind == symbol && strings.Contains(")]}", t.text) {
			open--
		}
		l.tokens = append(l.tokens, t)
	}
}

func continues(last token) bool {
	return last.kind == symbol && !strings.Contains(")]}#.*", last.text)
}

// restOfFile extends the statement to the end of the file.
func (l *lexer) restOfFile() {
	for t, _ := l.scan(); t.kind != end; t, _ = l.scan() {
		l.tokens = append(l.tokens, t)
	}
}

// scan returns the next token, and whether a line ended before it.
func (l *lexer) scan() (t token, lineEnded bool) {
	all := l.source.Text
	for l.offset < len(all) {
		rest := all[l.offset:]
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case unicode.IsSpace(r):
			lineEnded = lineEnded || r == '\n'
			l.offset += size
			continue
		case text.IsNameRune(r) || r == '$':
			size = nameLength(rest)
			t = token{kind: bare, text: rest[:size]}
		case strings.HasPrefix(rest, "//"):
			comment, _, _ := strings.Cut(rest, "\n")
			l.offset += len(comment)
			continue
		case text.StartsQuote(rest):
			var closed bool
			t.kind = quoted
			t.text, size, closed = text.Unquote(rest)
			if !closed {
				l.fail(token{start: l.offset}, text.Syntax, "this quote is not closed on its line")
			}
		default:
			t.kind = symbol
			t.text, size = l.scanSymbol(rest)
		}
		t.start, t.end = l.offset, l.offset+size
		l.offset = t.end
		return t, lineEnded
	}
	return token{start: len(all)}, true
}

// nameLength allows the hyphen of q-1 and the prime of q'.
func nameLength(s string) int {
	for at, r := range s {
		if text.IsNameRune(r) || r == '$' || r == '\'' {
			continue
		}
		if following, _ := utf8.DecodeRuneInString(s[at+1:]); r != '-' || !text.IsNameRune(following) {
			return at
		}
	}
	return len(s)
}

func (l *lexer) scanSymbol(s string) (meant string, length int) {
	for _, spelling := range l.spellings {
		if s[0] == spelling.written[0] && strings.HasPrefix(s, spelling.written) {
			return spelling.meant, len(spelling.written)
		}
	}
	if !strings.Contains(oneByteSymbols, s[:1]) {
		r, _ := utf8.DecodeRuneInString(s)
		l.fail(token{start: l.offset}, text.Syntax, "unexpected character %q; a name that has one needs double quotes", r)
	}
	return s[:1], 1
}

// ahead returns the token n places after the next one.
func (l *lexer) ahead(n int) token {
	if l.next+n < len(l.tokens) {
		return l.tokens[l.next+n]
	} else if len(l.tokens) == 0 {
		return token{}
	}
	return token{start: l.tokens[len(l.tokens)-1].end}
}

func (l *lexer) peek() token { return l.ahead(0) }

func (l *lexer) take() token {
	t := l.peek()
	l.next++
	return t
}

func (l *lexer) accept(s string) bool {
	if !l.peek().is(s) {
		return false
	}
	l.next++
	return true
}

func (l *lexer) expected(what string) {
	if l.peek().is("=") {
		l.fail(l.peek(), text.Syntax, `expected %s, found "="; a comparison is written ==`, what)
	}
	l.fail(l.peek(), text.Syntax, "expected %s, found %s", what, l.peek())
}

func (l *lexer) expect(s string) {
	if !l.accept(s) {
		l.expected(text.Quote(s))
	}
}

// close takes the bracket that matches opening.
func (l *lexer) close(opening token, closing string) {
	if l.peek().kind == end {
		l.fail(opening, text.Syntax, "this %s is never closed", opening.text)
	}
	l.expect(closing)
}

func (l *lexer) name(what string) token {
	if !l.peek().isName() {
		l.expected(what)
	}
	return l.take()
}
