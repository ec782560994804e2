package family

import (
	"fmt"
	"math/bits"
	"strings"
)

// A design is an SMV model of some size, right or with a bug, and a property in HyperLTL
// that only the right one has.
type design struct {
	bug             bool
	model, property strings.Builder
	safety          *Safety
}

// Safety is a formula without alternation of which each violation has a bad prefix, about
// runs that have the same values of some inputs.
type Safety struct {
	Formula string
	Shared  []string
}

// designFamilies returns a family of right designs, and one with the bug.
func designFamilies(right Family, bug string, bugSizes []int, write func(d *design, n int)) []Family {
	maker := func(withBug bool) func(int) Problem {
		return func(n int) Problem {
			d := &design{bug: withBug}
			d.line("MODULE main")
			write(d, n)
			files := []File{textFile("spec.hq", "%s\n", &d.property), textFile("model.smv", "%s", &d.model)}
			return Problem{Command: "check", Files: files, Main: 1, Yes: !withBug, Design: true, Safety: d.safety}
		}
	}
	faulty := right
	faulty.Name, faulty.About, faulty.Sizes = right.Name+"-bug", "check: the same, but "+bug, bugSizes
	right.make, faulty.make = fixed(maker(false)), fixed(maker(true))
	return []Family{right, faulty}
}

func (d *design) line(format string, args ...any) { fmt.Fprintf(&d.model, format+"\n", args...) }

func (d *design) claim(format string, args ...any) { fmt.Fprintf(&d.property, format, args...) }

// register assigns a variable. It starts with any value if first is empty.
func (d *design) register(name, first, format string, args ...any) {
	if first != "" {
		d.line("ASSIGN init(%s) := %s;", name, first)
	}
	d.line("ASSIGN next(%s) := %s;", name, fmt.Sprintf(format, args...))
}

// either returns the text for the right design, or that for the bug.
func (d *design) either(right, faulty string) string {
	if d.bug {
		return faulty
	}
	return right
}

func at(array string, i int) string { return fmt.Sprintf("%s[%d]", array, i) }

// same says that the runs x and y agree on some variables, which spaces separate.
func same(x, y, names string) string {
	var parts []string
	for name := range strings.FieldsSeq(names) {
		parts = append(parts, fmt.Sprintf(`{"%s"_%s = "%[1]s"_%[3]s}`, name, x, y))
	}
	return "(" + strings.Join(parts, " & ") + ")"
}

func elements(array string, n int) string { return joined(0, n-1, array+"[#]", " ") }

func (d *design) claimDeterminism(inputs, outputs string) {
	d.claim("forall A. forall B. (G %s) -> (G %s)", same("A", "B", inputs), same("A", "B", outputs))
	d.safety = &Safety{Formula: "forall A. forall B. G " + same("A", "B", outputs), Shared: strings.Fields(inputs)}
}

func compare(d *design, n int) {
	d.line("FROZENVAR key : array 0..%d of 0..255; guess : array 0..%[1]d of 0..255;", n-1)
	d.line("VAR i : 0..%d; bad : boolean; done : boolean;", n-1)
	d.line("DEFINE match := %s;", joined(0, n-1, "key[#] = guess[#]", " & "))
	d.line("DEFINE differs := key[i] != guess[i]; accept := done & !bad;")
	d.register("i", "0", "!done & i < %d ? i + 1 : i", n-1)
	d.register("bad", "FALSE", "bad | differs")
	d.register("done", "FALSE", "done | i = %d%s", n-1, d.either("", " | differs"))
	d.claim("forall A. forall B. %s -> (G %s)", same("A", "B", "match"), same("A", "B", "done accept"))
	d.safety = &Safety{Formula: d.property.String()}
}

func multiplier(d *design, n int) {
	values := int64(1) << n
	d.line("IVAR start : boolean; high : boolean; a : 0..%d; b : 0..%[1]d; h : 0..%[1]d;", values-1)
	d.line("VAR busy : boolean; label : boolean; i : 0..%d; x : 0..%d; y : 0..%[2]d; acc : 0..%[2]d;", n-1, values-1)
	d.line("DEFINE load := !busy & start; stop := i = %d%s; out := !busy & !label ? acc : 0;", n-1, d.either("", " | y = 0"))
	d.register("busy", "FALSE", "busy ? !stop : start")
	d.register("label", "FALSE", "load ? high : label")
	d.register("i", "0", "busy & !stop ? i + 1 : 0")
	d.register("x", "0", "case load : a; busy : (x * 2) mod %d; TRUE : x; esac", values)
	d.register("y", "0", "case load & high : h; load : b; busy : y / 2; TRUE : y; esac")
	d.register("acc", "0", "case load : 0; busy & y mod 2 = 1 : (acc + x) mod %d; TRUE : acc; esac", values)
	d.claimDeterminism("start high a b", "busy out")
}

