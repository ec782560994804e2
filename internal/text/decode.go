package text

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

const byteOrderMark = "\uFEFF"

// Decode turns the bytes of a file into composed UTF-8 whose lines end in \n.
func Decode(name, data string) (Source, error) { return decode(name, data, Charset{}) }

// decode uses the fallback only for data that is not UTF-8, since a rule in
// UTF-8 often goes with a log in some other encoding.
func decode(name, data string, fallback Charset) (Source, error) {
	s := Source{Name: name}
	if fallback.name != "" && utf8.ValidString(data) {
		fallback = Charset{}
	}
	d, problem := newDecoder(name, data, fallback)
	if problem != nil {
		return s, problem
	}
	if table := d.charset.table; table != nil {
		converted, err := table.NewDecoder().String(data)
		if err != nil {
			return s, s.Errorf(Encoding, "the file is not %s", d.charset.name)
		}
		data = converted
	}
	good, bad := d.clean(data)
	if bad != nil {
		s.Text = good + bad.rest
		return s, s.Place(len(good), bad.cause)
	}
	s.Text, s.Notes = good, d.notes()
	return s, nil
}

// Normalize composes accents, so that equal-looking names are equal.
func Normalize(s string) string {
	if isASCII(s) {
		return s
	}
	return norm.NFC.String(s)
}

