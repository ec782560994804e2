package text

import (
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Charset is an encoding with its name. The zero Charset means that none is
// known: the text is UTF-8 or, failing that, taken for Windows-1252.
type Charset struct {
	name string
	// table is nil for UTF-8.
	table encoding.Encoding
	// wide means UTF-16 or UTF-32.
	wide bool
}

var (
	utf8Only    = Charset{name: "UTF-8"}
	utf16Little = Charset{name: "UTF-16", table: unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), wide: true}
	utf16Big    = Charset{name: "UTF-16", table: unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), wide: true}
	utf32Little = Charset{name: "UTF-32", table: utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), wide: true}
	utf32Big    = Charset{name: "UTF-32", table: utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), wide: true}
)

// The keys of these two tables are in lower case, without - and _.
var (
	unicodeForms = map[string]Charset{
		"utf8": utf8Only, "utf8sig": utf8Only, "utf8bom": utf8Only, "cp65001": utf8Only, "ascii": utf8Only, "usascii": utf8Only,
		"utf16": utf16Little, "utf16le": utf16Little, "ucs2": utf16Little, "unicode": utf16Little, "utf16be": utf16Big,
		"utf32": utf32Little, "utf32le": utf32Little, "utf32be": utf32Big,
	}
	// Windows and Python use these names, which neither registry has.
	otherNames = map[string]string{
		"cp874": "windows-874", "cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
		"macroman": "macintosh", "maccyrillic": "x-mac-cyrillic", "latin9": "iso-8859-15",
		"eucjp": "euc-jp", "euckr": "euc-kr", "shiftjis": "shift_jis", "koi8u": "koi8-u",
	}
)

// CharsetNamed finds an encoding by a name such as windows-1251, cp1251 or GBK.
// The empty name gives the zero Charset.
func CharsetNamed(name string) (Charset, *Error) {
	lower := strings.ToLower(strings.TrimSpace(name))
	bare := strings.NewReplacer("-", "", "_", "", " ", "").Replace(lower)
	if form, ok := unicodeForms[bare]; ok || name == "" {
		return form, nil
	}
	for _, spelling := range []string{otherNames[bare], lower, bare, strings.Replace(bare, "windows", "cp", 1)} {
		// The web's registry comes first: it reads Latin-1 as the Windows-1252 that such files really are.
		table, err := htmlindex.Get(spelling)
		if err != nil {
			table, err = ianaindex.IANA.Encoding(spelling)
		}
		if err == nil && table != nil && table != encoding.Replacement {
			return Charset{name: name, table: table}, nil
		}
	}
	return Charset{}, Errorf(Encoding, "unknown encoding %s; some known ones are utf-8, utf-16, windows-1251, iso-8859-7, gbk and shift_jis", Quote(name))
}

// sampleSize is how much of a file's start tells its encoding. An XML
// declaration fits in it.
const sampleSize = 256

// charsetOf chooses by the start of a file. A byte-order mark overrules the
// encoding that the user named, and that overrules an XML declaration.
func charsetOf(start string, named Charset) (Charset, *Error) {
	start = start[:min(len(start), sampleSize)]
	switch {
	case strings.HasPrefix(start, "\xff\xfe\x00\x00"):
		return utf32Little, nil
	case strings.HasPrefix(start, "\x00\x00\xfe\xff"):
		return utf32Big, nil
	case strings.HasPrefix(start, "\xff\xfe"):
		return utf16Little, nil
	case strings.HasPrefix(start, "\xfe\xff"):
		return utf16Big, nil
	case strings.HasPrefix(start, byteOrderMark):
		return Charset{}, nil
	case halfIsZero(start, 1):
		return utf16Little, nil
	case halfIsZero(start, 0):
		return utf16Big, nil
	case named.name != "":
		return named, nil
	}
	return declaredInXML(start)
}

// halfIsZero recognizes UTF-16 without a mark, by the zero half of most characters.
func halfIsZero(start string, half int) bool {
	var zeros [2]int
	for i := range len(start) {
		if start[i] == 0 {
			zeros[i%2]++
		}
	}
	return 4*zeros[half] > len(start) && zeros[1-half] == 0
}

var xmlDeclaration = NewPattern(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]+)["']`)

func declaredInXML(start string) (Charset, *Error) {
	match := xmlDeclaration().FindStringSubmatch(start)
	if match == nil {
		return Charset{}, nil
	}
	declared, err := CharsetNamed(match[1])
	if declared.table == nil || declared.wide {
		// Programs declare these whatever they write, and real UTF-16 would not have matched.
		return Charset{}, err
	}
	return declared, nil
}

// binaryFormats are those that logs often come in, by their first bytes.
var binaryFormats = []struct{ magic, advice string }{
	{"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"},
	{"\xd0\xcf\x11\xe0", "a spreadsheet or another Office file; save it as CSV"},
	{"PAR1\x15", "Parquet; save it as CSV"},
	{"SQLite format 3\x00", "an SQLite database; save the table as CSV"},
	{"\xfd7zXZ", "packed with xz; unpack it"},
	{"\x28\xb5\x2f\xfd", "packed with zstd; unpack it"},
	{"BZh91AY&SY", "packed with bzip2; unpack it"},
}

func refuseBinary(start string) *Error {
	for _, format := range binaryFormats {
		if strings.HasPrefix(start, format.magic) {
			return Errorf(Encoding, "this is not a text file: it is %s", format.advice)
		}
	}
	return nil
}
