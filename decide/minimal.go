package decide

import (
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/symbolic"
)

// fewestWords improves on a solution by branch and bound over the ways to give
// tracks the same word. Tracks not yet placed stay free, so a branch is cut as
// soon as its merges so far have no solution.
func (s *solver) fewestWords(best [][]alphabet.Code) [][]alphabet.Code {
	distinct := func(words [][]alphabet.Code) int { return len(alphabet.Collect(s.letters, words).Words) }
	fewest, leader := distinct(best), make([]guard.Track, s.tracks)
	if fewest > 1 {
		if words, found := s.solve(leader); found {
			return words
		}
	}
	leader = symbolic.Tracks(s.tracks)
	var place func(t guard.Track, leaders []guard.Track)
	place = func(t guard.Track, leaders []guard.Track) {
		if int(t) == s.tracks {
			return
		}
		for _, leader[t] = range leaders {
			if fewest <= max(len(leaders), 2) {
				break
			}
			if words, found := s.solve(leader); found {
				if n := distinct(words); n < fewest {
					best, fewest = words, n
				}
				place(t+1, leaders)
			}
		}
		if leader[t] = t; len(leaders)+1 < fewest {
			place(t+1, append(leaders, t))
		}
	}
	place(0, nil)
	return best
}
