package learn

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/listing"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/match"
)

// hypothesis is an NFH∀ over a DFA that starts in state 0.
type hypothesis struct {
	*oracle
	tracks    int
	rows      [][]body.State
	accepting []bool
	matcher   *match.Matcher // nil until it is needed
}

func (h *hypothesis) graph(accepting []bool) *body.Graph {
	listed := &body.Automaton[listing.Letter]{Initial: []body.State{0}, Accepting: accepting}
	listed.Edges = make([][]body.Edge[listing.Letter], len(h.rows))
	for q, row := range h.rows {
		h.meter.Work(len(row))
		for letter, to := range row {
			listed.AddEdge(body.State(q), to, listing.Letter(letter))
		}
	}
	return listing.Letters{Alphabet: h.letters, Codes: h.codes, Tracks: h.tracks}.Graph(h.meter, listed.Trim())
}

// nfh returns h as the teacher sees it.
func (h *hypothesis) nfh() *nfh.NFH {
	accepting := make([]bool, len(h.accepting))
	for q, accepts := range h.accepting {
		accepting[q] = accepts != h.exists
	}
	prefix := rule.Numbered(h.tracks, h.exists)
	return rule.Seal[nfh.NFH](&rule.Rule{Alphabet: h.letters, Prefix: prefix, Body: h.graph(accepting)})
}

func (h *hypothesis) accepts(s set) bool { return h.rejected(s) == nil }

// rejected returns words of s whose zip the DFA rejects, or nil.
func (h *hypothesis) rejected(s set) (tuple []word) {
	if h.matcher == nil {
		space := symbolic.NewSpace(h.meter, symbolic.FixedLayout(h.meter, h.letters, h.tracks))
		h.matcher = match.NewMatcher(space, h.graph(h.accepting))
	}
	words, all := &alphabet.Words{Alphabet: h.letters, Letters: h.codes}, make([]int32, len(s))
	for i, w := range s {
		words.Words, all[i] = append(words.Words, h.words.At(int32(w))), int32(i)
	}
	match.Sweep{Words: words, Report: func(box match.Box) bool {
		for _, choices := range box {
			tuple = append(tuple, s[slices.Min(choices)])
		}
		return false
	}}.Run(h.matcher, slices.Repeat(match.Box{all}, h.tracks))
	return tuple
}
