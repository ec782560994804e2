package text

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

// throughWindow reads r line by line, and lets the window forget each.
func throughWindow(r io.Reader, encoding string) (s Source, err error) {
	defer Catch(&err)
	charset, problem := CharsetNamed(encoding)
	if problem != nil {
		return s, problem
	}
	w := NewWindow("f", r, charset)
	var all strings.Builder
	for line := w.LineFrom(0); line != ""; line = w.LineFrom(0) {
		all.WriteString(line)
		w.Skip(len(line))
	}
	return Source{Text: all.String(), Notes: w.Notes()}, nil
}

func TestWindowReadsSavedFormsAlikeInAnyPieces(t *testing.T) {
	for name, data := range savedForms {
		for _, r := range []io.Reader{strings.NewReader(data), iotest.OneByteReader(strings.NewReader(data)), iotest.DataErrReader(strings.NewReader(data))} {
			s, err := throughWindow(r, "")
			if err != nil || s.Text != clean || (s.Notes != nil) != (name == "Windows-1252") {
				t.Errorf("%s: %q, %v, %v", name, s.Text, s.Notes, err)
			}
		}
	}
}

func TestWindowSkipsTheZerosOfARotatedFile(t *testing.T) {
	for _, zeros := range []int{1, 2, 5, sampleSize, 3 * pieceSize} {
		data := strings.Repeat("\x00", zeros) + clean
		for _, saved := range []string{data, packed(data)} {
			if s, err := throughWindow(strings.NewReader(saved), ""); err != nil || s.Text != clean {
				t.Errorf("after %d zeros: %q, %v", zeros, s.Text, err)
			}
		}
	}
}

func TestWindowDropsColoursWhereverAPieceEnds(t *testing.T) {
	const coloured, plain = "\x1b[1;36mab\x1b[0m\x1b[K\x1b!", "ab\x1b!"
	const times = pieceSize / 2
	for shift := range len(coloured) {
		indent := strings.Repeat(" ", shift)
		w := NewWindow("f", strings.NewReader(indent+strings.Repeat(coloured, times)), Charset{})
		w.More()
		w.DropColours()
		if got := w.LineFrom(0); got != indent+strings.Repeat(plain, times) {
			t.Errorf("shifted by %d: %d bytes", shift, len(got))
		}
	}
}

func TestEncodings(t *testing.T) {
	for _, test := range []struct{ encoding, data, want string }{
		{"cp1251", "\xce\xf2\xea\xe0\xe7", "Отказ"},
		{"Windows-1253", "\xe1\xe2", "αβ"},
		{"GBK", "\xbc\xc6\xb6\xd0", "计缎"},
		{"cp932", "\x93\xfa\x96\x7b", "日本"},
		{"latin-1", "caf\xe9", "café"},
		{"cp850", "caf\x82", "café"},
		{"utf-16le", "\x1e\x04\x42\x04", "От"},
		{"cp1251", byteOrderMark + "Отказ", "Отказ"},
		{"", `<?xml version="1.0" encoding="ISO-8859-7"?>` + "\xe1", "?>α"},
		{"", `<?xml version='1.0' encoding='utf-16'?>é`, "?>é"},

		{"", "a,\xce\xf2\xea\xe0\xe7", `read as Windows-1252, which gives "Îòêàç"`},
		{"cp1251", "Отказ", "was read as cp1251, but looks like UTF-8"},
		{"", "a\n\x81", "f:2:1: the file is not UTF-8, and Windows-1252 has no byte 0x81"},
		{"", "\xbc\xc6\xb6\xd0\xb4\xd5\xd0\xaa", "the file is not UTF-8; name its encoding"},
		{"", "caf\xe9\ncafé", "f:2:4: the file mixes UTF-8"},
		{"utf-8", "caf\xe9", "f:1:4: the file is not UTF-8"},
		{"cp1253", "a\xaa", "f:1:2: the file is not cp1253"},
		{"gbk", "a\xbc", "f:1:2: the file is not gbk"},
		{"klingon", "a", `unknown encoding "klingon"`},
		{"", `<?xml version="1.0" encoding="x"?>`, `f: unknown encoding "x"`},
		{"", "PK\x03\x04\x14\x00", "a zip archive or a spreadsheet"},
		{"", packed(clean)[:20], "gzip data is damaged"},
	} {
		s, err := throughWindow(strings.NewReader(test.data), test.encoding)
		got := s.Text
		if err != nil {
			got = err.Error()
		} else if s.Notes != nil {
			got = s.Notes[0].Message
		}
		if !strings.Contains(got, test.want) {
			t.Errorf("%q as %q gives %q, want %q", test.data, test.encoding, got, test.want)
		}
	}
}

func TestAWholeFileUsesTheNamedEncodingOnlyIfItIsNotUTF8(t *testing.T) {
	cyrillic, _ := CharsetNamed("cp1251")
	for _, data := range []string{"Отказ", "\xce\xf2\xea\xe0\xe7"} {
		if s, err := ReadAs("f", strings.NewReader(data), cyrillic); err != nil || s.Text != "Отказ" || s.Notes != nil {
			t.Errorf("%q gives %v, %v", data, s, err)
		}
	}
}

func TestWindowPlacesErrorsInTextThatItHasForgotten(t *testing.T) {
	const lines, columns = 50_000, 200_000
	w := NewWindow("f", strings.NewReader(strings.Repeat("é\r\n", lines)+strings.Repeat("e\u0301", columns)+"!"), Charset{})
	for !strings.Contains(w.Text, "!") {
		w.Skip(len(w.Text))
		w.More()
	}
	err := w.ErrorAt(strings.Index(w.Text, "!"), Syntax, "here")
	if err.Line != lines+1 || err.Column != columns+1 || !strings.Contains(err.Error(), "éé!") || len(w.held) > 2*pieceSize {
		t.Errorf("%v, with %d bytes held", err, len(w.held))
	}
}

func TestWindowPassesOnTheErrorOfItsReader(t *testing.T) {
	broken := errors.New("broken")
	for _, start := range []string{"", "a\nb", packed(clean)[:15], wide(clean, false)} {
		_, err := throughWindow(io.MultiReader(strings.NewReader(start), iotest.ErrReader(broken)), "")
		if !errors.Is(err, broken) {
			t.Errorf("after %q: %v", start, err)
		}
	}
}

func FuzzWindow(f *testing.F) {
	for _, data := range savedForms {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data string) {
		whole, wholeErr := Read("f", strings.NewReader(data))
		streamed, err := throughWindow(strings.NewReader(data), "")
		if (err == nil) != (wholeErr == nil) || err == nil && streamed.Text != whole.Text {
			t.Fatalf("whole: %q, %v; streamed: %q, %v", whole.Text, wholeErr, streamed.Text, err)
		}
	})
}
