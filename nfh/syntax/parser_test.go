package syntax_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

const (
	logged = "field act\nfield who\nfield time\nview calls = where act != ping\nforall x y\n"
	plain  = "alphabet a b\nforall x y\n"
	parts  = "field user root guest\nprops p q r\nforall x y\n"
)

func equivalent(t *testing.T, a, b *nfh.NFH) bool {
	return testkit.Must(decide.Equivalent(t.Context(), a, b))(t).Verdict == decide.Yes
}

var sameMeanings = [][2]string{
	// Later syntax reserves no name.
	{"props O H Y\nformula G (O -> H U Y)", "props O H Y\nformula G (\"O\" -> \"H\" U \"Y\")"},
	{"props O p\nformula G O O", "props O p\nformula \"O\" | G false"},
	{"alphabet a b\nforall Y S\nformula F Y Y == S", "alphabet a b\nforall x y\nformula F (x == y & X true)"},
	{"props first last count view of\nformula first & count U last", "props first last count view of\nformula \"first\" & \"count\" U \"last\""},
	{"alphabet a\ninitial view\naccepting part\nview -> part : a\npart -> end : a", "alphabet a\nmatch a"},
	{"alphabet a b\nforall of in\nformula all(u < of: G u == of)", "alphabet a b\nforall x y\nformula G x == y"},
	{"field 2d 1 2\nformula 2d < 2", "field 2d 1 2\nformula 2d == 1"},
	{"props p\nformula F[1:2] p & G[0:1] p", "props p\nformula p & X p"},
	{"props p\nformula X[2] (O[1:2] p & Y[2] !p)", "props p\nformula !p & X (p & X true)"},

	{"ALPHABET a, b\n∀x ∀y\nMATCH [¬(x == a ∧ y ≠ b) ∨ x ∈ {b} → FALSE]* | ε", plain + "match [x == a & y != b]*"},
	{"nfh 1\n\talphabet “a” b // two letters\nforall x\nforall y\nmatch (a,\n\n b)", plain + "match (a, b)"},
	{plain + "initial s\naccepting s\ns -> s : x == a &\n  y == b |\n (x == b\n)", plain + "match [x == a & y == b | x == b]*"},
	{parts + "match [x.p | x.q & x.r]", parts + "match [x.p | (x.q & x.r)]"},
	{parts + "match [x.p -> x.q -> x.r]", parts + "match [x.p -> (x.q -> x.r)]"},
	{parts + "match [x.p <-> x.q -> x.r | y.p]", parts + "match [x.p <-> (x.q -> (x.r | y.p))]"},
	{parts + "match [x.p <-> y.p ? x.q : x.r ? y.q : y.r]", parts + "match [(x.p <-> y.p) ? x.q : (x.r ? y.q : y.r)]"},
	{parts + "match [!x.user == root]", parts + "match [x.user != root]"},
	{parts + "match [x.p == y.q]", parts + "match [(x.p <-> y.q) & x != # & y != #]"},
	{parts + "match ({user=root, p}, _)", parts + "match [x.user == root & x.p & !x.q & !x.r]"},
	{parts + "formula G x.p U x.q U x.r & y.p", parts + "formula ((G x.p) U (x.q U x.r)) & y.p"},
	{parts + "formula g x x.p", parts + "formula G X x.p"},
	{plain + "match [all(u in x y: any(v in x y: u != v))]*", plain + "match [x != y]*"},
	{plain + "let a = x == b\nmatch [a & y == \"a\"] a", plain + "match (b, a) (b, _)"},
	{"alphabet x y\nforall x y\nmatch [x == \"y\"] [x == y]", "alphabet x y\nforall u v\nmatch (y, _) [u == v]"},
	{"alphabet a b\nmatch abb* (!a | {a, b})", "alphabet a b\nforall x\nmatch [x == a] [x == b]+ [true]"},
	{"alphabet 0 1\nmatch 0{2} 1", "alphabet 0..1\nmatch 0 0 1"},
	{"props f g\nformula G f", "props f g\nmatch f*"},
	{"field u r s\nprops l\ninitial match\naccepting match\nmatch -> match : u == r & !l", "field u s r\nprops l\nmatch {u=r}*"},
	{"alphabet a\nexists x08..x10\nmatch [x09 == a]", "alphabet a\nexists y\nmatch a"},
}

