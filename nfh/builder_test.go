package nfh_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/learn"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
	"github.com/symnfh/symnfh/nfh/traces"
)

func TestBuilderMeansWhatTheFormatDoes(t *testing.T) {
	b := nfh.Builder{Alphabet: nfh.Alphabet{Fields: []nfh.Field{{Name: "user", Values: []string{"root", "guest"}}}, Props: []string{"ack"}}}
	x, y := b.Forall("x"), b.Forall("y")
	b.Initial("s")
	b.Accepting("t")
	b.Transition("s", "t", nfh.Or(x.Ended(), nfh.And(x.Same(y, "user"), nfh.Not(x.Holds("ack")), y.Has("user", "root"))))
	b.Transition("t", "t", x.Same(y))
	built := testkit.Must(b.Build())(t)
	b.Transition("s", "t", nfh.Guard{})
	parsed := testkit.Parse(t, "props ack\nfield user guest root\nforall x y\nmatch [x == # | x.user == y.user & !x.ack & y.user == root] [x == y]*")
	if r := testkit.Must(decide.Equivalent(t.Context(), built, parsed))(t); r.Verdict != decide.Yes {
		t.Errorf("they differ on %v", r.Witness)
	}
}

func TestBadCallsGiveInputErrors(t *testing.T) {
	build := func(letters nfh.Alphabet, guard func(*nfh.Builder) nfh.Guard) error {
		b := nfh.Builder{Alphabet: letters}
		b.Transition("s", "s", guard(&b))
		_, err := b.Build()
		return err
	}
	ctx, ab := t.Context(), nfh.Alphabet{Letters: []string{"a", "b"}}
	open := nfh.Alphabet{Fields: []nfh.Field{{Name: "f"}}, Props: []string{"p"}}
	ended := func(b *nfh.Builder) nfh.Guard { return b.Forall("x").Ended() }
	a, alternating := testkit.Parse(t, "alphabet a b\nmatch a"), testkit.Parse(t, "alphabet a c\nforall x\nexists y\nmatch eps")
	for want, err := range map[string]error{
		"the alphabet is empty":          build(nfh.Alphabet{}, ended),
		`"p" is declared twice`:          build(nfh.Alphabet{Props: []string{"p", "p"}}, ended),
		"needs a variable":               build(ab, func(*nfh.Builder) nfh.Guard { return nfh.Guard{} }),
		`unknown letter "c"`:             build(ab, func(b *nfh.Builder) nfh.Guard { return b.Forall("x").Is("c") }),
		"unknown field or proposition":   build(ab, func(b *nfh.Builder) nfh.Guard { return b.Forall("x").Holds("p") }),
		"this Builder did not return":    build(ab, func(b *nfh.Builder) nfh.Guard { return b.Forall("x").Same(nfh.Track{}) }),
		"Holds is for propositions":      build(open, func(b *nfh.Builder) nfh.Guard { return b.Forall("x").Holds("f") }),
		`"ten" is no number`:             build(open, func(b *nfh.Builder) nfh.Guard { return nfh.Not(b.Word().Number("f").Less(nfh.Constant("ten"))) }),
		"cannot be compared as a number": build(open, func(b *nfh.Builder) nfh.Guard { return b.Word().Number("p").Less(nfh.Term{}) }),
		`its value "a" is none`:          build(ab, func(b *nfh.Builder) nfh.Guard { return b.Word().Number("letter").Less(nfh.Term{}) }),
		"either Word, or Forall":         build(ab, func(b *nfh.Builder) nfh.Guard { return b.Word().Same(b.Forall("y")) }),
		"operand 2 must be a word":       failure(nfh.UnionWords(ctx, a, alternating)),
		"operand 1 must be a word":       failure(nfh.ComplementWords(ctx, alternating)),
		"nil or was never built":         failure(nfh.Complement(ctx, nil)),
		"never built":                    syntax.Write(ctx, io.Discard, new(nfh.NFH)),
		"is nil":                         failure(traces.Read("f", strings.NewReader("a"), nil, traces.Options{})),
		"nothing to read":                failure(syntax.Read("f", nil)),
		"no operands":                    failure(nfh.Union(ctx)),
		"no teacher":                     failure(learn.Learn(ctx, nil, nfh.Forall, ab, learn.Options{})),
		"the empty set is no hyperword":  failure(decide.Member(ctx, a, nil)),
		`letter 2: unknown letter "z"`:   failure(decide.Member(ctx, a, testkit.Words("az"))),
		"has the letters b, which the":   failure(nfh.Intersect(ctx, a, alternating)),
		"all forall or all exists":       failure(nfh.Canonical(ctx, alternating)),
		"must be a word automaton":       failure(decide.Check(ctx, a, alternating)),
	} {
		if _, ok := errors.AsType[*nfh.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func failure[T any](_ T, err error) error { return err }
