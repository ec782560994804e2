package explicit

import (
	"context"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic/events"
)

// Engine does what the packages nfh and decide do, on the decidable fragments.
// Where the tuple letters do not fit, it returns an *nfh.LimitError.
type Engine struct {
	// Minimal asks for witnesses with the fewest words.
	Minimal bool
	// All has Member count the violations and list at most MostListed.
	All        bool
	MostListed int
	// Words has Complement, Union and Intersect take word automata as languages.
	Words bool
}

// transform runs change on the minimal DFA of a and on a copy of its header.
func transform(ctx context.Context, a *nfh.NFH, change func(*space, *rule.Rule, *dfa) *dfa) (*nfh.NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *nfh.NFH {
		result := *events.Open(m, a)
		result.Alphabet = rule.SharedAlphabet(m, &result)
		s := newSpace(m, result.Alphabet, len(result.Prefix))
		m.Phase("determinizing")
		result.Body = tabulated{s, change(s, &result, s.determinize(s.instance(result.Body, formula.FirstTracks(s.tracks()))))}
		return rule.Seal[nfh.NFH](&result)
	})
}

func (Engine) Minimize(ctx context.Context, a *nfh.NFH) (*nfh.NFH, error) {
	return transform(ctx, a, func(_ *space, _ *rule.Rule, d *dfa) *dfa { return d })
}

func (e Engine) Complement(ctx context.Context, a *nfh.NFH) (*nfh.NFH, error) {
	return transform(ctx, a, func(s *space, result *rule.Rule, d *dfa) *dfa {
		placed := rule.Arrangement{Prefix: result.Prefix.Dual()}
		if e.Words {
			placed = rule.AsLanguages(s.meter, []*rule.Rule{result})
		}
		result.Prefix, result.WordAutomaton = placed.Prefix, placed.WordAutomaton
		return d.complement()
	})
}

// Complete closes under a rotation and a swap, and for sequences also a merge.
func (Engine) Complete(ctx context.Context, a *nfh.NFH) (*nfh.NFH, error) {
	return transform(ctx, a, func(s *space, result *rule.Rule, d *dfa) *dfa {
		result.RequireAlternationFree(s.meter, "completion")
		k := s.tracks()
		if k == 1 {
			return d
		}
		s.meter.Phase("completing")
		rotation, swap, merge := append(formula.FirstTracks(k)[1:], 0), formula.FirstTracks(k), formula.FirstTracks(k)
		swap[0], swap[1], merge[1] = 1, 0, 0
		if result.Prefix[0].Exists {
			return s.closure(d.complement(), [][]formula.Track{rotation, swap}).complement()
		}
		return s.closure(d, [][]formula.Track{rotation, swap, merge})
	})
}

func (e Engine) Union(ctx context.Context, operands ...*nfh.NFH) (*nfh.NFH, error) {
	return e.combine(ctx, operands, func(_ *space, a, b *nfa) *nfa { return union(a, b) })
}

func (e Engine) Intersect(ctx context.Context, operands ...*nfh.NFH) (*nfh.NFH, error) {
	return e.combine(ctx, operands, func(s *space, a, b *nfa) *nfa {
		return s.product(a, b, func(l letter) letter { return l })
	})
}

func (e Engine) combine(ctx context.Context, operands []*nfh.NFH, join func(s *space, a, b *nfa) *nfa) (*nfh.NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *nfh.NFH {
		specs := events.OpenAll(m, operands...)
		arrange := rule.AsHyperlanguages
		if e.Words {
			arrange = rule.AsLanguages
		}
		placed := arrange(m, specs)
		prefix, tracks := placed.Prefix, placed.Tracks
		s := newSpace(m, rule.SharedAlphabet(m, specs...), len(prefix))
		result := s.instance(specs[0].Body, tracks[0])
		for i := 1; i < len(specs); i++ {
			result = join(s, result, s.instance(specs[i].Body, tracks[i]))
		}
		return rule.Seal[nfh.NFH](&rule.Rule{Alphabet: s.alphabet, Prefix: prefix, WordAutomaton: e.Words, Body: s.graph(result)})
	})
}

// Describe counts no nodes for a table of its own.
func (Engine) Describe(ctx context.Context, a *nfh.NFH) (nfh.Info, error) {
	if s, err := rule.Open(a); err == nil {
		if t, ok := s.Body.(tabulated); ok && t.dfa.dead() >= 0 {
			return nfh.Info{States: len(t.dfa.rows) - 1, Deterministic: true}, nil
		} else if ok {
			return nfh.Info{States: len(t.dfa.rows), Deterministic: true}, nil
		}
	}
	return nfh.Describe(ctx, a)
}
