package compose_test

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/prove"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/question"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh/smv"
	"github.com/symnfh/symnfh/symbolic/compose"
	"github.com/symnfh/symnfh/symbolic/system"
)

// result is an answer with its runs, which must be built under its meter.
type result struct {
	Outcome circuit.Outcome
	Runs    []model.Run
}

// eachMethod runs alone each method that applies, and returns the answers by name.
// FixedConstants, Tied, Copying and Guesses may leave a question open, and are then left out.
func eachMethod(t *testing.T, property string, samples ...*sample) map[string]result {
	t.Helper()
	answers := func(m *limit.Meter, p *compose.Problem) map[string]circuit.Answer {
		if c := p.Circuit; c != nil {
			return map[string]circuit.Answer{
				"forwards": replayed(t, c, system.Forwards(m, c)), "backwards": replayed(t, c, system.Backwards(m, c)), "induction": prove.Induction(m, c),
			}
		}
		answers := map[string]circuit.Answer{"subsets": system.Subsets(m, p.Alternation), "game": system.Game(m, p.Alternation)}
		if p.Alternation.CanSimulate() {
			answers["simulation"] = system.Simulation(m, p.Alternation)
		}
		if len(p.Alternation.Blocks) > 2 {
			return answers
		}
		if answer := system.Tied(m, p.Alternation); answer.Outcome != circuit.Undecided {
			answers["tied"] = answer
		}
		if p.CanCopy() {
			answers["copying"] = p.Copying(m)
		}
		maps.DeleteFunc(answers, func(name string, a circuit.Answer) bool { return name == "copying" && a.Outcome == circuit.Undecided })
		if fixed := system.FixedConstants(m, p.Alternation); fixed.Outcome != circuit.Undecided {
			answers["constants"] = fixed
		}
		const someGuesses = 1 << 19
		m.Try(someGuesses, func() {
			if guessed := system.Guesses(m, p.Alternation); guessed.Outcome != circuit.Undecided {
				answers["guesses"] = guessed
			}
		})
		return answers
	}
	return resultsOf(t, answers, property, samples...)
}

func resultsOf(t *testing.T, answers func(*limit.Meter, *compose.Problem) map[string]circuit.Answer, property string, samples ...*sample) map[string]result {
	t.Helper()
	a := testkit.Must(smv.ParseFormula(property))(t)
	var models []*model.Model
	for _, s := range samples {
		models = append(models, s.inside)
	}
	results, err := limit.Run(t.Context(), func(m *limit.Meter) map[string]result {
		results, p := map[string]result{}, compose.New(m, question.New(m, rule.MustOpen(m, a, rule.Sums), models))
		for name, answer := range answers(m, p) {
			found := result{Outcome: answer.Outcome}
			if answer.Outcome == circuit.Found {
				found.Runs = p.Evidence(answer).Runs
			}
			results[name] = found
		}
		return results
	})
	if err != nil {
		t.Fatalf("%v\n%s", err, describe(property, samples...))
	}
	return results
}

func replayed(t *testing.T, c *circuit.Circuit, answer circuit.Answer) circuit.Answer {
	if answer.Outcome == circuit.Found {
		if err := c.Replay(answer.Run()); err != nil {
			t.Error(err)
		}
	}
	return answer
}

func describe(property string, samples ...*sample) string {
	for _, s := range samples {
		property += "\n" + s.source
	}
	return property
}

func outcome(found bool) circuit.Outcome {
	if found {
		return circuit.Found
	}
	return circuit.Impossible
}

func TestEachMethodAgreesWithBruteForceOnFinitelyManyRuns(t *testing.T) {
	found, missed := 0, 0
	testkit.Seeds(t, 100, func(r oracle.Random) {
		prefix := randomPrefix(r, 1, 4)
		two := []*sample{modelWithFewRuns(t, r), modelWithFewRuns(t, r)}
		var samples []*sample
		var runs [][]model.Run
		for range prefix {
			s := two[r.IntN(3)/2]
			samples, runs = append(samples, s), append(runs, s.runs())
		}
		f := randomFormula(r, len(prefix), 3, withThePast)
		property, exists := quantified(prefix, f.String()), prefix[0] == 'E'
		want := outcome(f.holdsUnder(prefix, runs, nil) == exists)
		answers := eachMethod(t, property, samples...)
		if _, guessed := answers["guesses"]; !guessed && want == circuit.Found && strings.Count(prefix, "AE")+strings.Count(prefix, "EA") == 1 {
			missed++
		} else if guessed {
			found++
		}
		for name, answer := range answers {
			if answer.Outcome != want {
				t.Fatalf("%s has outcome %d, want %d\n%s", name, answer.Outcome, want, describe(property, samples...))
			}
			if want == circuit.Found && (answer.Runs == nil || f.holdsUnder(prefix, runs, answer.Runs) != exists) {
				t.Fatalf("the runs of %s prove nothing: %v\n%s", name, answer.Runs, describe(property, samples...))
			}
		}
	})
	if found < 2*missed || found == 0 {
		t.Errorf("guessing found %d runs, and missed %d", found, missed)
	}
}

