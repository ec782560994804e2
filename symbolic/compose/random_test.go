package compose_test

// Random models and formulas, and what they mean by brute force. Models are read by
// the plain interpreter, and formulas by the definition of LTL on a lasso.

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh/smv"
)

func oneOf(r oracle.Random, choices ...string) string { return choices[r.IntN(len(choices))] }

func sometimes(r oracle.Random, onceIn int, text string) string {
	if r.IntN(onceIn) == 0 {
		return text
	}
	return ""
}

// Every model has the variables p, q and n, in this order.
const declarations = "MODULE main\nVAR p: boolean; q: boolean; n: 0..2;\n"

func randomCondition(r oracle.Random) string {
	literal := func() string { return oneOf(r, "p", "!p", "q", "!q", "n = 0", "n != 1", "n = 2", "n < 2") }
	return "(" + literal() + sometimes(r, 2, oneOf(r, " & ", " | ", " xor ")+literal()) + ")"
}

// randomAssignments leaves a choice only where the condition mayChoose holds.
func randomAssignments(r oracle.Random, mayChoose string) string {
	truth := func() string { return oneOf(r, "TRUE", "FALSE", randomCondition(r), randomCondition(r)) }
	number := func() string { return oneOf(r, "0", "1", "2", "n", "(n + 1) mod 3", "min(n + 1, 2)", "2 - n") }
	next := func(name, choice string, value func() string) string {
		return fmt.Sprintf("next(%s) := case %s & %s: %s; %s: %s; TRUE: %s; esac;\n",
			name, mayChoose, randomCondition(r), choice, randomCondition(r), value(), oneOf(r, name, value()))
	}
	q := next("q", "{TRUE, FALSE}", truth) + "init(q) := FALSE;\n"
	if mayChoose == "TRUE" {
		q = oneOf(r, q, q, "", "next(q) := q;\n")
	}
	return "ASSIGN " + sometimes(r, 2, "init(p) := FALSE;") + "init(n) := " + oneOf(r, "0", "0", "{0, 1}") + ";\n" +
		next("p", "{TRUE, FALSE}", truth) + next("n", "{n, "+number()+"}", number) + q
}

func randomConstraints(r oracle.Random) string {
	return sometimes(r, 4, "TRANS "+randomCondition(r)+" | next"+randomCondition(r)+"\n") +
		sometimes(r, 4, "FAIRNESS "+randomCondition(r)+"\n") + sometimes(r, 8, "JUSTICE "+randomCondition(r)+"\n")
}

// sample is a model with its states listed.
type sample struct {
	source string
	sealed *smv.Model
	inside *model.Model

	states     []model.State
	initial    []int
	successors [][]int
	faulty     bool
	// live marks the states that have a fair infinite run.
	live []bool
}

func anyModel(t *testing.T, r oracle.Random) *sample {
	return withRuns(t, func() string { return declarations + randomAssignments(r, "TRUE") + randomConstraints(r) })
}

// modelWithFewRuns has no choice after its first two steps.
func modelWithFewRuns(t *testing.T, r oracle.Random) *sample {
	const clock = "VAR clock: 0..2;\nASSIGN init(clock) := 0; next(clock) := min(clock + 1, 2);\n"
	for {
		s := withRuns(t, func() string { return declarations + clock + randomAssignments(r, "clock < 2") + randomConstraints(r) })
		if len(s.runs()) <= 8 {
			return s
		}
	}
}

func withRuns(t *testing.T, draw func() string) *sample {
	for {
		if s := list(t, draw()); slices.ContainsFunc(s.initial, func(i int) bool { return s.live[i] }) {
			return s
		}
	}
}

func valuations(variables []*model.Var) []model.State {
	states := []model.State{nil}
	for _, v := range variables {
		var longer []model.State
		for _, s := range states {
			for i := range v.Domain.Size() {
				longer = append(longer, append(slices.Clone(s), v.Domain.At(i)))
			}
		}
		states = longer
	}
	return states
}

// list finds the reachable states by trying every pair.
func list(t *testing.T, source string) *sample {
	t.Helper()
	sealed, err := smv.Parse(source)
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	s := &sample{source: source, sealed: sealed, inside: testkit.Must(model.Open(sealed))(t)}
	rules, candidates, numbers := s.inside.Rules(), valuations(s.inside.Vars), map[int]int{}
	after := func(from model.State) (next []int) {
		for i, to := range candidates {
			allowed, fault := model.Judge(rules, from, to)
			s.faulty = s.faulty || fault != nil
			if _, known := numbers[i]; allowed && !known {
				numbers[i], s.states = len(s.states), append(s.states, to)
			}
			if allowed {
				next = append(next, numbers[i])
			}
		}
		return next
	}
	s.initial = after(nil)
	for i := 0; i < len(s.states); i++ {
		s.successors = append(s.successors, after(s.states[i]))
	}
	s.findLive()
	return s
}

