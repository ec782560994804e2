package smv_test

import (
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh/smv"
)

// yosys runs a script on a design, and returns what it printed and the model of the design.
func yosys(t *testing.T, verilog, script string) (printed, written string) {
	if _, err := exec.LookPath("yosys"); err != nil {
		t.Skip("there is no yosys")
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "design.v"), []byte(verilog), 0o600); err != nil {
		t.Fatal(err)
	}
	run := exec.Command("yosys", "-p", "read_verilog design.v; "+script+"; write_smv design.smv")
	run.Dir = folder
	output, err := run.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output[max(len(output)-500, 0):])
	}
	return string(output), string(testkit.Must(os.ReadFile(filepath.Join(folder, "design.smv")))(t))
}

func TestOperatorsOfVerilogHaveTheValuesThatYosysGivesThem(t *testing.T) {
	operations := []string{
		"a + b", "a - b", "a * b", "a / (b | 1)", "-a", "~a", "a & b", "a | b", "a ^ b", "a ~^ b",
		"s + u", "s * u", "s / (u | 1)", "-u", "s < u", "s >= u", "a <= b", "a == b", "a != b", "a > b",
		"a << n", "a >> n", "s >>> n", "s <<< n", "u >>> n[2:0]", "a[n[5:0]]", "a[n[4:0] +: 8]", "{a[3:0], b, n}",
		"&n", "|a", "^a", "~^b", "!n", "a && n", "b || n", "n[0] ? a : b",
	}
	verilog := "module top(input [69:0] a, input [12:0] b, input [6:0] n"
	body, shown := "wire signed [69:0] s = a; wire signed [12:0] u = b;\n", ""
	for i, operation := range operations {
		verilog, shown = verilog+fmt.Sprintf(", output [71:0] y%d", i), shown+fmt.Sprintf(" -show y%d", i)
		body += fmt.Sprintf("assign y%d = %s;\n", i, operation)
	}
	script, r := "prep", oracle.New(1)
	var inputs []map[string]*big.Int
	for range 25 {
		a := new(big.Int).Lsh(big.NewInt(r.Int64N(64)), 64)
		values := map[string]*big.Int{"a": a.Add(a, new(big.Int).SetUint64(r.Uint64())), "b": big.NewInt(r.Int64N(1 << 13)), "n": big.NewInt(r.Int64N(1 << 7))}
		script += fmt.Sprintf("; eval -set a 70'd%v -set b 13'd%v -set n 7'd%v%s", values["a"], values["b"], values["n"], shown)
		inputs = append(inputs, values)
	}
	printed, written := yosys(t, verilog+");\n"+body+"endmodule\n", script)
	m := testkit.Must(model.Open(testkit.Must(smv.Parse(written))(t)))(t)
	results := regexp.MustCompile(`Eval result: \\(y\d+) = 72'([01]+)\.`).FindAllStringSubmatch(printed, -1)
	if len(results) != len(inputs)*len(operations) {
		t.Fatalf("yosys gave %d values", len(results))
	}
	for i, result := range results {
		values := inputs[i/len(operations)]
		reading := model.Reading{Now: func(v *model.Var) model.Value { return model.Number(values[v.Name[1:]]) }}
		got, failed := reading.Value(testkit.Must(m.Term("_" + result[1]))(t))
		if want, _ := new(big.Int).SetString(result[2], 2); failed != nil || got != model.Number(want) {
			t.Errorf("%s on %v is %v, and yosys says %v", operations[i%len(operations)], values, got, want)
		}
	}
}

func TestADesignWithAMemoryAndSeveralModules(t *testing.T) {
	const verilog = `
		module store(input clk, write, input [1:0] at, input [3:0] in, output [3:0] out);
			reg [3:0] cells [0:3];
			integer i; initial for (i = 0; i < 4; i = i + 1) cells[i] = 0;
			always @(posedge clk) if (write) cells[at] <= in;
			assign out = cells[at];
		endmodule
		module top(input clk, write, input [1:0] at, input [3:0] in, secret, output [3:0] low, high, output reg [1:0] flags = 0);
			store open(clk, write, at, in, low);
			store closed(clk, write, at, secret, high);
			always @(posedge clk) flags[0] <= low[0];
			always @(posedge clk) flags[1] <= high[0];
		endmodule`
	const sameInputs = `forall A. forall B. G {"_write"_A = "_write"_B & "_at"_A = "_at"_B & "_in"_A = "_in"_B} -> `
	_, written := yosys(t, verilog, "prep -flatten -auto-top; memory_map; splitnets -driver -ports")
	requireVerdicts(t, sameInputs, written, map[string]decide.Verdict{
		`G {"_low"_A = "_low"_B}`:           decide.Yes,
		`G {"_high"_A = "_high"_B}`:         decide.No,
		`G {"_flags#0#"_A = "_flags#0#"_B}`: decide.Yes,
		`G {"_flags#1#"_A = "_flags#1#"_B}`: decide.No,
	})
	for _, script := range []string{"prep -auto-top; memory_map", "prep -flatten -auto-top; memory_map"} {
		_, written := yosys(t, verilog, script)
		_, err := smv.Parse(written)
		requireInputError(t, script, err, "have Yosys run")
	}
}

// The docs check the models of this design that are stored beside it.
func TestTheMultiplierLeaksOnlyIfItStopsEarly(t *testing.T) {
	read := func(name string) string {
		return string(testkit.Must(os.ReadFile(filepath.Join("../../testdata/verilog", name)))(t))
	}
	for early, want := range []decide.Verdict{decide.Yes, decide.No} {
		_, written := yosys(t, read("multiplier.v"), fmt.Sprintf("chparam -set EARLY %d; prep", early))
		requireVerdicts(t, "", written, map[string]decide.Verdict{read("constant-time.hq"): want})
	}
}