func TestSimulationAgreesWithBruteForceOnModelsWithoutInputs(t *testing.T) {
	simulate := func(m *limit.Meter, p *compose.Problem) map[string]circuit.Answer {
		return map[string]circuit.Answer{"simulation": system.Simulation(m, p.Alternation)}
	}
	testkit.Seeds(t, 150, func(r oracle.Random) {
		s := withRuns(t, func() string {
			return declarations + choices.ReplaceAllString(randomAssignments(r, "FALSE"), "$1") + randomConstraints(r)
		})
		prefix := oneOf(r, "AE", "EA", "AAE", "AEA", "EAE", "EAEA")
		f := randomFormula(r, len(prefix), 3, allOperators)
		property, runs, exists := quantified(prefix, f.String()), slices.Repeat([][]model.Run{s.runs()}, len(prefix)), prefix[0] == 'E'
		answer := resultsOf(t, simulate, property, s)["simulation"]
		if answer.Outcome != outcome(f.holdsUnder(prefix, runs, nil) == exists) ||
			answer.Outcome == circuit.Found && f.holdsUnder(prefix, runs, answer.Runs) != exists {
			t.Fatalf("simulation gives %v\n%s", answer, describe(property, s))
		}
	})
}

// choices matches a set of values, and its first.
var choices = regexp.MustCompile(`\{(\w+),[^}]*\}`)

func copyingAndSubsets(m *limit.Meter, p *compose.Problem) map[string]circuit.Answer {
	if !p.CanCopy() {
		return nil
	}
	return map[string]circuit.Answer{"copying": p.Copying(m), "subsets": system.Subsets(m, p.Alternation)}
}

func TestARunIsAnsweredByItsCopy(t *testing.T) {
	testkit.Seeds(t, 20, func(r oracle.Random) {
		const property = `forall A. exists B. G ({"p"_A = "p"_B} & {"q"_A = "q"_B} & {n}_A = {n}_B)`
		if s := anyModel(t, r); resultsOf(t, copyingAndSubsets, property, s)["copying"].Outcome != circuit.Impossible {
			t.Fatal(describe(property, s))
		}
	})
}

// The partners win only if the outer run must announce which side of the equivalence holds.
func TestAnEquivalenceOfTemporalFormulasIsWonInTheGame(t *testing.T) {
	gameAlone := func(m *limit.Meter, p *compose.Problem) map[string]circuit.Answer {
		p.Alternation.MostMacrostates = 1
		return map[string]circuit.Answer{"game": system.Game(m, p.Alternation)}
	}
	const property = `forall A. exists B. G ("p"_A <-> "p"_B) & ((G F "p"_A) <-> (G F "q"_B))`
	delayed := list(t, declarations+"ASSIGN next(q) := p;")
	if got := resultsOf(t, gameAlone, property, delayed)["game"].Outcome; got != circuit.Impossible {
		t.Errorf("the outcome is %d", got)
	}
}

func TestCopyingAgreesWithSubsets(t *testing.T) {
	answered := map[circuit.Outcome]int{}
	testkit.Seeds(t, 120, func(r oracle.Random) {
		outer, inner := anyModel(t, r), anyModel(t, r)
		if r.IntN(3) > 0 {
			inner = outer
		}
		equal := oneOf(r, `("p"_A <-> "p"_B)`, `("q"_A <-> !"p"_B)`, `{n}_A = {n}_B`, `("p"_A <-> "p"_B) & !"q"_B`)
		property := quantified("AE", fmt.Sprintf("(%s (%s)) %s %s", oneOf(r, "G", "G", "F G", ""), equal, oneOf(r, "&", "|"), randomFormula(r, 2, 2, allOperators)))
		answers := resultsOf(t, copyingAndSubsets, property, outer, inner)
		copying := answers["copying"]
		answered[copying.Outcome]++
		if copying.Outcome != circuit.Undecided && copying.Outcome != answers["subsets"].Outcome {
			t.Fatalf("copying gives %v\n%s", copying, describe(property, outer, inner))
		}
	})
	if answered[circuit.Found] < 10 || answered[circuit.Impossible] < 10 {
		t.Errorf("too few were answered: %v", answered)
	}
}

