package spec

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec/guard"
)

// FieldsRead returns the names of the fields that some guard mentions.
func (s *Spec) FieldsRead(ctx context.Context) (map[string]bool, error) {
	return limit.Run(ctx, s.fieldsRead)
}

func (s *Spec) fieldsRead(m *limit.Meter) map[string]bool {
	read, wholeLetters := map[string]bool{}, false
	guard.Walk(s.Body.Guards(m), func(e *guard.Expr) {
		wholeLetters = wholeLetters || e.Op == guard.OpSameLetter
		for _, field := range e.Fields() {
			read[field] = true
		}
	})
	if wholeLetters {
		for _, f := range s.Alphabet.Fields {
			read[f.Name] = true
		}
	}
	return read
}