func cache(d *design, n int) {
	d.line("IVAR switch : boolean; aset : 0..%d; atag : 0..15; vset : 0..%[1]d; vtag : 0..15;", n-1)
	d.line("VAR victim : boolean; valid : array 0..%d of boolean; tag : array 0..%[1]d of 0..15;", n-1)
	d.line("DEFINE line := victim ? vset : aset; wanted := victim ? vtag : atag;")
	d.line("DEFINE fast := !victim & valid[aset] & tag[aset] = atag;")
	d.register("victim", "FALSE", "victim xor switch")
	for i := range n {
		flushed := "FALSE"
		if d.bug && i == n-1 {
			flushed = at("valid", i)
		}
		d.register(at("valid", i), "FALSE", "switch ? %s : (valid[%d] | line = %[2]d)", flushed, i)
		d.register(at("tag", i), "0", "!switch & line = %d ? wanted : tag[%[1]d]", i)
	}
	d.claimDeterminism("switch aset atag", "fast")
}

func threads(d *design, n int) {
	d.line("IVAR run : 0..%d;", n-1)
	d.line("VAR pc : array 0..%d of 0..2; tmp : array 0..%[1]d of 0..15; low : 0..15; h : 0..15;", n-1)
	for i := range n {
		skip := ""
		if d.bug && i == n-1 {
			skip = fmt.Sprintf("run = %d & pc[%[1]d] = 1 & h = 15 : 0; ", i)
		}
		d.register(at("pc", i), "0", "case %srun = %d : (pc[%[2]d] + 1) mod 3; TRUE : pc[%[2]d]; esac", skip, i)
		d.register(at("tmp", i), "0", "run = %d & pc[%[1]d] = 0 ? low : tmp[%[1]d]", i)
	}
	d.register("h", "", "pc[run] = 1 ? (h + tmp[run]) mod 16 : h")
	d.register("low", "0", "pc[run] = 2 ? (tmp[run] + 1) mod 16 : low")
	d.claimDeterminism("run", "low")
}

// instruction names the inputs of the processor that are public.
const instruction = "op rd rs rt constant"

// taintedProcessor has n registers and n words of memory, each of 32 bits and a bit of taint.
func taintedProcessor(d *design, n int) {
	const values = int64(1) << 32
	d.line("IVAR op : {add, subtract, set, secret, load, store, show}; rd : 0..%d; rs : 0..%[1]d; rt : 0..%[1]d;", n-1)
	d.line("IVAR constant : 0..%d; h : 0..%[1]d;", values-1)
	d.line("VAR r : array 0..%d of 0..%d; m : array 0..%[1]d of 0..%[2]d; out : 0..%[2]d;", n-1, values-1)
	d.line("VAR rtaint : array 0..%d of boolean; mtaint : array 0..%[1]d of boolean;", n-1)
	d.line("DEFINE a := r[rs]; b := r[rt]; address := a mod 256 mod %d; writes := op != store & op != show; stores := op = store & !rtaint[rs];", n)
	d.line("DEFINE result := case op = add : (a + b) mod %d; op = subtract : (a + %[1]d - b) mod %[1]d;", values)
	d.line("  op = set : constant; op = load : m[address]; TRUE : h; esac;")
	d.line("DEFINE taint := case op = set : FALSE; op = secret : TRUE; op = load : mtaint[address]%s;", d.either(" | rtaint[rs]", ""))
	d.line("  TRUE : rtaint[rs] | rtaint[rt]; esac;")
	for i := range n {
		d.register(at("r", i), "0", "writes & rd = %d ? result : r[%[1]d]", i)
		d.register(at("rtaint", i), "FALSE", "writes & rd = %d ? taint : rtaint[%[1]d]", i)
		d.register(at("m", i), "0", "stores & address = %d ? b : m[%[1]d]", i)
		d.register(at("mtaint", i), "FALSE", "stores & address = %d ? rtaint[rt] : mtaint[%[1]d]", i)
	}
	d.register("out", "0", "op = show & !rtaint[rs] ? a : out")
}

func processor(d *design, n int) {
	taintedProcessor(d, n)
	d.claimDeterminism(instruction, "out")
}

// deniable is generalized noninterference.
func deniable(d *design, n int) {
	taintedProcessor(d, n)
	d.claim("forall A. forall B. exists C. G (%s & %s)", same("A", "C", "h"), same("B", "C", instruction+" out"))
}

