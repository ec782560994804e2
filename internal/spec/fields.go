package spec

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec/guard"
)

// FieldsRead returns the names of the fields that some guard mentions.
func (s *Spec) FieldsRead(ctx context.Context) (map[string]bool, error) {
	return limit.Run(ctx, func(m *limit.Meter) map[string]bool {
		return s.fieldsReadOn(m, func(guard.Track) bool { return true })
	})
}

func (s *Spec) fieldsReadOn(m *limit.Meter, chosen func(guard.Track) bool) map[string]bool {
	read, wholeLetters := map[string]bool{}, false
	guard.Walk(s.Body.Guards(m), func(e *guard.Expr) {
		wholeLetters = wholeLetters || e.Op == guard.OpSameLetter && (chosen(e.Track) || chosen(e.Other))
		tracks := [2]guard.Track{e.Track, e.Other}
		for side, field := range e.Fields() {
			if chosen(tracks[side]) {
				read[field] = true
			}
		}
	})
	if wholeLetters {
		for _, f := range s.Alphabet.Fields {
			read[f.Name] = true
		}
	}
	return read
}
