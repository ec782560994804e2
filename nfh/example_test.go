package nfh_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

func ExampleBuilder() {
	b := nfh.Builder{Alphabet: nfh.Alphabet{Letters: []string{"a", "b"}}}
	x, y := b.Forall("x"), b.Exists("y")
	b.Initial("same")
	b.Accepting("differed")
	b.Transition("same", "same", x.Same(y))
	b.Transition("same", "differed", nfh.And(x.Is("a"), y.Is("b")))
	a, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(syntax.Write(context.Background(), os.Stdout, a))
	// Output:
	// nfh 1
	// alphabet a b
	// forall x
	// exists y
	// initial same
	// accepting differed
	// same -> same : x == y
	// same -> differed : (a, b)
	// <nil>
}

func ExampleCanonical() {
	a, err := syntax.Parse("alphabet a b\nforall x y z\nformula G (x == a -> y != b) & G z != #")
	if err == nil {
		a, err = nfh.Canonical(context.Background(), a)
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(a.Prefix()), "variables are enough")
	// Output: 2 variables are enough
}

func ExampleWithLimits() {
	a, err := syntax.Parse("alphabet a b\nmatch .* a .{30}")
	if err != nil {
		log.Fatal(err)
	}
	ctx := nfh.WithLimits(context.Background(), nfh.Limits{States: 1000})
	_, err = nfh.Minimize(ctx, a)
	if reached, ok := errors.AsType[*nfh.LimitError](err); ok {
		fmt.Println("gave up on", reached.Resource)
	}
	// Output: gave up on states
}

func ExampleUnderlying() {
	ctx := context.Background()
	a, err := syntax.Parse("alphabet a b\nforall x y\nformula x == y W x == #")
	if err == nil {
		a, err = nfh.Minimize(ctx, a)
	}
	if err != nil {
		log.Fatal(err)
	}
	u, err := nfh.Underlying(ctx, a)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Prefix(), u.Initial, u.Accepting)
	for t := range u.Transitions() {
		taken, err := t.Guard.Holds(nfh.Padding, "b")
		fmt.Println(t.Source, t.Target, t.Guard, taken, err)
	}
	// Output:
	// [forall x forall y] [q0] [q0 q1]
	// q0 q0 x == y false <nil>
	// q0 q1 x == # true <nil>
	// q1 q1 true true <nil>
}

func ExampleLetter() {
	letter := nfh.Letter(map[string]string{"request": "GET /reset", "reply": "ok "})
	parts, err := nfh.Parts(letter)
	fmt.Printf("%s %q %v\n", letter, parts["reply"], err)
	// Output: {reply="ok ", request="GET /reset"} "ok " <nil>
}

func ExampleTrack_Number() {
	b := nfh.Builder{Alphabet: nfh.Alphabet{Fields: []nfh.Field{{Name: "ms"}}}}
	x, y := b.Forall("x"), b.Forall("y")
	nearlyAsFast := x.Number("ms").AtMost(y.Number("ms").Plus("5"))
	fmt.Println(nearlyAsFast)
	// Output: x.ms <= y.ms + 5
}

func ExampleBuilder_Word() {
	b := nfh.Builder{Alphabet: nfh.Alphabet{Letters: []string{"open", "close"}}}
	word := b.Word()
	b.Initial("shut")
	b.Accepting("shut")
	b.Transition("shut", "ajar", word.Is("open"))
	b.Transition("ajar", "shut", word.Is("close"))
	door, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	short, err := syntax.Parse("alphabet open close\nmatch .{0,3}")
	if err != nil {
		log.Fatal(err)
	}
	model, err := nfh.IntersectWords(context.Background(), door, short)
	fmt.Println(model, err)
	// Output:
	// nfh 1
	// alphabet open close
	// initial q0
	// accepting q0 q2
	// q0 -> q1 : open
	// q1 -> q2 : close <nil>
}

// No loan is approved before its offer is accepted.
func ExampleBuilder_Formula() {
	b := nfh.Builder{Alphabet: nfh.Alphabet{Fields: []nfh.Field{{Name: "act"}}}}
	x := b.Forall("x")
	b.Formula(nfh.Always(nfh.Implies(x.Has("act", "approve"), nfh.Once(x.Has("act", "accept")))))
	rule, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rule)
	// Output:
	// nfh 1
	// field act
	// forall x
	// formula G (x.act != approve | O (x.act == accept))
}

// Each request gets a reply within an hour.
func ExampleTrack_All() {
	b := nfh.Builder{Alphabet: nfh.Alphabet{Fields: []nfh.Field{{Name: "act"}, {Name: "time"}}}}
	x := b.Forall("x")
	b.Formula(x.All(func(e nfh.Track) nfh.Guard {
		deadline := e.Number("time").Add(nfh.Duration(time.Hour))
		return nfh.Implies(e.Has("act", "request"), x.Any(func(f nfh.Track) nfh.Guard {
			return nfh.And(e.Before(f), f.Has("act", "reply"), f.Number("time").AtMost(deadline))
		}))
	}))
	rule, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	slow := nfh.Word{`{act=request, time="10:00"}`, `{act=reply, time="11:01"}`}
	result, err := decide.Member(context.Background(), rule, nfh.Hyperword{slow})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, result.Assignment[0].Events[0].Position)
	// Output: no 1
}

// Each case shares its steps, repeats aside, with at least 19 others.
func ExampleBuilder_View() {
	b := nfh.Builder{Alphabet: nfh.Alphabet{Fields: []nfh.Field{{Name: "act"}}}}
	x, y := b.Forall("x"), b.ExistsAtLeast(20, "y")
	steps := b.View("steps", nil, "act")
	b.Formula(nfh.Always(x.View(steps).Same(y.View(steps), "act")))
	rule, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rule)
	// Output:
	// nfh 1
	// field act
	// view steps = changes act
	// forall x
	// exists>=20 y
	// formula G (x@steps.act == y@steps.act)
}
