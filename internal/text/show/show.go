// Package show writes what the messages of errors need. It imports nothing of this
// module, so that the public error types can stand below everything else.
package show

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// Printable escapes the characters that a terminal would act on or hide.
func Printable(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}

// PrintableJSON escapes the same characters in JSON, which must itself escape only
// those below U+0020.
func PrintableJSON(written string) string {
	isHidden := func(r rune) bool { return r >= ' ' && !unicode.IsGraphic(r) }
	if !strings.ContainsFunc(written, isHidden) {
		return written
	}
	var b strings.Builder
	for _, r := range written {
		if !isHidden(r) {
			b.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&b, `\u%04x`, unit)
		}
	}
	return b.String()
}

// Bytes writes a size with a binary unit.
func Bytes(n int64) string {
	size, units := float64(n), []string{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}
	for size >= 1024 {
		size, units = size/1024, units[1:]
	}
	return fmt.Sprintf("%.4g %s", size, units[0])
}
