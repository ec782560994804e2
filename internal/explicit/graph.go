package explicit

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/listing"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// tabulated is a DFA as a body. Its guards are made only if they are asked for.
type tabulated struct {
	space *space
	dfa   *dfa
}

func (t tabulated) Guards(m *limit.Meter) []*formula.Expr { return t.Graph(m).Guards(m) }

func (t tabulated) Graph(m *limit.Meter) *body.Graph {
	s := *t.space
	s.meter = m
	return s.graph(s.listed(t.dfa))
}

func (s *space) graph(a *nfa) *body.Graph {
	return listing.Letters{Alphabet: s.alphabet, Codes: s.codes, Tracks: s.tracks()}.Graph(s.meter, a)
}