// hamming gives data bit i the i-th position that is no power of two.
func hamming(d *design, n int) {
	var parities [][]string
	for i, position := 0, uint(3); i < n; position++ {
		if bits.OnesCount(position) == 1 {
			continue
		}
		parities = append(parities, make([][]string, bits.Len(position)-len(parities))...)
		for p := range parities {
			if position>>p&1 == 1 {
				parities[p] = append(parities[p], at("d", i))
			}
		}
		i++
	}
	if d.bug {
		parities[0] = []string{"FALSE"}
	}
	d.line("FROZENVAR d : array 0..%d of boolean;", n-1)
	d.line("VAR i : 0..%d;", n+len(parities))
	d.register("i", "0", "i < %d ? i + 1 : i", n+len(parities))
	d.line("DEFINE out := case %s", joined(0, n-1, "i = # : d[#];", " "))
	for p, parity := range parities {
		d.line("  i = %d : %s;", n+p, strings.Join(parity, " xor "))
	}
	d.line("  TRUE : FALSE; esac;")
	d.claim("forall A. forall B. !%s -> F (!%s & X F (!%[2]s & X F !%[2]s))", same("A", "B", elements("d", n)), same("A", "B", "out"))
}

// crc takes its taps from the polynomial of Ethernet's CRC-32.
func crc(d *design, n int) {
	const polynomial = 0x04C11DB7
	lost := fmt.Sprintf(" & !(%s)", joined(n-3, n-1, "c[#]", " & "))
	d.line("IVAR bit : boolean;")
	d.line("VAR c : array 0..%d of boolean;", n-1)
	d.line("DEFINE back := c[%d] xor (bit%s);", n-1, d.either("", lost))
	d.register("c[0]", "FALSE", "back")
	for i := 1; i < n; i++ {
		d.register(at("c", i), "FALSE", "c[%d]%s", i-1, strings.Repeat(" xor back", polynomial>>(i%32)&1))
	}
	d.claim("forall A. forall B. %s W (!%[1]s & X (!%[2]s W (!%[2]s & !%[1]s)))", same("A", "B", "bit"), same("A", "B", elements("c", n)))
	d.safety = &Safety{Formula: d.property.String()}
}

func dining(d *design, n int) {
	d.line("FROZENVAR payer : 0..%d; coin : array 0..%d of boolean;", n, n-1)
	d.line("VAR turn : 0..%d; said : array 0..%d of boolean;", n, n-1)
	d.line("DEFINE other := payer > 0 & payer < %d;", n)
	if d.bug {
		d.line("ASSIGN init(coin[%d]) := FALSE;", n/2)
	}
	d.register("turn", "0", "turn < %d ? turn + 1 : turn", n)
	for i := range n {
		d.register(at("said", i), "FALSE", "turn = %d ? (coin[%[1]d] xor coin[%d] xor payer = %[1]d) : said[%[1]d]", i, (i+n-1)%n)
	}
	seen := fmt.Sprintf("coin[0] coin[%d] %s", n-1, elements("said", n))
	d.claim(`forall A. forall B. exists C. ("other"_A & "other"_B) -> (%s & G %s)`, same("B", "C", "payer"), same("A", "C", seen))
}

func arbiter(d *design, n int) {
	d.line("IVAR req : array 0..%d of boolean;", n-1)
	d.line("VAR ptr : 0..%d; grant : array 0..%[1]d of boolean;", n-1)
	d.line("DEFINE winner := case")
	for i := range n {
		d.line("  ptr = %d : case %s %s TRUE : %d; esac;", i, joined(i, n-1, "req[#] : #;", " "), joined(0, i-1, "req[#] : #;", " "), n)
	}
	d.line("  esac;")
	d.register("ptr", d.either("", "0"), "winner < %d ? (winner + 1) mod %[1]d : ptr", n)
	var rotated []string
	for i := range n {
		d.register(at("grant", i), "FALSE", "winner = %d", i)
		rotated = append(rotated, fmt.Sprintf(`{"req[%d]"_A = "req[%d]"_B} & {"grant[%[1]d]"_A = "grant[%[2]d]"_B}`, i, (i+1)%n))
	}
	d.claim("forall A. exists B. G (%s)", strings.Join(rotated, " & "))
}

func service(d *design, n int) {
	d.line("IVAR run : 0..%d; want : array 0..%[1]d of boolean;", n-1)
	d.line("VAR token : 0..%d; waits : array 0..%[1]d of boolean; cs : array 0..%[1]d of boolean;", n-1)
	d.line("DEFINE others := %s;", joined(1, n-1, "want[#]", " | "))
	passes := "cs[token] | !waits[token]"
	if d.bug {
		passes = fmt.Sprintf("token < %d & cs[token] | !waits[token]", n-1)
	}
	d.register("token", "0", "run = token & (%s) ? (token + 1) mod %d : token", passes, n)
	for i := range n {
		d.register(at("waits", i), "FALSE", "want[%d] | waits[%[1]d] & !(run = %[1]d & cs[%[1]d])", i)
		d.register(at("cs", i), "FALSE", "run = %d ? (!cs[%[1]d] & waits[%[1]d] & token = %[1]d) : cs[%[1]d]", i)
		d.line("FAIRNESS run = %d", i)
	}
	d.claim(`forall A. exists B. G (%s & !"others"_B) & ((G F "cs[0]"_A) <-> (G F "cs[0]"_B))`, same("A", "B", "want[0]"))
}