func isASCII(s string) bool {
	for ; len(s) >= 32; s = s[32:] {
		if (ChunkAt(s, 0)|ChunkAt(s, 8)|ChunkAt(s, 16)|ChunkAt(s, 24))&highBits != 0 {
			return false
		}
	}
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// decoder cleans a file piece by piece, after the table of its charset, if it
// has one, has been applied. If no charset is known, the first character beyond
// ASCII chooses between UTF-8 and Windows-1252, and the rest must agree.
type decoder struct {
	name    string
	charset Charset

	// sawUTF8 and sawOther say what the bytes beyond ASCII have been.
	sawUTF8, sawOther bool
	// guessed is the first word that was read as Windows-1252.
	guessed     string
	afterReturn bool
}

// damage is where a piece stops being text.
type damage struct {
	cause *Error
	rest  string // of its line
}

func newDecoder(name, start string, named Charset) (*decoder, *Error) {
	charset, problem := charsetOf(start, named)
	problem = cmp.Or(refuseBinary(start), problem)
	if problem != nil {
		problem.File = name
		return nil, problem
	}
	return &decoder{name: name, charset: charset}, nil
}

// clean returns the text of a piece up to its first fault. A piece must not end
// inside a character or before a combining accent.
func (d *decoder) clean(piece string) (good string, bad *damage) {
	end, cause := len(piece), (*Error)(nil)
	if zero := strings.IndexByte(piece, 0); zero >= 0 {
		end, cause = zero, Errorf(Encoding, "this is not a text file: it has a zero byte here")
	}
	good = piece[:end]
	if !isASCII(good) {
		if at, problem := d.check(good); problem != nil {
			end, cause = at, problem
		}
		good = d.compose(piece[:end])
	}
	good = d.endLines(good)
	if cause == nil {
		return good, nil
	}
	rest := piece[end:]
	if lineEnd := strings.IndexAny(rest, "\r\n"); lineEnd >= 0 {
		rest = rest[:lineEnd]
	}
	return good, &damage{cause: cause, rest: strings.ToValidUTF8(rest, "\uFFFD")}
}

const nameTheEncoding = "name its encoding with --encoding, or save it as UTF-8"

// check finds the first byte that the encoding does not account for. Letting it
// become U+FFFD would make different values equal.
func (d *decoder) check(piece string) (offset int, problem *Error) {
	if d.charset.table != nil {
		return d.checkConverted(piece)
	}
	if !d.sawOther && utf8.ValidString(piece) {
		d.sawUTF8 = true
		return 0, nil
	}
	for at := 0; at < len(piece); {
		r, size := utf8.DecodeRuneInString(piece[at:])
		invalid := r == utf8.RuneError && size == 1
		switch {
		case invalid && d.charset == utf8Only:
			return at, Errorf(Encoding, "the file is not UTF-8: it has the byte 0x%02X here", piece[at])
		case invalid && d.sawUTF8, size > 1 && d.sawOther:
			if looksWestern(piece) {
				return at, Errorf(Encoding, "the file mixes UTF-8 with another encoding; save it as UTF-8")
			}
			return at, Errorf(Encoding, "the file is not UTF-8; %s", nameTheEncoding)
		case invalid && charmap.Windows1252.DecodeByte(piece[at]) == utf8.RuneError:
			return at, Errorf(Encoding, "the file is not UTF-8, and Windows-1252 has no byte 0x%02X; %s", piece[at], nameTheEncoding)
		case invalid && !d.sawOther:
			d.sawOther, d.guessed = true, fromWindows1252(wordAround(piece, at))
		case size > 1:
			d.sawUTF8 = true
		}
		at += size
	}
	return 0, nil
}

func (d *decoder) checkConverted(piece string) (offset int, problem *Error) {
	at := strings.IndexRune(piece, utf8.RuneError)
	switch {
	case at >= 0 && d.charset.wide:
		return at, Errorf(Encoding, "the file starts as %s, but is damaged here or ends in the middle of a character", d.charset.name)
	case at >= 0:
		return at, Errorf(Encoding, "the file is not %s: that encoding has no character for the bytes here", d.charset.name)
	case !d.charset.wide && !d.sawOther:
		original, err := d.charset.table.NewEncoder().String(piece)
		d.sawUTF8 = err == nil && utf8.ValidString(original) && !isASCII(original)
		d.sawOther = !d.sawUTF8
	}
	return 0, nil
}

// looksWestern reports whether the bytes that are not UTF-8 stand alone, as
// accented letters do. In Chinese or Cyrillic they come in long runs, parts of
// which are UTF-8 by chance.
func looksWestern(piece string) bool {
	const longestRun = 2 // as in "ção"
	for start := 0; start < len(piece); start++ {
		end := start
		for end < len(piece) && piece[end] >= utf8.RuneSelf {
			end++
		}
		if end-start > longestRun && !utf8.ValidString(piece[start:end]) {
			return false
		}
		start = end
	}
	return true
}

func wordAround(s string, at int) string {
	const reach = 12
	inWord := func(c byte) bool { return c >= utf8.RuneSelf || IsNameRune(rune(c)) }
	start, end := at, at
	for start > max(at-reach, 0) && inWord(s[start-1]) {
		start--
	}
	for end < min(at+reach, len(s)) && inWord(s[end]) {
		end++
	}
	return s[start:end]
}

func fromWindows1252(s string) string {
	converted, _ := charmap.Windows1252.NewDecoder().String(s) // it has an answer for every byte
	return converted
}

func (d *decoder) compose(piece string) string {
	if d.guessed != "" {
		piece = fromWindows1252(piece)
	}
	// Files that were concatenated have a mark at the start of each.
	return Normalize(strings.ReplaceAll(piece, byteOrderMark, ""))
}

// endLines makes every line end in \n, also where two pieces split a \r\n.
func (d *decoder) endLines(piece string) string {
	wasAfterReturn := d.afterReturn
	d.afterReturn = strings.HasSuffix(piece, "\r")
	if wasAfterReturn {
		piece = strings.TrimPrefix(piece, "\n")
	}
	if strings.IndexByte(piece, '\r') < 0 {
		return piece
	}
	return strings.ReplaceAll(strings.ReplaceAll(piece, "\r\n", "\n"), "\r", "\n")
}

func (d *decoder) notes() []Note {
	name := cmp.Or(d.name, "the text")
	switch {
	case d.guessed != "":
		return []Note{Notef("encoding", "%s is not UTF-8 and was read as Windows-1252, which gives %s; --encoding names another",
			name, Quote(d.guessed))}
	case d.charset.table != nil && d.sawUTF8:
		return []Note{Notef("encoding", "%s was read as %s, but looks like UTF-8", name, d.charset.name)}
	}
	return nil
}
