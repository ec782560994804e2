package printer

import (
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/parse"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// StateNames numbers the states of g, unless they have names.
func StateNames(g *body.Graph) []string {
	if g.Names != nil {
		return g.Names
	}
	names := make([]string, len(g.Edges))
	for q := range names {
		names[q] = "q" + strconv.Itoa(q)
	}
	return names
}

// MarkedStates picks from the names of the states of g.
func MarkedStates(g *body.Graph, names []string) (initial, accepting []string) {
	for _, q := range slices.Compact(slices.Sorted(slices.Values(g.Initial))) {
		initial = append(initial, names[q])
	}
	for q, accepts := range g.Accepting {
		if accepts {
			accepting = append(accepting, names[q])
		}
	}
	return initial, accepting
}

func mapped(names []string, change func(string) string) []string {
	changed := make([]string, len(names))
	for i, name := range names {
		changed[i] = change(name)
	}
	return changed
}

// The fewest names that are written as a range.
const (
	shortestOfVariables = 4
	shortestListed      = 10
)

// ranges joins names with spaces, and writes x1 x2 x3 x4 as x1..x4.
func ranges(names []string, shortest int) string {
	var written []string
	for len(names) > 0 {
		stem := strings.TrimRight(names[0], "0123456789")
		n := 1
		if first, err := strconv.ParseInt(names[0][len(stem):], 10, 32); err == nil && names[0] == stem+strconv.Itoa(int(first)) {
			for n < len(names) && names[n] == stem+strconv.Itoa(int(first)+n) {
				n++
			}
		}
		if n >= shortest {
			written = append(written, names[0]+".."+names[n-1])
		} else {
			written = append(written, names[:n]...)
		}
		names = names[n:]
	}
	return strings.Join(written, " ")
}

// namer spells names so that none is read back as something else.
type namer struct {
	variables  []string
	isVariable map[string]bool
	taken      map[string]bool
	temporal   bool // the names stand in a formula
}

var keywords = slices.Concat(parse.Statements, []string{"true", "false", "all", "any", "in", "eps", "ε", "none", "_"})

var temporalOperators = []string{"X", "WX", "F", "G", "U", "W", "R", "Y", "Z", "O", "H", "S", "T"}

func spell(name string) string {
	if slices.ContainsFunc(keywords, func(keyword string) bool { return strings.EqualFold(keyword, name) }) {
		return text.Quote(name)
	}
	return text.QuoteIfNeeded(name)
}

func newNamer(s *rule.Rule) *namer {
	n := &namer{isVariable: map[string]bool{}, taken: map[string]bool{}}
	constants := map[string]bool{}
	anyOpen := false
	for _, f := range s.Alphabet.Fields {
		n.taken[f.Name], anyOpen = true, anyOpen || f.Open
		for _, value := range f.Values {
			n.taken[value], constants[value] = true, true
		}
	}
	if s.WordAutomaton {
		return n
	}
	for _, v := range s.Prefix {
		n.taken[v.Name] = true
	}
	for _, v := range s.Prefix {
		name := v.Name
		// Quotes choose the letter, so a variable that needs them cannot share its name.
		if spell(name) != name && (constants[name] || anyOpen) {
			name = n.fresh("x")
		}
		n.isVariable[name] = true
		n.variables = append(n.variables, spell(name))
	}
	return n
}

// constant spells a letter, a value, a field or a state.
func (n *namer) constant(name string) string {
	if n.isVariable[name] || n.temporal && slices.Contains(temporalOperators, strings.ToUpper(name)) {
		return text.Quote(name)
	}
	return spell(name)
}

// fresh returns a name that nothing else has.
func (n *namer) fresh(name string) string {
	for stem, i := name, 2; n.taken[name]; i++ {
		name = stem + "_" + strconv.Itoa(i)
	}
	n.taken[name] = true
	return name
}