// later returns the states that are at least one step from a state.
func (s *sample) later(from int) []int {
	found := slices.Clone(s.successors[from])
	for i := 0; i < len(found); i++ {
		for _, next := range s.successors[found[i]] {
			if !slices.Contains(found, next) {
				found = append(found, next)
			}
		}
	}
	return found
}

func (s *sample) isFair(cycle []int) bool {
	return !slices.ContainsFunc(s.inside.Fairness, func(fair *model.Expr) bool {
		return !slices.ContainsFunc(cycle, func(i int) bool { return model.Read(s.states[i], nil).Holds(fair) })
	})
}

func (s *sample) findLive() {
	later, onFairCycle := make([][]int, len(s.states)), make([]bool, len(s.states))
	for i := range s.states {
		later[i] = s.later(i)
	}
	for i := range s.states {
		component := slices.DeleteFunc(slices.Clone(later[i]), func(j int) bool { return !slices.Contains(later[j], i) })
		onFairCycle[i] = len(component) > 0 && s.isFair(component)
	}
	for i := range s.states {
		s.live = append(s.live, slices.ContainsFunc(later[i], func(j int) bool { return onFairCycle[j] }))
	}
}

// lassos returns the fair ones that repeat no state and have at most so many.
func (s *sample) lassos(longest int) (runs []model.Run) {
	var extend func(path, choices []int)
	extend = func(path, choices []int) {
		for _, next := range choices {
			loop := slices.Index(path, next)
			if loop < 0 && len(path) < longest {
				extend(append(slices.Clip(path), next), s.successors[next])
			}
			if loop < 0 || !s.isFair(path[loop:]) {
				continue
			}
			run := model.Run{Loop: loop}
			for _, i := range path {
				run.States = append(run.States, s.states[i])
			}
			runs = append(runs, run)
		}
	}
	extend(nil, s.initial)
	return runs
}

// runs returns all those of a model that has no choice on its cycles.
func (s *sample) runs() []model.Run { return s.lassos(len(s.states)) }

// formula is an atom, or an operator of AutoHyper with its operands.
type formula struct {
	operator string
	args     []*formula
	// An atom has its text, its text for spin, and its meaning.
	text, promela string
	holds         func(states []model.State) bool
}

var trackNames = []string{"A", "B", "C", "D"}

func randomAtom(r oracle.Random, tracks int) *formula {
	x, y, z := r.IntN(tracks), r.IntN(tracks), r.IntN(tracks)
	atom := func(text, promela string, holds func([]model.State) bool) *formula {
		names := strings.NewReplacer("@x", trackNames[x], "@y", trackNames[y], "@z", trackNames[z])
		return &formula{text: names.Replace(text), promela: names.Replace(promela), holds: holds}
	}
	const p, q, n = 0, 1, 2
	if x != y && y != z && x != z {
		isSum := func(s []model.State) bool { return s[x][n].Int+s[y][n].Int == s[z][n].Int+1 }
		return atom(`{"n"_@x + "n"_@y = "n"_@z + 1}`, "(n@x + n@y == n@z + 1)", isSum)
	}
	return []*formula{
		atom(`"p"_@x`, "p@x", func(s []model.State) bool { return s[x][p] == model.True }),
		atom(`{"q"_@x}`, "q@x", func(s []model.State) bool { return s[x][q] == model.True }),
		atom(`{n = 1}_@x`, "(n@x == 1)", func(s []model.State) bool { return s[x][n].Int == 1 }),
		atom(`({n}_@x = {n}_@y)`, "(n@x == n@y)", func(s []model.State) bool { return s[x][n] == s[y][n] }),
		atom(`("p"_@x <-> "p"_@y)`, "(p@x == p@y)", func(s []model.State) bool { return s[x][p] == s[y][p] }),
		atom(`{"n"_@x + 1 > "n"_@y}`, "(n@x + 1 > n@y)", func(s []model.State) bool { return s[x][n].Int+1 > s[y][n].Int }),
	}[r.IntN(6)]
}

var allOperators = []string{"!", "X", "F", "G", "F", "G", "G F", "F G", "&", "|", "&", "|", "->", "<->", "U", "W", "R", "M"}

