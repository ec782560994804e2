package symbolic_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic"
)

// A demand is that a sample accept, or reject, the words on some tracks.
type demand struct {
	oracle.Sample
	tracks  []formula.Track
	accepts bool
}

func (d demand) metBy(words nfh.Hyperword) bool {
	var tuple nfh.Hyperword
	for _, t := range d.tracks {
		tuple = append(tuple, words[t])
	}
	return oracle.AcceptsTuple(d.Sample, tuple...) == d.accepts
}

// Small goals never outlast the first search by tuples, so each method is run here by itself.
func TestBothSearchesFindEquallyShortWitnesses(t *testing.T) {
	const tracks = 3
	testkit.Seeds(t, 1500, func(r oracle.Random) {
		letters := r.Alphabet()
		var demands []demand
		var automata []*nfh.NFH
		for range 1 + r.IntN(4) {
			d := demand{Sample: r.NFH(letters, "EE"), tracks: []formula.Track{formula.Track(r.IntN(tracks)), formula.Track(r.IntN(tracks))}, accepts: r.IntN(3) > 0}
			demands, automata = append(demands, d), append(automata, testkit.Parse(t, d.Text))
		}
		testkit.Must(limit.Run(t.Context(), func(m *limit.Meter) error {
			var specs []*rule.Rule
			for _, a := range automata {
				specs = append(specs, rule.MustOpen(m, a).Resolved(m))
			}
			shared := rule.SharedAlphabet(m, specs...)
			space := symbolic.NewSpace(m, symbolic.NewLayout(m, shared, tracks, rule.Bodies(specs)...))
			goal := symbolic.Goal{Tracks: formula.FirstTracks(tracks), Shortest: true}
			for i, d := range demands {
				if a := space.Instance(specs[i].Body, d.tracks); d.accepts {
					goal.Accept = append(goal.Accept, space.Factor(a, d.tracks))
				} else {
					goal.Reject = append(goal.Reject, a)
				}
			}
			longest := func(codes [][]alphabet.Code, found bool) (length int) {
				if !found {
					return -1
				}
				words := make(nfh.Hyperword, tracks)
				for i, word := range codes {
					for _, code := range word {
						words[i] = append(words[i], shared.Format(code))
					}
					length = max(length, len(word))
				}
				if slices.ContainsFunc(demands, func(d demand) bool { return !d.metBy(words) }) {
					t.Errorf("%q is no witness", words)
				}
				return length
			}
			if byTuples, byLayers := longest(symbolic.SearchTuples(space, goal)), longest(symbolic.SearchLayers(space, goal)); byTuples != byLayers {
				t.Errorf("length %d by tuples and %d by layers", byTuples, byLayers)
			}
			return nil
		}))(t)
	})
}

// Each of these takes a product with at least 2^32 tuples of states.
func TestManyAutomataSideBySide(t *testing.T) {
	rule := func(k int, body string) *nfh.NFH {
		return testkit.Parse(t, fmt.Sprintf("props i o\nforall x1..x%d\n%s", k, body))
	}
	for body, want := range map[string]decide.Verdict{
		"formula all(v: v.o == x1.o) W any(v: v.i != x1.i)":                          decide.Yes,
		"formula G all(v: v.i == x1.i) -> G all(v: v.o == x1.o)":                     decide.Yes,
		"match ([all(v: v.i) | all(v: !v.i)] [true])* [all(v: v.i) | all(v: !v.i)]?": decide.Yes,
		"formula F all(v: v.i)": decide.No,
	} {
		two, many := rule(2, body), rule(33, body)
		r := testkit.Must(decide.Equivalent(t.Context(), two, many))(t)
		if r.Verdict != want || want == decide.No && (!testkit.Accepts(t, two, r.Witness) || testkit.Accepts(t, many, r.Witness)) {
			t.Errorf("%s: %+v", body, r)
		}
	}
	echo := testkit.Parse(t, "props i o\nformula !o & G (i -> WX o) & G (!i -> WX !o)")
	for next, want := range map[string]decide.Verdict{"WX": decide.Yes, "WX WX": decide.No} {
		a := rule(32, "formula G (all(v: v.i) -> "+next+" all(v: v.o | v == #))")
		if r := testkit.Must(decide.Check(t.Context(), a, echo))(t); r.Verdict != want {
			t.Errorf("%s: %+v", next, r)
		}
	}
}