// modelOf returns the model whose one run is a lasso.
func modelOf(t *testing.T, run model.Run) *smv.Model {
	last := len(run.States) - 1
	source := fmt.Sprintf("MODULE main VAR i: 0..%d; ASSIGN init(i) := 0; next(i) := i = %d ? %d : i + 1; DEFINE\n", last, last, run.Loop)
	for v, name := range []string{"p", "q", "n"} {
		source += name + " := case "
		for i, state := range run.States {
			source += fmt.Sprintf("i = %d: %s; ", i, strings.ToUpper(state[v].String()))
		}
		source += "esac;\n"
	}
	return testkit.Must(smv.Parse(source))(t)
}

func holds(t *testing.T, property string, models ...*smv.Model) bool {
	t.Helper()
	result, err := decide.CheckRuns(t.Context(), testkit.Must(smv.ParseFormula(property))(t), models...)
	if err != nil || result.Verdict == decide.Unknown {
		t.Fatalf("%s: %v, %v", property, result.Verdict, err)
	}
	return result.Verdict == decide.Yes
}

// Whether one lasso has a partner needs no complement, so it can judge those that do.
func TestComplementsAgreeWithPartnersForSingleLassos(t *testing.T) {
	testkit.Seeds(t, 80, func(r oracle.Random) {
		outer, inner, body := anyModel(t, r), anyModel(t, r), randomFormula(r, 2, 3, allOperators).String()
		property := quantified("AE", body)
		hasPartner := func(run model.Run) bool { return holds(t, quantified("EE", body), modelOf(t, run), inner.sealed) }
		answers := eachMethod(t, property, outer, inner)
		for name, answer := range answers {
			if answer.Outcome != answers["subsets"].Outcome || answer.Outcome == circuit.Found && hasPartner(answer.Runs[0]) {
				t.Fatalf("%s is wrong: %v\n%s", name, answers, describe(property, outer, inner))
			}
		}
		if answers["subsets"].Outcome == circuit.Found {
			return
		}
		lassos := outer.lassos(4)
		r.Shuffle(len(lassos), func(i, j int) { lassos[i], lassos[j] = lassos[j], lassos[i] })
		for _, run := range lassos[:min(len(lassos), 5)] {
			if !hasPartner(run) {
				t.Fatalf("%v has no partner\n%s", run, describe(property, outer, inner))
			}
		}
	})
}

func TestAFormulaAndItsNegationGetOppositeVerdicts(t *testing.T) {
	testkit.Seeds(t, 80, func(r oracle.Random) {
		s, prefix := anyModel(t, r), randomPrefix(r, 1, 3)
		body := randomFormula(r, len(prefix), 2, allOperators).String()
		dual := strings.NewReplacer("A", "E", "E", "A").Replace(prefix)
		if holds(t, quantified(prefix, body), s.sealed) == holds(t, quantified(dual, "!"+body), s.sealed) {
			t.Fatal(describe(quantified(prefix, body), s))
		}
	})
}

// Only a partner that knows the future satisfies these, so the game is lost and the
// subset construction must prove them.
func TestPartnersThatNeedForesight(t *testing.T) {
	free := list(t, declarations)
	once := list(t, declarations+"ASSIGN next(q) := q;")
	for body, want := range map[string]bool{
		`G ("p"_B <-> X X "p"_A)`:                                           true,
		`"q"_B <-> F G ("p"_A & "p"_B) & G "p"_B`:                           true,
		`G "p"_B & ("q"_B <-> G F ("p"_A & "p"_B))`:                         true,
		`G "p"_B & G F ("p"_A & "q"_B) & G F (!"p"_A & "p"_B)`:              false,
		`G ("p"_A <-> "p"_B) & (G F ("p"_A & "p"_B) -> G F "q"_B & !"q"_B)`: false,
	} {
		for name, answer := range eachMethod(t, quantified("AE", body), free, once) {
			if answer.Outcome != outcome(!want) {
				t.Errorf("%s on %s: outcome %d", name, body, answer.Outcome)
			}
		}
	}
}

