package text

import (
	"io"

	"golang.org/x/text/unicode/norm"
)

// Read decodes all of r.
func Read(name string, r io.Reader) (Source, error) {
	data, err := io.ReadAll(r)
	return Source{Name: name, Text: string(data)}, err
}

// Normalize composes accents, so that equal-looking names are equal.
func Normalize(s string) string { return norm.NFC.String(s) }
