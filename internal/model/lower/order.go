package lower

// The order of the variables, which decides how large the diagrams get. Variables
// that choose between the branches of most assignments go on top. The rest are
// arranged so that those which one expression reads lie close together.

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/table"
)

// order lists groups of names from the top down. The variables of a group have
// their bits interleaved. Variables of different models go by their names.
type order [][]string

const (
	// wideBits is the width from which two variables that are compared or added
	// must be interleaved: apart, their relation has a node for each value.
	wideBits = 6
	// largestTie is the most variables of an expression that still says where they belong.
	largestTie = 16
	// flowWeight makes a comparison or a copy count for more than a shared condition,
	// since it must remember a whole value across all that lies between.
	flowWeight = 4
)

// ties gathers which variables belong together.
type ties struct {
	meter  *limit.Meter
	names  []string
	number map[string]int32
	width  []int
	// leader joins the wide variables that are interleaved.
	leader []int32
	// readers counts the assignments that read each variable, of so many.
	readers     []int
	assignments int
	// carriesData marks the variables whose values meet those of others.
	carriesData []bool
	// assigned marks those whose next value depends on the state.
	assigned []bool

	sets     table.Lists[int32]
	weights  []int
	supports map[*model.Expr][]int32
}

// newOrder orders the variables of models that are read by conditions.
func newOrder(m *limit.Meter, models []Slice, conditions []*model.Expr) order {
	t := &ties{meter: m, number: map[string]int32{}, supports: map[*model.Expr][]int32{}}
	for _, s := range models {
		for _, v := range s.Variables() {
			t.declare(v)
		}
	}
	for i, s := range models {
		if !slices.ContainsFunc(models[:i], s.Equal) {
			for _, rule := range s.Rules() {
				t.addRule(rule)
			}
		}
	}
	for _, condition := range conditions {
		t.support(condition)
	}
	return t.order().withTablesLast(models)
}

// withTablesLast moves down the variables of any model that has only constants. A set
// of states is then a list of conditions on those, which an image only recombines.
func (o order) withTablesLast(models []Slice) order {
	moves := map[string]bool{}
	for _, s := range models {
		variables := s.Variables()
		isTable := !slices.ContainsFunc(variables, func(v *model.Var) bool { return !v.Constant() })
		for _, v := range variables {
			moves[v.Name] = moves[v.Name] || !isTable
		}
	}
	var upper, lower order
	for _, group := range o {
		if slices.ContainsFunc(group, func(name string) bool { return moves[name] }) {
			upper = append(upper, group)
		} else {
			lower = append(lower, group)
		}
	}
	return append(upper, lower...)
}

func (t *ties) declare(v *model.Var) {
	n, known := t.number[v.Name]
	if !known {
		n = int32(len(t.names))
		t.number[v.Name], t.names, t.leader = n, append(t.names, v.Name), append(t.leader, n)
		t.width, t.readers, t.carriesData = append(t.width, 0), append(t.readers, 0), append(t.carriesData, false)
		t.assigned = append(t.assigned, false)
	}
	t.width[n] = max(t.width[n], bitsOf(v))
	t.assigned[n] = t.assigned[n] || model.Support(v.Assigned()...) != nil
}

// union returns the members of sets in order. Past largestTie some are left out.
func union(sets ...[]int32) []int32 {
	joined := slices.Concat(sets...)
	slices.Sort(joined)
	joined = slices.Compact(joined)
	return joined[:min(len(joined), largestTie+1)]
}

// support returns the variables that e reads, and ties them.
func (t *ties) support(e *model.Expr) []int32 {
	support, known := t.supports[e]
	if known {
		return support
	}
	t.meter.Work(8 * (1 + len(e.Args)))
	support = union(mapped(e.Args, t.support)...)
	switch {
	case e.Var != nil:
		support = []int32{t.number[e.Var.Name]}
	case e.Op == model.OpEqual, e.Op == model.OpLess:
		if x, y := e.Args[0], e.Args[1]; !x.Type.Boolean || len(t.support(x)) == 1 && len(t.support(y)) == 1 {
			t.flow(support)
		}
	case e.Op == model.OpAnd, e.Op == model.OpOr:
		t.tie(support, 1)
	}
	t.supports[e] = support
	return support
}

func (t *ties) tie(set []int32, weight int) {
	if len(set) < 2 || len(set) > largestTie {
		return
	}
	id, isNew := t.sets.Intern(set)
	if isNew {
		t.weights = append(t.weights, 0)
	}
	t.weights[id] = max(t.weights[id], weight)
}

// flow ties variables whose values meet.
func (t *ties) flow(set []int32) {
	if len(set) < 2 {
		return
	}
	t.tie(set, flowWeight)
	first := int32(-1)
	for _, v := range set {
		t.carriesData[v] = true
		if t.width[v] >= wideBits && first < 0 {
			first = v
		} else if t.width[v] >= wideBits {
			t.leader[t.find(v)] = t.find(first)
		}
	}
}

func (t *ties) find(v int32) int32 {
	for t.leader[v] != v {
		t.leader[v] = t.leader[t.leader[v]]
		v = t.leader[v]
	}
	return v
}

func (t *ties) addRule(rule model.Rule) {
	support := t.support(rule.Value)
	if rule.Var == nil || rule.Var.Constant() && rule.Kind == model.OnStep {
		return
	}
	target := []int32{t.number[rule.Var.Name]}
	t.tie(union(target, support), 1)
	seen := map[*model.Expr]bool{}
	var copies func(*model.Expr)
	copies = func(e *model.Expr) {
		if seen[e] {
			return
		}
		seen[e] = true
		if e.Op != model.OpCase && e.Op != model.OpChoice {
			t.flow(union(target, t.support(e)))
		}
		for i, arg := range e.Args {
			if e.Op == model.OpChoice || e.Op == model.OpCase && i%2 == 1 {
				copies(arg)
			}
		}
	}
	copies(rule.Value)
	if rule.Kind != model.AtStart && len(support) > 0 {
		t.assignments++
		for _, v := range model.Support(rule.Value) {
			t.readers[t.number[v.Name]]++
		}
	}
}

// selects reports whether most assignments read v, which is a narrow input or only
// chooses between branches.
func (t *ties) selects(v int32) bool {
	const fewReaders = 2
	isNarrowInput := !t.assigned[v] && t.width[v] < wideBits
	return (isNarrowInput || !t.carriesData[v]) && t.readers[v] > max(t.assignments/2, fewReaders)
}

func (t *ties) order() order {
	var selectors, rest []int32
	groups := make([][]string, len(t.names))
	for i, name := range t.names {
		v := int32(i)
		groups[t.find(v)] = append(groups[t.find(v)], name)
		if t.selects(v) {
			selectors = append(selectors, v)
		} else if t.find(v) == v {
			rest = append(rest, v)
		}
	}
	slices.SortStableFunc(selectors, func(u, v int32) int { return cmp.Compare(t.readers[v], t.readers[u]) })
	var nets []net
	for id, weight := range t.weights {
		members := slices.DeleteFunc(union(mapped(t.sets.At(int32(id)), t.find)), t.selects)
		if len(members) > 1 {
			nets = append(nets, net{members: members, weight: weight * largestTie / len(members)})
		}
	}
	arranged := arrange(t.meter, rest, nets, len(t.names))
	return mapped(slices.Concat(selectors, arranged), func(v int32) []string { return groups[v] })
}
