package rule

import (
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/formula"
)

// Variable is a quantified word variable.
type Variable struct {
	Name   string
	Exists bool
}

// Prefix lists variables, outermost first. Variable i reads track i.
type Prefix []Variable

// Numbered returns the prefix x1..xk under one quantifier.
func Numbered(k int, exists bool) Prefix {
	p := make(Prefix, k)
	for i := range p {
		p[i] = Variable{"x" + strconv.Itoa(i+1), exists}
	}
	return p
}

// String writes A for each forall and E for each exists.
func (p Prefix) String() string {
	letters := make([]byte, len(p))
	for i, v := range p {
		letters[i] = 'A'
		if v.Exists {
			letters[i] = 'E'
		}
	}
	return string(letters)
}

// Names returns the names of the variables.
func (p Prefix) Names() []string {
	names := make([]string, len(p))
	for i, v := range p {
		names[i] = v.Name
	}
	return names
}

// Dual swaps the quantifiers.
func (p Prefix) Dual() Prefix {
	dual := slices.Clone(p)
	for i := range dual {
		dual[i].Exists = !dual[i].Exists
	}
	return dual
}

// Leading counts the variables at the start that have the given quantifier.
func (p Prefix) Leading(exists bool) int {
	if i := slices.IndexFunc(p, func(v Variable) bool { return v.Exists != exists }); i >= 0 {
		return i
	}
	return len(p)
}

// Blocks splits p where the quantifier changes.
func (p Prefix) Blocks() []Prefix {
	var blocks []Prefix
	for len(p) > 0 {
		n := p.Leading(p[0].Exists)
		blocks, p = append(blocks, p[:n]), p[n:]
	}
	return blocks
}

// AlternationFree reports whether p has one kind of quantifier.
func (p Prefix) AlternationFree() bool { return len(p.Blocks()) <= 1 }

// ExistsForall reports whether p is in ∃*∀*.
func (p Prefix) ExistsForall() bool { return !strings.Contains(p.String(), "AE") }

// Fragment writes the blocks of p, as in ∀*∃*.
func (p Prefix) Fragment() string {
	var b strings.Builder
	for _, block := range p.Blocks() {
		if block[0].Exists {
			b.WriteString("∃*")
		} else {
			b.WriteString("∀*")
		}
	}
	return b.String()
}

// Interleave merges prefixes into one with the fewest blocks, starting with
// exists where that costs nothing. It renames variables that clash, and returns
// the tracks on which each operand's variables land.
func Interleave(operands ...Prefix) (Prefix, [][]formula.Track) {
	merged, tracks := interleave(operands, true)
	if other, otherTracks := interleave(operands, false); len(other.Blocks()) < len(merged.Blocks()) {
		merged, tracks = other, otherTracks
	}
	taken, placed := map[string]bool{}, map[string]bool{}
	for _, v := range merged {
		taken[v.Name] = true
	}
	for i, own := range tracks {
		for _, t := range own {
			name := merged[t].Name
			for n := i + 1; placed[name] || name != merged[t].Name && taken[name]; n++ {
				name = merged[t].Name + "_" + strconv.Itoa(n)
			}
			merged[t].Name, placed[name] = name, true
		}
	}
	return merged, tracks
}

func interleave(operands []Prefix, exists bool) (Prefix, [][]formula.Track) {
	var merged Prefix
	tracks := make([][]formula.Track, len(operands))
	for unfinished := true; unfinished; exists = !exists {
		unfinished = false
		for i, p := range operands {
			rest := p[len(tracks[i]):]
			for _, v := range rest[:rest.Leading(exists)] {
				tracks[i], merged = append(tracks[i], formula.Track(len(merged))), append(merged, v)
			}
			unfinished = unfinished || len(tracks[i]) < len(p)
		}
	}
	return merged, tracks
}