var withThePast = append(slices.Clip(allOperators), "Y", "Z", "O", "H", "S", "T", "G Y", "F H", "X Y X", "F O X", "G Z F", "F H G")

func randomFormula(r oracle.Random, tracks, depth int, operators []string) *formula {
	if depth == 0 || r.IntN(8) == 0 {
		return randomAtom(r, tracks)
	}
	operator, f := oneOf(r, operators...), randomFormula(r, tracks, depth-1, operators)
	if !strings.ContainsAny(operator, "!XFGYZOH") {
		return &formula{operator: operator, args: []*formula{f, randomFormula(r, tracks, depth-1, operators)}}
	}
	for _, unary := range slices.Backward(strings.Fields(operator)) {
		f = &formula{operator: unary, args: []*formula{f}}
	}
	return f
}

func (f *formula) String() string {
	switch len(f.args) {
	case 0:
		return f.text
	case 1:
		return fmt.Sprintf("(%s %s)", f.operator, f.args[0])
	}
	return fmt.Sprintf("(%s %s %s)", f.args[0], f.operator, f.args[1])
}

// quantified writes a prefix of A and E before a formula.
func quantified(prefix, body string) string {
	for t, quantifier := range slices.Backward([]byte(prefix)) {
		body = map[byte]string{'A': "forall ", 'E': "exists "}[quantifier] + trackNames[t] + ". " + body
	}
	return body
}

func randomPrefix(r oracle.Random, least, most int) (prefix string) {
	for range least + r.IntN(most-least+1) {
		prefix += oneOf(r, "A", "E")
	}
	return prefix
}

// deepestPast is the most past operators that the tests nest. Each takes a turn of the loop to settle.
const deepestPast = 3

// zip lays lassos side by side.
func zip(runs []model.Run) (positions [][]model.State, loop int) {
	period := 1
	for _, run := range runs {
		loop = max(loop, run.Loop)
		for step := period; period%(len(run.States)-run.Loop) != 0; {
			period += step
		}
	}
	loop += deepestPast * period
	for i := range loop + period {
		var states []model.State
		for _, run := range runs {
			states = append(states, run.States[min(i, run.Loop+max(i-run.Loop, 0)%(len(run.States)-run.Loop))])
		}
		positions = append(positions, states)
	}
	return positions, loop
}

// truths returns where f holds on a lasso.
func (f *formula) truths(positions [][]model.State, loop int) []bool {
	result := make([]bool, len(positions))
	if f.args == nil {
		for i, states := range positions {
			result[i] = f.holds(states)
		}
		return result
	}
	x := f.args[0].truths(positions, loop)
	y := x
	if len(f.args) == 2 {
		y = f.args[1].truths(positions, loop)
	}
	if mirror := strings.Index("YZOHST", f.operator); mirror >= 0 {
		xBefore, again := f.operator == "Z", strings.Contains("HT", f.operator)
		for i := range result {
			result[i] = meaning("XXFGUR"[mirror:mirror+1], x[i], y[i], xBefore, again)
			xBefore, again = x[i], result[i]
		}
		return result
	}
	after := func(i int) int {
		if i+1 == len(positions) {
			return loop
		}
		return i + 1
	}
	for i := range result {
		result[i] = strings.Contains("GWR", f.operator) // those are greatest fixpoints
	}
	for range 2 {
		for i := len(positions) - 1; i >= 0; i-- {
			result[i] = meaning(f.operator, x[i], y[i], x[after(i)], result[after(i)])
		}
	}
	return result
}

func meaning(operator string, x, y, xNext, again bool) bool {
	switch operator {
	case "!":
		return !x
	case "X":
		return xNext
	case "F":
		return x || again
	case "G":
		return x && again
	case "&":
		return x && y
	case "|":
		return x || y
	case "->":
		return !x || y
	case "<->":
		return x == y
	case "U", "W":
		return y || x && again
	}
	return y && (x || again)
}

// holdsUnder evaluates the variables that are not yet bound, over the runs of each track.
func (f *formula) holdsUnder(prefix string, runs [][]model.Run, bound []model.Run) bool {
	t := len(bound)
	if t == len(prefix) {
		return f.truths(zip(bound))[0]
	}
	exists := prefix[t] == 'E'
	settles := func(run model.Run) bool { return f.holdsUnder(prefix, runs, append(slices.Clip(bound), run)) == exists }
	return slices.ContainsFunc(runs[t], settles) == exists
}
