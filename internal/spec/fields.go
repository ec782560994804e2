package spec

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec/guard"
)

// FieldsRead returns the names of the fields that some guard mentions.
func (s *Spec) FieldsRead(ctx context.Context) (map[string]bool, error) {
	return limit.Run(ctx, func(m *limit.Meter) map[string]bool {
		read, wholeLetters := map[string]bool{}, false
		guard.Walk(s.Body.Guards(m), func(e *guard.Expr) {
			if wholeLetters = wholeLetters || e.Op == guard.OpSameLetter; e.Op == guard.OpIn || e.Op == guard.OpSame {
				read[e.Field] = true
			}
		})
		for _, f := range s.Alphabet.Fields {
			if wholeLetters {
				read[f.Name] = true
			}
		}
		return read
	})
}