// The part that reads only A becomes a prophecy, which every inner block must be able
// to read at every position.
func TestPropheciesReachAcrossSeveralBlocks(t *testing.T) {
	testkit.Seeds(t, 60, func(r oracle.Random) {
		s, prefix := modelWithFewRuns(t, r), oneOf(r, "AEA", "EAE", "AEAE", "EAEA")
		own := &formula{operator: oneOf(r, "X", "X", "F", "G"), args: []*formula{randomFormula(r, 1, 1, allOperators)}}
		mixed := &formula{operator: oneOf(r, "&", "|", "<->", "U"), args: []*formula{own, randomFormula(r, len(prefix), 1, allOperators)}}
		f := &formula{operator: oneOf(r, "F", "G"), args: []*formula{mixed}}
		property := quantified(prefix, f.String())
		if holds(t, property, s.sealed) != f.holdsUnder(prefix, slices.Repeat([][]model.Run{s.runs()}, len(prefix)), nil) {
			t.Fatal(describe(property, s))
		}
	})
}

func TestOnlySafrasConstructionIsEverGivenUp(t *testing.T) {
	free := list(t, declarations)
	for body, bounded := range map[string]bool{
		`G ("p"_B <-> X X "p"_A) & G F ("q"_A <-> "q"_B)`:            true,
		`G ("p"_B <-> X X "p"_A) & F ("q"_A <-> "q"_B)`:              false,
		`G F "p"_A -> G ("p"_B <-> X X "p"_A) & F ("q"_A <-> "q"_B)`: false,
	} {
		a := testkit.Must(smv.ParseFormula(quantified("AE", body)))(t)
		testkit.Must(limit.Run(t.Context(), func(m *limit.Meter) bool {
			p := compose.New(m, question.New(m, rule.MustOpen(m, a), []*model.Model{free.inside}))
			if (p.Alternation.MostMacrostates < math.MaxInt) != bounded {
				t.Errorf("%s has the bound %d", body, p.Alternation.MostMacrostates)
			}
			p.Alternation.MostMacrostates = 1
			if got := system.Subsets(m, p.Alternation).Outcome; got != circuit.Undecided {
				t.Errorf("%s has outcome %d from an unfinished search", body, got)
			}
			return true
		}))(t)
	}
}

func TestWideNumbersAreAddedBitByBit(t *testing.T) {
	masked := testkit.Must(smv.Parse(`MODULE main FROZENVAR h: 0..1048575; VAR l: 0..1048575; sum: 0..2097151; o: 0..1048575;
		ASSIGN sum := l + h; init(o) := 0; next(o) := sum - h;`))(t)
	if !holds(t, `forall A. forall B. G {"l"_A = "l"_B} -> G {"o"_A = "o"_B}`, masked) ||
		holds(t, `forall A. forall B. {"l"_A = "l"_B} -> {"sum"_A = "sum"_B}`, masked) {
		t.Error("the secret shows in o, or not in sum")
	}
}

func TestWideAndDeepModels(t *testing.T) {
	const counter = "MODULE main VAR x: 0..1048575; ASSIGN init(x) := 0; next(x) := (x + 1) mod 1048576;"
	deep := testkit.Must(smv.Parse(counter))(t)
	if !holds(t, `forall A. forall B. G {"x"_A = "x"_B}`, deep) || !holds(t, `forall A. exists B. G {"x"_A <= "x"_B}`, deep) {
		t.Error("two counters differ")
	}
	result := testkit.Must(decide.CheckRuns(t.Context(), testkit.Must(smv.ParseFormula(`forall A. G {x < 3}_A`))(t), deep))(t)
	if result.Verdict != decide.No || result.LoopStart != 0 || !slices.Contains(result.Assignment[0].Word, "{x=3}") {
		t.Errorf("the counter stays small: %+v", result)
	}
	register := "MODULE main VAR b: array 0..39 of boolean; ASSIGN\n"
	for i := 1; i < 40; i++ {
		register += fmt.Sprintf("init(b[%d]) := FALSE; next(b[%d]) := b[%d];\n", i, i, i-1)
	}
	wide := testkit.Must(smv.Parse(register))(t)
	if !holds(t, `forall A. forall B. G ("b[0]"_A <-> "b[0]"_B) -> G ("b[39]"_A <-> "b[39]"_B)`, wide) {
		t.Error("the register is not deterministic")
	}
	for m, want := range map[*smv.Model]int64{wide: 1 << 40, deep: 1 << 20} {
		if census := testkit.Must(decide.CountStates(t.Context(), m))(t); census.Reachable.Int64() != want {
			t.Errorf("counted %v states", census.Reachable)
		}
	}
}
