package chrono

import (
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// token is a run of digits or of letters, or a remark in brackets.
type token struct {
	text string
	// before is what stands between it and the token before it.
	before   string
	isNumber bool
}

func (t token) isYear() bool { return len(t.text) == 4 }

// small returns the value of up to four digits.
func (t token) small() (n int16) {
	for _, digit := range []byte(t.text) {
		n = 10*n + int16(digit-'0')
	}
	return n
}

// part returns some of the digits of a number.
func (t token) part(from, to int) token { return token{text: t.text[from:to], isNumber: true} }

// marks turns the units of Chinese, Japanese and Korean, and some typographic
// characters, into the marks that the parser knows.
var marks = strings.NewReplacer(
	"年", "-", "月", "-", "日", " ", "년", "-", "월", "-", "일", " ",
	"時", ":", "时", ":", "分", ":", "秒", " ", "시 ", ":", "분 ", ":", "분", " ", "초", " ",
	"：", ":", "−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "（", "(", "）", ")",
)

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func tokenize(s string, tokens []token) []token {
	if utf8.RuneCountInString(s) != len(s) {
		s = marks.Replace(s)
	}
	s, _, _ = strings.Cut(s, " m=") // Go's monotonic clock
	for {
		start := tokenStart(s)
		if start < 0 {
			return tokens
		}
		t := token{before: s[:start], isNumber: isDigit(rune(s[start]))}
		s = s[start:]
		var end int
		switch {
		case t.isNumber:
			for end < len(s) && isDigit(rune(s[end])) {
				end++
			}
		case len(tokens) > 0 && (strings.HasSuffix(t.before, "(") || strings.HasSuffix(t.before, "[")):
			end = strings.IndexAny(s, ")]")
		default:
			end = wordEnd(s)
		}
		if end < 0 {
			end = len(s)
		}
		t.text, s = s[:end], s[end:]
		tokens = append(tokens, t)
	}
}

func tokenStart(s string) int {
	for at, r := range s {
		if isDigit(r) || r >= 'A' && unicode.IsLetter(r) {
			return at
		}
	}
	return -1
}

// wordEnd takes a.m. and p. m. as one word, and PMZ as two.
func wordEnd(s string) int {
	if first := s[0] | 0x20; first == 'a' || first == 'p' {
		if strings.HasPrefix(s[1:], "MZ") {
			return len("PM")
		}
		for _, rest := range []string{".m", ". m"} {
			if len(s) > len(rest) && strings.EqualFold(s[1:1+len(rest)], rest) {
				return 1 + len(rest)
			}
		}
	}
	return strings.IndexFunc(s, func(r rune) bool { return !unicode.IsLetter(r) })
}

type meridiem int

const (
	noMeridiem meridiem = iota
	beforeNoon
	afterNoon
)

// These tables are in lower case.
var (
	meridiems = map[string]meridiem{
		"am": beforeNoon, "a.m": beforeNoon, "a. m": beforeNoon, "上午": beforeNoon, "午前": beforeNoon, "오전": beforeNoon,
		"pm": afterNoon, "p.m": afterNoon, "p. m": afterNoon, "下午": afterNoon, "午後": afterNoon, "오후": afterNoon,
	}
	fillers = map[string]bool{
		"t": true, "at": true, "of": true, "st": true, "nd": true, "rd": true, "th": true, "h": true,
		"um": true, "uhr": true, "à": true, "er": true, "de": true, "às": true, "om": true, "alle": true, "kl": true,
	}
	universalZones = map[string]bool{"z": true, "utc": true, "gmt": true, "ut": true, "etc utc": true}
	// A zone's summer time is an hour ahead of it, wherever that zone is.
	summerZones = map[string]string{
		"bst": KnownOffset, "west": "WET", "cest": "CET", "mesz": "MEZ", "eest": "EET",
		"adt": "AST", "edt": "EST", "cdt": "CST", "mdt": "MST", "pdt": "PST", "akdt": "AKST",
		"aedt": "AEST", "acdt": "ACST", "nzdt": "NZST",
	}
)

// monthNames are in English, German, French, Spanish, Italian, Portuguese and Dutch.
var monthNames = [12]string{
	"january januar jänner janvier enero gennaio janeiro januari",
	"february februar février fevrier febrero febbraio fevereiro februari",
	"march märz mrz mars marzo março maart mrt",
	"april avril abril aprile",
	"may mai mayo maggio maio mei",
	"june juni juin junio giugno junho",
	"july juli juillet julio luglio julho",
	"august août aout agosto augustus",
	"september septembre septiembre settembre setembro",
	"october oktober octobre octubre ottobre outubro",
	"november novembre noviembre novembro",
	"december dezember décembre diciembre dicembre dezembro",
}

// months has each start of a name, from three letters on. One that starts the
// names of two months has the number 0.
var months = sync.OnceValue(func() map[string]int16 {
	const shortest = 3
	numbers := map[string]int16{}
	for i, names := range monthNames {
		for name := range strings.FieldsSeq(names) {
			letters, number := []rune(name), int16(i+1)
			for length := shortest; length <= len(letters); length++ {
				start := string(letters[:length])
				if other, seen := numbers[start]; seen && other != number {
					numbers[start] = 0
				} else {
					numbers[start] = number
				}
			}
		}
	}
	return numbers
})
