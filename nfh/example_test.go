package nfh_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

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