func TestFormsWithTheSameMeaning(t *testing.T) {
	for _, pair := range sameMeanings {
		if !equivalent(t, testkit.Parse(t, pair[0]), testkit.Parse(t, pair[1])) {
			t.Errorf("these differ:\n%s\n\n%s", pair[0], pair[1])
		}
	}
}

var mistakes = []struct{ source, code, want string }{
	{"", "syntax", "holds no automaton"},
	{"nfh 2", "syntax", "1:5: format version"},
	{"alphabt a", "syntax", `1:1: "alphabt" starts no statement, nor a transition SOURCE -> TARGET : GUARD; did you mean "alphabet"?`},
	{"# note\nalphabet a", "syntax", "a comment starts with //"},
	{"alphabet a a", "name", `1:12: "a" is declared twice`},
	{"alphabet a\nprops p", "syntax", "not both"},
	{"forall x\nmatch eps", "syntax", "no letters are declared"},
	{plain, "syntax", "the body is missing"},
	{plain + "exists x", "name", "3:8: variable \"x\" is declared twice"},
	{plain + "initial s\nmatch eps", "syntax", "4:1: a file has one body"},
	{plain + "initial s\nexists z", "syntax", "must be declared before"},
	{plain + "s -> t x == a", "syntax", `3:8: expected ":"`},
	{plain + "s -> t : (x == a\nt -> s : true", "syntax", `4:1: expected ")"`},
	{plain + "match (a, b", "syntax", "3:7: this ( is never closed"},
	{plain + "match (a, b, a)", "syntax", "3 cells for 2 variables"},
	{plain + "match a", "syntax", "needs a tuple or a comparison"},
	{plain + "match x == y", "syntax", "square brackets"},
	{plain + "match [z == a]", "name", `unknown variable "z"`},
	{plain + "match [x == c]", "name", "3:13: unknown letter \"c\"; there are a, b\n  match [x == c]\n              ^"},
	{plain + "match (a, b){3,2}", "syntax", "is more than the greatest"},
	{plain + "match [x == \"a]", "syntax", "quote is not closed"},
	{plain + "match [G x == a]", "syntax", "G is a temporal operator"},
	{parts + "match [x.usr == root]", "name", `did you mean "user"?`},
	{parts + "match [x.user == rot]", "name", `did you mean "root"?`},
	{parts + "match [p]", "syntax", "as in x.p"},
	{parts + "let safe = x.p\nmatch [saef]", "name", `did you mean "safe"?`},
	{"alphabet a\nforall x1..x4097", "size", "4097 variables, and the limit is 4096"},
	{"props p1..p4000\nprops q1..q97", "size", "4097 fields and propositions, and the limit is 4096"},
	{"alphabet a\nmatch " + strings.Repeat("(", 1001) + "a", "size", "1001 deep, and the limit is 1000"},
	{"alphabet a\nformula " + strings.Repeat("X F ", 501) + "a", "size", "1001 deep, and the limit is 1000"},
	{"alphabet a\nmatch a{10000001}", "size", "10000001 nodes, and the limit is 10000000"},
	{"alphabet a\nmatch (a{4000}){4000}", "size", "16004000 nodes"},
	{"alphabet a\nmatch a{6000000} a{6000000}", "size", "12000000 nodes"},
	{"alphabet a\nmatch a{99999999999999999999}", "size", "too large"},
	{"alphabet a1..a99999999999", "size", "the limit is 10000000"},
	{"alphabet a\nforall x1..x4096\nmatch [all(u: all(v: u == v))]", "size", "and the limit is 10000000"},
	{logged + "formula G x@cals.act == a", "name", `6:13: unknown view "cals"; did you mean "calls"?`},
	{logged + "formula all(ev of x: eve.act == a)", "name", `6:22: unknown event or variable "eve"; did you mean "ev"?`},
	{logged + "formula all(e of x: e.act == a) & e.act == b", "name", `6:35: unknown variable "e"`},
	{logged + "formula all(e of x: e.who == x.who)", "syntax", "6:21: this reads a word at the current position"},
	{logged + "formula count(e of x: y@calls == #) < 2", "syntax", "6:23: this reads a word at the current position"},
	{logged + "let now = x.act == a\nformula any(e of x: now)", "syntax", "7:21: this reads a word at the current position"},
	{logged + "formula all(e of x: F e.act == a)", "syntax", "6:21: a condition on events has no current position"},
	{logged + "formula all(e of x: e.act == a U e.act == b)", "syntax", "6:32: a condition on events has no current position"},
	{logged + "formula all(e of x, f of y: e < f)", "syntax", "only events of one word have an order"},
	{logged + "formula all(e of x, f of x@calls: e < f)", "syntax", "only events of one word have an order"},
	{logged + "formula all(e e of x: true)", "name", "bound twice"},
	{logged + "formula all(e of first(x): true)", "syntax", "first(x) is one event"},
	{logged + "formula all(e of x: e@calls.act == a)", "syntax", "only a variable of the prefix has views"},
	{logged + "formula first(e f of x: true).act == a", "syntax", "first takes one event"},
	{logged + "match [first(x).act == a]", "syntax", "only in a formula"},
	{logged + "let some = any(e of x: true)\nq -> q : some", "syntax", "only in a formula"},
	{logged + "formula G x.time < 2012-01-31", "syntax", `a time goes in double quotes, as in "2012-01-31"`},
	{logged + "view calls = changes act", "name", "declared twice"},
	{logged + "view shown = changes acts", "name", `did you mean "act"?`},
	{"field act\nview v = changes act\nfield who", "syntax", "letters must be declared before the first view"},
	{"field act\nexists>=2 x y\nformula true", "syntax", "exists>=N binds one variable"},
	{"field act\nexists>=2 x\nforall y\nformula true", "syntax", "must be the last"},
	{"field act\nexists>=0 x\nformula true", "syntax", "must be from 1"},
	{plain + "part p\n match eps\nformula p", "syntax", `3:1: part "p" is never closed`},
	{plain + "part p\n initial q\nformula p", "syntax", `3:1: part "p" is never closed`},
	{plain + "part p\n match eps\npart q\n match eps\nend\nformula p", "syntax", `3:1: part "p" is never closed`},
	{plain + "part p\n initial q", "syntax", `3:1: part "p" is never closed`},
	{plain + "part level\n match eps\nend\nformula levl", "name", `6:9: unknown name "levl"; did you mean "level"?`},
	{plain + "part p\n match eps\nend\npart p\n match eps\nend\nformula p", "name", `6:6: "p" is declared twice`},
	{plain + "part p\n match eps\nend\nformula G (x == a -> p)", "syntax", "6:22: \"p\" is a part"},
	{plain + "part p\n match eps\nend\nformula p U x == a", "syntax", "6:9: \"p\" is a part"},
	{plain + "part p\n match eps\nend\nlet g = p\nformula G g", "syntax", "6:9: \"p\" is a part"},
	{plain + "part p\n match eps\nend\nmatch eps", "syntax", "its body must be a formula"},
	{plain + "part p x\n match [x == y]\nend\nformula p", "name", `4:9: this reads y, which part "p" does not list`},
	{plain + "part p z\n match eps\nend\nformula p", "name", `unknown variable "z"`},
	{plain + "part p\nend\nformula p", "syntax", "has no body"},
	{plain + "end", "syntax", "closes no part"},
}

