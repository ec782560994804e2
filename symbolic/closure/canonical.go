package closure

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// Form returns the canonical form of an NFH∀ or NFH∃, for one order of its fields and values.
func Form(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet) *rule.Rule {
	d, exists := Smallest(m, s, letters), s.Prefix[0].Exists
	k := d.Layout().Tracks()
	d = d.Substitute(m, symbolic.FixedLayout(m, letters, k), formula.FirstTracks(k))
	if exists {
		d = d.Complement()
	}
	return &rule.Rule{Alphabet: letters, Prefix: rule.Numbered(k, exists), Body: phrase.Body{DFA: d.Legal(m)}}
}
