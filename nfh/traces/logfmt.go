package traces

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// logfmt has no standard. This reads what Go's slog writes, and what other loggers add:
// a time, a level or a message before the pairs, single quotes, and commas or brackets
// around them. The libraries for it take only the first, and do not say where a value is.

type pair struct {
	key, value string
	offset     int // of the value
	isQuoted   bool
	// isClosed means that a quote or a bracket ends the value.
	isClosed bool
	// stray is a word without = that follows the value.
	stray string
}

// pairScanner cuts one line into pairs.
type pairScanner struct {
	line string
	at   int
	// depth counts the brackets that are open around the pairs.
	depth int
	pairs []pair
	// unclosed is the offset of a quote that is not closed, or 0.
	unclosed int
	// hasLetter means that some word starts with a brace, as a letter with parts does.
	hasLetter bool
	// joiner stands between the pairs in place of a space, if it does so after the first.
	joiner byte
}

func (s *pairScanner) scan(line string) {
	*s = pairScanner{line: line, pairs: s.pairs[:0]}
	for s.at < len(line) && s.unclosed == 0 {
		if isBlank(line[s.at]) {
			s.at++
			continue
		}
		s.hasLetter = s.hasLetter || line[s.at] == '{'
		word := s.word()
		if word != "" && s.at < len(line) && line[s.at] == '=' {
			s.at++
			s.value(word)
			continue
		}
		if s.at < len(line) && line[s.at] == '=' {
			s.at++
		}
		if last := len(s.pairs) - 1; last >= 0 && s.pairs[last].stray == "" && strings.ContainsFunc(word, text.IsNameRune) {
			s.pairs[last].stray = word
		}
	}
	s.dropCommas(",")
	s.dropCommas(";")
}

// isBySlog knows slog's lines by their first keys. It writes ' as any other character.
func isBySlog(line string) bool {
	_, afterTime, _ := strings.Cut(line, " ")
	return strings.HasPrefix(line, "time=") && strings.HasPrefix(afterTime, "level=") && strings.Contains(afterTime, " msg=")
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func opensBracket(c byte) bool  { return c == '(' || c == '[' || c == '{' }
func closesBracket(c byte) bool { return c == ')' || c == ']' || c == '}' }

// word reads up to a space or an =. It returns the part after any bracket that is
// still open, so that Event(case=1 has the key case.
func (s *pairScanner) word() string {
	if s.line[s.at] == '"' {
		if word, length, closed := text.Unquote(s.line[s.at:]); closed {
			s.at += length
			return word
		}
	}
	start, afterBracket, leastDepth := s.at, s.at, s.depth
	for ; s.at < len(s.line) && s.line[s.at] != '=' && !isBlank(s.line[s.at]); s.at++ {
		if c := s.line[s.at]; opensBracket(c) {
			s.depth++
			afterBracket = s.at + 1
		} else if closesBracket(c) && s.depth > 0 {
			s.depth--
			leastDepth = min(leastDepth, s.depth)
		}
	}
	if s.depth > leastDepth {
		start = afterBracket
	}
	return strings.TrimLeft(s.line[start:s.at], joiners)
}

func (s *pairScanner) value(key string) {
	p, rest := pair{key: key, offset: s.at}, s.line[s.at:]
	length := 0
	switch {
	case strings.HasPrefix(rest, `"`):
		p.value, length, p.isQuoted = text.Unquote(rest)
		if !p.isQuoted {
			s.unclosed = s.at
			return
		}
	case strings.HasPrefix(rest, "'") && !isBySlog(s.line):
		if end := strings.IndexByte(rest[1:], '\'') + 1; end > 0 && (end+1 == len(rest) || !text.IsNameRune(rune(rest[end+1]))) {
			p.value, length, p.isQuoted = rest[1:end], end+1, true
		}
	}
	if !p.isQuoted {
		length = s.bareLength(rest)
		p.value = rest[:length]
	}
	s.at += length
	p.isClosed = p.isQuoted || length < len(rest) && closesBracket(rest[length])
	s.pairs = append(s.pairs, p)
}

// bareLength ends a value at a space, or at the bracket that closes one around the pair.
func (s *pairScanner) bareLength(rest string) int {
	inside := 0
	for i := range len(rest) {
		switch c := rest[i]; {
		case isBlank(c), closesBracket(c) && inside == 0 && s.depth > 0:
			return i
		case inside == 0 && s.joins(rest, i):
			s.joiner = c
			return i
		case opensBracket(c):
			inside++
		case closesBracket(c) && inside > 0:
			inside--
		}
	}
	return len(rest)
}

const joiners = ",;|&"

// joins reports whether a place in a value is a joiner before the next key, as in a=1,b=2.
func (s *pairScanner) joins(value string, at int) bool {
	isFirst := len(s.pairs) == 0 && strings.IndexByte(joiners, value[at]) >= 0 && !strings.Contains(value[:at], "=")
	if !isFirst && value[at] != s.joiner {
		return false
	}
	after := value[at+1:]
	end := strings.IndexFunc(after, func(r rune) bool { return !text.IsNameRune(r) && r != '.' && r != '-' })
	return end > 0 && after[end] == '='
}

// dropCommas takes a comma for a separator if one follows every pair but the last.
func (s *pairScanner) dropCommas(comma string) {
	lacksComma := func(p pair) bool { return !p.isQuoted && !strings.HasSuffix(p.value, comma) }
	if len(s.pairs) < 2 || slices.ContainsFunc(s.pairs[:len(s.pairs)-1], lacksComma) {
		return
	}
	for i, p := range s.pairs {
		if !p.isQuoted {
			s.pairs[i].value = strings.TrimSuffix(p.value, comma)
		}
	}
}

func (r *reader) logfmt() {
	r.in.DropColours()
	l := r.newKeyedLog()
	var s pairScanner
	r.lines(func(line string) bool {
		if line == "" {
			return true
		}
		r.refuseSplitLine(line)
		s.scan(line)
		if s.unclosed > 0 {
			r.fail(s.unclosed, text.Syntax, "this quote is not closed on its line")
		}
		l.begin()
		for _, p := range s.pairs {
			if l.put(p.key, p.value, p.offset) && p.stray != "" && !p.isClosed {
				r.note("cut-value", "%s:%d has %s after the value %s of %s; a value with spaces needs quotes",
					r.name, r.line(), text.Quote(p.stray), text.Quote(p.value), text.Quote(p.key))
			}
		}
		l.commit()
		return true
	})
	l.finish()
}

// logfmtIn reports whether some line has a key that is read, and whether some line
// has several pairs.
func (r *reader) logfmtIn(lines []sampleLine) (hasWantedKey, hasPairs bool) {
	var s pairScanner
	for _, line := range lines {
		if len(line.text) > longestHeader || endsLine(line.text) || !strings.Contains(line.text, "=") {
			continue
		}
		beforeComment, _, _ := strings.Cut(line.text, " //")
		s.scan(beforeComment)
		hasCase := slices.ContainsFunc(s.pairs, func(p pair) bool { return r.wanted.mayBeCase(p.key) && !r.isField(p.key) })
		mayBeWord := s.hasLetter && !r.letters.Plain() && !hasCase
		if mayBeWord || r.allLetters([]string{line.text}) {
			continue
		}
		hasPairs = hasPairs || len(s.pairs) > 1
		hasWantedKey = hasWantedKey || slices.ContainsFunc(s.pairs, func(p pair) bool { return r.wanted.matches(p.key) != nil })
	}
	return hasWantedKey, hasPairs
}
