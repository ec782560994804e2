package decide_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

func TestNamesThatNothingVouchesFor(t *testing.T) {
	ctx := t.Context()
	read := func(source string) *nfh.NFH {
		if strings.Contains(source, "\n") {
			return testkit.Parse(t, source)
		}
		return testkit.Must(syntax.ReadHyperLTL("f.hltl", strings.NewReader(source)))(t)
	}
	notes := func(r decide.Result, err error) []nfh.Note { return testkit.Must(r, err)(t).Notes }
	made := func(a *nfh.NFH, err error) []nfh.Note { return testkit.Must(a, err)(t).Notes() }
	calls := map[string]func(a, b *nfh.NFH) []nfh.Note{
		"check":     func(a, b *nfh.NFH) []nfh.Note { return notes(decide.Check(ctx, a, b)) },
		"implies":   func(a, b *nfh.NFH) []nfh.Note { return notes(decide.Implies(ctx, a, b)) },
		"implied":   func(a, b *nfh.NFH) []nfh.Note { return notes(decide.Implies(ctx, b, a)) },
		"equiv":     func(a, b *nfh.NFH) []nfh.Note { return notes(decide.Equivalent(ctx, a, b)) },
		"union":     func(a, b *nfh.NFH) []nfh.Note { return made(nfh.Union(ctx, a, b)) },
		"intersect": func(a, b *nfh.NFH) []nfh.Note { return made(nfh.Intersect(ctx, b, a)) },
		"nonempty":  func(a, _ *nfh.NFH) []nfh.Note { return notes(decide.Nonempty(ctx, a)) },
		"universal": func(a, _ *nfh.NFH) []nfh.Note { return notes(decide.Universal(ctx, a)) },
	}
	const (
		pairs = "check implies implied equiv union intersect"
		alone = "nonempty universal"
		never = "props goal\nmatch [!goal]*"
	)
	for _, c := range []struct{ calls, a, b, want string }{
		{pairs, "exists x. Fgoal_x", "forall x. G !goal_x", "for an operator, write F goal"},
		{pairs, "exists x. F gaol_x", "forall x. G !goal_x", "never names gaol"},
		{pairs, "exists x. F goal_x", "forall x. G !goal_x", ""},
		{pairs, "exists x. F goal_x", never, ""},
		{pairs, "exists x. Fgoal_x", "props Fgoal goal\nmatch .*", ""},
		{pairs, "exists x. F Grant_x", "forall x. G !Grant_x", ""},
		{pairs + " " + alone, "forall x. a_x -> b_x -> a_x", "props a b\nmatch .*", "to the left"},
		{"check", "exists x. Fgoal_x", never, "the model never names Fgoal"},
		{"check", "props goal gaol\nexists x\nformula F x.gaol", never, `did you mean "goal"`},
		{"check", "props goal unread\nexists x\nformula F x.goal", never, ""},
		{"check", "field act\nforall x\nformula G x.act != shipp", "field act pay ship\nmatch .*", "no model names shipp as a value of act"},
		{"check", "field act\nforall x\nformula G x.act != ship", "field act pay ship\nmatch pay*", ""},
		{alone, "exists x. Fgoal_x", never, "Fgoal is read as one proposition"},
		{alone, `exists x. "Fgoal"_x`, never, ""},
		{alone, "forall x. G (a_x -> GFb_x)", never, "write GF b"},
		{alone, "forall x. G (Fack_x | ack_x)", never, "write F ack"},
		{alone, "forall x. G (Fail_x -> F Grant_x & GET_x & F1_x & X_x)", never, ""},
	} {
		for call := range strings.FieldsSeq(c.calls) {
			got := slices.DeleteFunc(calls[call](read(c.a), read(c.b)), func(n nfh.Note) bool { return n.Code == "empty-word" })
			if c.want == "" && len(got) > 0 || !strings.Contains(fmt.Sprint(got), c.want) {
				t.Errorf("%s of %q and %q: notes %v, want %q", call, c.a, c.b, got, c.want)
			}
		}
	}

	models := []*nfh.NFH{read(never), read("props other\nmatch .*")}
	if got := notes(decide.CheckEach(ctx, read("exists x y. goal_x & other_y"), models)); got != nil {
		t.Errorf("each model has what its variable reads, and yet: %v", got)
	}
	if got := notes(decide.CheckEach(ctx, read("exists x y. goal_y"), models)); !strings.Contains(fmt.Sprint(got), "model of y never names goal") {
		t.Errorf("got %v", got)
	}
}
