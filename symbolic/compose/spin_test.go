package compose_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
)

// Debian's spin is built without X, and translates long formulas slowly.
var spinOperators = []string{"!", "F", "G", "F", "G", "G F", "&", "|", "->", "U", "R"}

func (f *formula) forSpin() string {
	operator := strings.NewReplacer("F", "<>", "G", "[]", "&", "&&", "|", "||", "R", "V").Replace(f.operator)
	switch len(f.args) {
	case 0:
		return f.promela
	case 1:
		return fmt.Sprintf("(%s %s)", operator, f.args[0].forSpin())
	}
	return fmt.Sprintf("(%s %s %s)", f.args[0].forSpin(), operator, f.args[1].forSpin())
}

// selfComposition is two copies of a model without deadlocks, which step together.
func (s *sample) selfComposition() string {
	var declared, start, step string
	for _, track := range trackNames[:2] {
		moves := func(guard string, targets []int) (options string) {
			for _, i := range targets {
				state := s.states[i]
				options += fmt.Sprintf(":: %s -> s@ = %d; p@ = %d; q@ = %d; n@ = %d\n", guard, i, state[0].Int, state[1].Int, state[2].Int)
			}
			return options
		}
		options := ""
		for i, targets := range s.successors {
			options += moves(fmt.Sprint("s@ == ", i), targets)
		}
		declared += strings.ReplaceAll("byte s@, n@; bit p@, q@;\n", "@", track)
		start += strings.ReplaceAll("if\n"+moves("true", s.initial)+"fi;\n", "@", track)
		step += strings.ReplaceAll("if\n"+options+"fi;\n", "@", track)
	}
	return fmt.Sprintf("bit started;\n%sactive proctype main() {\natomic { %s started = 1 }\ndo :: atomic { %s skip } od\n}\n", declared, start, step)
}

func TestSpinAgreesOnSelfCompositions(t *testing.T) {
	for _, tool := range []string{"spin", "gcc"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip(tool, "is not installed")
		}
	}
	folder := t.TempDir()
	run := func(name string, args ...string) string {
		command := exec.CommandContext(t.Context(), name, args...)
		command.Dir = folder
		output, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", name, err, output)
		}
		return string(output)
	}
	verdicts := map[bool]int{}
	testkit.Seeds(t, 2, func(r oracle.Random) {
		s := list(t, declarations+randomAssignments(r, "TRUE"))
		program, formulas := s.selfComposition(), make([]*formula, 10)
		for i := range formulas {
			formulas[i] = randomFormula(r, 2, 2, spinOperators)
			program += fmt.Sprintf("ltl f%d { !started U (started && %s) }\n", i, formulas[i].forSpin())
		}
		if err := os.WriteFile(filepath.Join(folder, "two.pml"), []byte(program), 0o666); err != nil {
			t.Fatal(err)
		}
		run("spin", "-a", "two.pml")
		run("gcc", "-w", "-DNOREDUCE", "-o", "pan", "pan.c")
		for i, f := range formulas {
			output := run(filepath.Join(folder, "pan"), "-a", "-w10", "-N", fmt.Sprint("f", i))
			want := strings.Contains(output, "errors: 0")
			verdicts[want]++
			if holds(t, quantified("AA", f.String()), s.sealed) != want || holds(t, quantified("EE", "!"+f.String()), s.sealed) == want {
				t.Fatalf("%s\nspin says:\n%s", describe(f.String(), s), output)
			}
		}
	})
	if verdicts[true] == 0 || verdicts[false] == 0 {
		t.Errorf("the verdicts are all alike: %v", verdicts)
	}
}
