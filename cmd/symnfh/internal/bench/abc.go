package bench

// ABC knows no hyperproperty, so it is given the self-composition as a circuit with one output
// that must stay low. That is how one would state it by hand: the copies share the inputs that
// the property assumes equal.

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/family"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/question"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/nfh/smv"
	"github.com/symnfh/symnfh/symbolic/compose"
)

// abcScript runs the engine that suits the known answer. Before a proof it merges equal signals, as symnfh does.
func abcScript(file, answer string) string {
	engine := map[string]string{"yes": "scorr; pdr", "no": "bmc3"}[answer]
	return fmt.Sprintf("read %q; %s", file, engine)
}

func abcAnswer(printed []byte) string {
	switch {
	case bytes.Contains(printed, []byte("Property proved")):
		return "yes"
	case bytes.Contains(printed, []byte("was asserted in frame")):
		return "no"
	}
	return ""
}

// saveMiter writes the AIGER file for a model into a folder, and returns its path.
func saveMiter(ctx context.Context, folder, modelPath string, safety *family.Safety) (string, error) {
	source, err := os.ReadFile(modelPath)
	if err != nil {
		return "", err
	}
	written, err := limit.Run(ctx, func(m *limit.Meter) []byte {
		property, err := smv.ParseFormula(safety.Formula)
		m.Fail(err)
		sealed, err := smv.Parse(string(source))
		m.Fail(err)
		opened, err := model.Open(sealed)
		m.Fail(err)
		c, _ := compose.New(m, question.New(m, rule.MustOpen(m, property), []*model.Model{opened})).Circuit.Reduced()
		return aiger(miter(c, safety.Shared))
	})
	if err != nil {
		return "", err
	}
	path := filepath.Join(folder, "miter.aig")
	return path, os.WriteFile(path, written, 0o600)
}

// miter returns a circuit that has only latches, which start low, and that is Settled after
// the paths on which c is.
func miter(c *circuit.Circuit, shared []string) *circuit.Circuit {
	g := circuit.NewGraph(c.Meter())
	d, values := &circuit.Circuit{Graph: g}, map[circuit.Lit]circuit.Lit{}
	started, broken := g.NewVar(circuit.Var{}), g.NewVar(circuit.Var{})
	first := c.Conjuncts(c.Init...)
	for _, l := range c.Latches {
		stored := g.NewVar(circuit.Var{})
		d.Latches, values[l.Lit] = append(d.Latches, circuit.Latch{Lit: stored}), stored.Is(!slices.Contains(first, l.Lit))
		if !slices.Contains(first, l.Lit) && !slices.Contains(first, l.Lit.Not()) {
			values[l.Lit] = g.Ite(started, stored, g.NewVar(circuit.Var{}))
		}
	}
	inputs := map[circuit.Var]circuit.Lit{}
	moved := g.Substitution(c.Graph, func(v circuit.Var) circuit.Lit {
		if value, isLatch := values[v.Lit]; isLatch {
			return value
		}
		if slices.Contains(shared, v.Name) {
			v.Lit, v.Track = circuit.False, 0
		}
		if inputs[v] == circuit.False {
			inputs[v] = g.NewVar(v)
		}
		return inputs[v]
	})
	for i, l := range c.Latches {
		d.Latches[i].Next = moved(l.Next).Is(!slices.Contains(first, l.Lit))
	}
	first = slices.DeleteFunc(first, func(l circuit.Lit) bool {
		_, isVar := c.VarIndex(l)
		return isVar
	})
	allowed := g.And(g.Or(started, moved(c.And(first...))), moved(c.And(slices.Concat(c.Invariants, c.Constraints)...)))
	d.Latches = append(d.Latches, circuit.Latch{Lit: started, Next: circuit.True}, circuit.Latch{Lit: broken, Next: g.Or(broken, allowed.Not())})
	d.Settled = g.And(broken.Not(), allowed, moved(c.Settled))
	return d
}

// aiger returns a miter in the binary AIGER format, which numbers inputs, latches and gates in turn.
func aiger(c *circuit.Circuit) []byte {
	numbers, count := make([]uint64, c.Nodes()), uint64(0)
	number := func(l circuit.Lit) {
		count++
		numbers[l.Node()] = 2 * count
	}
	spelled := func(l circuit.Lit) uint64 { return numbers[l.Node()] | uint64(l&1) }
	for _, v := range c.Vars {
		if !slices.ContainsFunc(c.Latches, func(l circuit.Latch) bool { return l.Lit == v.Lit }) {
			number(v.Lit)
		}
	}
	for _, l := range c.Latches {
		number(l.Lit)
	}
	var gates []byte
	for id := range numbers {
		gate := circuit.Lit(2 * id)
		if left, right, isGate := c.Operands(gate); isGate {
			number(gate)
			low, high := min(spelled(left), spelled(right)), max(spelled(left), spelled(right))
			gates = binary.AppendUvarint(binary.AppendUvarint(gates, spelled(gate)-high), high-low)
		}
	}
	written := fmt.Appendf(nil, "aig %d %d %d 1 %d\n", count, len(c.Vars)-len(c.Latches), len(c.Latches), int(count)-len(c.Vars))
	for _, l := range c.Latches {
		written = fmt.Appendln(written, spelled(l.Next))
	}
	return append(fmt.Appendln(written, spelled(c.Settled)), gates...)
}
