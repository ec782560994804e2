package alphabet

// Letters taken apart and put together without an alphabet to check them.

import (
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// JoinLetter writes parts as in {user=root, ack=true}.
func JoinLetter(parts []Part) string { return New().FormatParts(parts) }

// SplitLetter reads a whole letter such as {user=root, ack}.
func SplitLetter(letter string) ([]Part, *text.Error) {
	if !strings.HasPrefix(letter, "{") {
		return nil, text.Errorf(text.Syntax, "letter %s has no parts", text.Quote(letter))
	}
	parts, length, err := ScanParts(letter)
	if err == nil && length < len(letter) {
		return nil, text.Errorf(text.Syntax, "text after the } of letter %s", text.Quote(letter))
	}
	return parts, err
}
