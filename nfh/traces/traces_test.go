package traces_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/traces"
)

// over returns a rule, which is given whole or by its alphabet.
func over(t testing.TB, letters string) *nfh.NFH {
	if !strings.Contains(letters, "formula") {
		letters += "\nmatch eps"
	}
	return testkit.Parse(t, letters)
}

func describe(t *testing.T, set traces.Set, err error) string {
	if bad, ok := errors.AsType[*nfh.InputError](err); ok {
		return bad.Error()
	} else if err != nil {
		t.Fatalf("untyped error: %v", err)
	}
	described := fmt.Sprint(set.Names, " ", set.Words)
	for _, note := range set.Notes {
		described += " note: " + note.Message
	}
	return described
}

func TestRead(t *testing.T) {
	for group, samples := range samples {
		t.Run(group, func(t *testing.T) {
			for _, s := range samples {
				for _, r := range []io.Reader{strings.NewReader(s.data), iotest.OneByteReader(strings.NewReader(s.data))} {
					set, err := traces.Read(s.name, r, over(t, s.letters), s.options)
					got := describe(t, set, err)
					if !strings.Contains(got, s.want) || (set.Notes != nil) != strings.Contains(s.want, "note: ") {
						t.Errorf("%s\n%.300s\ngives %s\nwant  %s", s.name, s.data, got, s.want)
						break
					}
				}
			}
		})
	}
}

func FuzzWords(f *testing.F)    { fuzz(f, "words", "RVHyper") }
func FuzzTables(f *testing.F)   { fuzz(f, "tables", "headers", "keys", "where") }
func FuzzJSONLogs(f *testing.F) { fuzz(f, "JSON logs") }
func FuzzXES(f *testing.F)      { fuzz(f, "XES") }
func FuzzLogfmt(f *testing.F)   { fuzz(f, "logfmt", "JSON in other shapes") }
func FuzzDrawn(f *testing.F)    { fuzz(f, "boxes", "records", "Zeek") }
func FuzzFormats(f *testing.F)  { fuzz(f, "formats by content", "other logs") }

// fuzz borrows the alphabet, format and options of a sample. Whatever is read
// must survive being saved as a witness.
func fuzz(f *testing.F, groups ...string) {
	var seeds []sample
	for _, group := range groups {
		seeds = append(seeds, samples[group]...)
	}
	for i, s := range seeds {
		f.Add(uint(i), s.data)
	}
	f.Fuzz(func(t *testing.T, i uint, data string) {
		s := seeds[i%uint(len(seeds))]
		a := over(t, s.letters)
		set, err := traces.Read(s.name, strings.NewReader(data), a, s.options)
		if _, ok := errors.AsType[*nfh.InputError](err); ok {
			return
		} else if err != nil {
			t.Fatalf("untyped error: %v", err)
		}
		letters := testkit.Must(rule.Open(a))(t).Alphabet
		var lines bytes.Buffer
		var arrays []json.RawMessage
		for _, word := range set.Words {
			fmt.Fprintln(&lines, letters.Line(word))
			arrays = append(arrays, letters.JSON(word))
		}
		for name, saved := range map[string][]byte{"w.words": lines.Bytes(), "w.json": testkit.Must(json.Marshal(arrays))(t)} {
			again, err := traces.Read(name, bytes.NewReader(saved), a, traces.Options{})
			if err != nil || !slices.EqualFunc(set.Words, again.Words, slices.Equal) {
				t.Fatalf("%q is saved as %s, and read as %q, %v", set.Words, saved, again.Words, err)
			}
		}
	})
}
