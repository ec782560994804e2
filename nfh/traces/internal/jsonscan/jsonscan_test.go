package jsonscan_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/traces/internal/jsonscan"
)

// scalars returns the keys and values of one document, in order.
func scalars(document string) (found []string, err error) {
	defer text.Catch(&err)
	s := &jsonscan.Scanner{In: text.NewWindow("f", iotest.HalfReader(strings.NewReader(document)), text.Charset{})}
	var value func()
	value = func() {
		switch s.Peek() {
		case '[':
			s.Array(value)
		case '{':
			s.Object(func(key string) {
				found = append(found, key)
				value()
			})
		default:
			scalar, _ := s.Scalar()
			found = append(found, scalar)
		}
	}
	value()
	if s.Peek() != 0 {
		return nil, text.Errorf(text.Syntax, "text follows")
	}
	return found, nil
}

func scalarsByStandardLibrary(document string) (found []string) {
	in := json.NewDecoder(strings.NewReader(document))
	in.UseNumber()
	for token, err := in.Token(); err == nil; token, err = in.Token() {
		switch value := token.(type) {
		case string:
			found = append(found, text.Normalize(value))
		case json.Number:
			found = append(found, string(value))
		case bool:
			found = append(found, map[bool]string{true: "true", false: "false"}[value])
		case nil:
			found = append(found, "")
		}
	}
	return found
}

func TestMistakes(t *testing.T) {
	for document, want := range map[string]string{
		`{"a": 01}`:                 "f:1:7: this is not JSON: expected a value",
		`{'a': 1}`:                  "f:1:2: this is not JSON: expected a key in double quotes",
		"{\"a\": 1,\n{\"a\": 2}":    "f:1:9: this is not JSON: it is cut off here",
		"[1, 2\n":                   "f:1:6: this is not JSON: it is cut off here",
		"{\"a\": \"b\n\"}":          "f:1:7: this is not JSON: the string is not closed",
		`["a\ud800"]`:               "f:1:4: this is not JSON: the escape stands for no character",
		strings.Repeat("[", 20_000): "the limit is 10000",
	} {
		if _, err := scalars(document); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q gives %v, want %q", document, err, want)
		}
	}
}

// FuzzScanner compares with encoding/json, apart from the differences that are meant.
func FuzzScanner(f *testing.F) {
	f.Add(`{"a": [1, -0.5e+3, true, null, {}], "b\n": {"c": "\u00e9\ud83d\ude00\"\/"}}`)
	f.Add("[\n[],\r\n\t\"\" ]")
	f.Add(`{"a": 1,}`)
	f.Fuzz(func(t *testing.T, document string) {
		source, err := text.Decode("", document)
		if err != nil || source.Text != strings.ReplaceAll(document, "\r\n", "\n") {
			return
		}
		got, err := scalars(document)
		want := scalarsByStandardLibrary(document)
		isLenient := strings.Contains(document, "NaN") || strings.Contains(document, "Infinity") ||
			strings.ContainsFunc(strings.Join(got, ""), func(r rune) bool { return r < ' ' })
		switch {
		case !json.Valid([]byte(document)):
			if err == nil && !isLenient {
				t.Fatalf("read as %q", got)
			}
		case strings.Contains(strings.Join(want, ""), "\uFFFD"):
		case err != nil || !slices.Equal(got, want):
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	})
}