func TestMistakesAreExplained(t *testing.T) {
	for _, m := range mistakes {
		_, err := syntax.Parse(m.source)
		if bad, ok := errors.AsType[*nfh.InputError](err); !ok || bad.Code != m.code || !strings.Contains(err.Error(), m.want) {
			t.Errorf("%.80s\ngives %v\nwant %s: %s", m.source, err, m.code, m.want)
		}
	}
}

func TestInputAtTheLimitsIsRead(t *testing.T) {
	for _, source := range []string{
		"alphabet a\nforall x1..x4096\nmatch eps", "props p1..p4096\nmatch eps", "alphabet a\nmatch a{10000000}",
		"alphabet a\nmatch " + strings.Repeat("(", 1000) + "a" + strings.Repeat(")", 1000),
		"alphabet a\nformula " + strings.Repeat("X (", 5000) + "a" + strings.Repeat(")", 5000),
		"alphabet a\nformula " + strings.Repeat("(", 5000) + "a" + strings.Repeat(" & X a)", 5000),
		"alphabet a\nformula " + strings.Repeat("(a U ", 5000) + "a" + strings.Repeat(")", 5000),
		"alphabet a\nmatch [" + strings.Repeat("a -> ", 5000) + "a]",
	} {
		if _, err := syntax.Parse(source); err != nil {
			t.Error(err)
		}
	}
}

