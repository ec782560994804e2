package rule

import (
	"context"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
)

// FieldsRead returns the names of the fields that some guard mentions.
func (s *Rule) FieldsRead(ctx context.Context) (map[string]bool, error) {
	return limit.Run(ctx, func(m *limit.Meter) map[string]bool {
		return s.fieldsReadOn(m, func(formula.Track) bool { return true })
	})
}

func (s *Rule) fieldsReadOn(m *limit.Meter, chosen func(formula.Track) bool) map[string]bool {
	read, wholeLetters := map[string]bool{}, false
	formula.Walk(s.Guards(m), func(e *formula.Expr) {
		wholeLetters = wholeLetters || e.Op == formula.OpSameLetter && (chosen(s.VariableOf(e.Track)) || chosen(s.VariableOf(e.Other)))
		tracks := [2]formula.Track{e.Track, e.Other}
		for side, field := range e.Fields() {
			if chosen(s.VariableOf(tracks[side])) {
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
