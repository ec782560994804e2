package text

import (
	"bytes"
	"compress/gzip"
	"errors"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

func packed(s string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	w.Write([]byte(s))
	w.Close()
	return b.String()
}

func wide(s string, bigEndian bool) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		b = append(b, byte(unit), byte(unit>>8))
	}
	return string(b)
}

const clean = "café “a”\nb\n"

var savedForms = map[string]string{
	"UTF-8":               clean,
	"with a mark":         byteOrderMark + clean,
	"UTF-16":              wide(byteOrderMark+clean, false),
	"UTF-16, big-endian":  wide(byteOrderMark+clean, true),
	"UTF-16 without mark": wide(clean, false),
	"Windows-1252":        "caf\xe9 \x93a\x94\r\nb\r\n",
	"old Mac":             strings.ReplaceAll(clean, "\n", "\r"),
	"decomposed":          strings.ReplaceAll(clean, "é", "e\u0301"),
	"gzip":                packed(clean),
	"gzip with padding":   packed(clean[:3]) + "\x00" + packed(clean[3:]) + strings.Repeat("\x00", 500),
	"gzip in two members": packed(clean[:3]) + packed(clean[3:]),
}

func TestSavedFormsReadAlike(t *testing.T) {
	for name, data := range savedForms {
		if s, err := Read(name, strings.NewReader(data)); err != nil || s.Text != clean {
			t.Errorf("%s: %q, %v", name, s.Text, err)
		}
	}
}

func TestUnreadableFilesNameTheCause(t *testing.T) {
	const most = 1000
	large := strings.Repeat("a", most+1)
	for want, data := range map[string]string{
		"f:2:4: the file mixes UTF-8":               "café\ncaf\xe9",
		"not a text file":                           "PK\x03\x04\x00\x00\x00",
		"middle of a character":                     wide(byteOrderMark+clean, false) + "x",
		"gzip data is damaged":                      packed(clean)[:12],
		"has at least 1001 bytes, and the limit is": large,
		"expands to 1001 bytes, and the limit is":   packed(large),
		"expands to at least 1001 bytes":            packed(large) + packed("a"),
	} {
		_, err := read("f", strings.NewReader(data), Charset{}, most)
		if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestErrorsCannotControlATerminal(t *testing.T) {
	got := Source{Name: "f\x1b[2J", Text: "a\tb\x07 漢 c"}.ErrorAt(9, Name, "bad \x1b]0;x").Error()
	if want := "f\\x1b[2J:1:8: bad \\x1b]0;x\n  a b\\a 漢 c\n           ^"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func FuzzRead(f *testing.F) {
	for _, data := range savedForms {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data string) {
		s, err := read("f", strings.NewReader(data), Charset{}, 1<<20)
		if err != nil {
			return
		} else if !utf8.ValidString(s.Text) || strings.ContainsAny(s.Text, "\r\x00") {
			t.Fatalf("decoded to %q", s.Text)
		}
		if value, _, ok := Unquote(Quote(s.Text)); !ok || value != s.Text {
			t.Fatalf("%q quotes back to %q", s.Text, value)
		}
	})
}