func TestOpenFieldsServeNoConstruction(t *testing.T) {
	a := testkit.Parse(t, "field user\nforall x y\nformula G (x.user == y.user | x.user == root | y.user == root)")
	for _, a := range []*nfh.NFH{a, testkit.Parse(t, testkit.Print(t, a))} {
		if !testkit.Accepts(t, a, nfh.Hyperword{{"ann"}, {"{user=root}"}}) || testkit.Accepts(t, a, nfh.Hyperword{{"ann"}, {"bob"}}) {
			t.Error("values are not taken from the words")
		}
		if _, err := nfh.Minimize(t.Context(), a); err == nil || !strings.Contains(err.Error(), "must be listed") {
			t.Errorf("minimize gives %v", err)
		}
	}
}

func TestHyperLTL(t *testing.T) {
	read := func(source string) (*nfh.NFH, error) { return syntax.ReadHyperLTL("f", strings.NewReader(source)) }
	for source, same := range map[string]string{
		`forall x.1 & p_x`: "formula x.p",
		`forall x. forall y. G (p_x <=> "q"_y) && ~0`:       "formula G (x.p <-> y.q)",
		"∀x.∀y.\n(p_x => X q_y) W (False || r_x) & 1":       "formula (x.p -> X y.q) W x.r",
		"forall t_1 t_2. F(p_t_1 & !p_t_2) -> True U q_t_2": "formula F (x.p & !y.p) -> F y.q",
	} {
		if !equivalent(t, testkit.Must(read(source))(t), testkit.Parse(t, parts+same)) {
			t.Errorf("%s differs from %s", source, same)
		}
	}
	for source, want := range map[string]string{
		"G p_x": "expected forall or exists", "forall x. G p": "as in p_x", "forall x. p_y": `f:1:13: unknown variable "y"`,
		"forall x. G exists y. p_y": "must come before", "forall x. p_x q_x": "expected an operator",
	} {
		if _, err := read(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", source, err, want)
		}
	}
}

// BenchmarkParse shows that time grows in step with the file.
func BenchmarkParse(b *testing.B) {
	for _, n := range []int{10_000, 100_000, 1_000_000} {
		source := testkit.Print(b, testkit.Parse(b, fmt.Sprintf("alphabet a b\nmatch a{%d}", n)))
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.SetBytes(int64(len(source))); b.Loop(); {
				testkit.Parse(b, source)
			}
		})
	}
}
