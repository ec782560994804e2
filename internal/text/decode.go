package text

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

const byteOrderMark = "\uFEFF"

// Decode turns the bytes of a file into composed UTF-8 whose lines end in \n.
func Decode(name, data string) (Source, error) {
	s := Source{Name: name, Text: data}
	var err error
	if wide, unit := wideEncoding(data); wide != nil {
		s.Text, err = wide.NewDecoder().String(data)
		if err != nil || len(data)%unit != 0 {
			return s, s.Errorf(Encoding, "the file starts as UTF-%d but ends in the middle of a character", 8*unit)
		}
		if at := strings.IndexRune(s.Text, utf8.RuneError); at >= 0 {
			return s, s.ErrorAt(at, Encoding, "the file starts as UTF-%d but is damaged here", 8*unit)
		}
	}
	if at := strings.IndexByte(s.Text, 0); at >= 0 {
		return s, s.Errorf(Encoding, "this is not a text file: byte %d is zero", at+1)
	}
	if !utf8.ValidString(s.Text) {
		if at, mixed := firstInvalid(s.Text); mixed {
			return s, s.ErrorAt(at, Encoding, "the file mixes UTF-8 with another encoding; save it as UTF-8")
		}
		if s.Text, err = charmap.Windows1252.NewDecoder().String(s.Text); err != nil {
			return s, s.Errorf(Encoding, "the file is neither UTF-8 nor Windows-1252")
		}
	}
	if strings.IndexByte(s.Text, '\r') >= 0 {
		s.Text = strings.ReplaceAll(strings.ReplaceAll(s.Text, "\r\n", "\n"), "\r", "\n")
	}
	// Files that were concatenated have a mark at the start of each.
	s.Text = Normalize(strings.ReplaceAll(s.Text, byteOrderMark, ""))
	return s, nil
}

// Normalize composes accents, so that equal-looking names are equal.
func Normalize(s string) string { return norm.NFC.String(s) }

// wideEncoding recognizes UTF-32 by its mark, and UTF-16 by its mark or by the
// zero half of most characters. It also returns the bytes in a code unit.
func wideEncoding(data string) (encoding.Encoding, int) {
	var zeros [2]int
	sample := min(len(data), 256)
	for i := range sample {
		if data[i] == 0 {
			zeros[i%2]++
		}
	}
	halfZero := func(half int) bool { return 4*zeros[half] > sample && zeros[1-half] == 0 }
	switch {
	case strings.HasPrefix(data, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case strings.HasPrefix(data, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case strings.HasPrefix(data, "\xff\xfe"), halfZero(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case strings.HasPrefix(data, "\xfe\xff"), halfZero(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 0
}

// firstInvalid finds the first byte that is not UTF-8, and reports whether s
// also has proper characters beyond ASCII.
func firstInvalid(s string) (offset int, mixed bool) {
	offset = -1
	for at := 0; at < len(s); {
		r, size := utf8.DecodeRuneInString(s[at:])
		if mixed = mixed || size > 1; r == utf8.RuneError && size == 1 && offset < 0 {
			offset = at
		}
		at += size
	}
	return offset, mixed
}
