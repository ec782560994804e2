package closure

import (
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic"
)

// Ways each return the DFA of an NFH∀ for the hyperlanguage of s or, under exists, for
// its complement. They are not ok if they do not apply.
var Ways = map[string]func(m *limit.Meter, s *rule.Rule) (*symbolic.DFA, bool){
	"symmetry": func(m *limit.Meter, s *rule.Rule) (*symbolic.DFA, bool) {
		return bySymmetry(underForall(m, s, s.Alphabet), m)
	},
	"instances": func(m *limit.Meter, s *rule.Rule) (*symbolic.DFA, bool) {
		return byInstances(underForall(m, s, s.Alphabet), m)
	},
	"conjuncts": func(m *limit.Meter, s *rule.Rule) (*symbolic.DFA, bool) {
		c := closer{letters: s.Alphabet}
		return c.byConjuncts(m, s, c.whole)
	},
}
