package decide_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/nfh/rules"
	"github.com/symnfh/symnfh/nfh/smv"
	"github.com/symnfh/symnfh/nfh/syntax"
	"github.com/symnfh/symnfh/nfh/traces"
)

func ExampleNonempty() {
	a, err := syntax.Parse("alphabet a b\nexists x y\nmatch (a, b) (b, #)")
	if err != nil {
		log.Fatal(err)
	}
	result, err := decide.Nonempty(context.Background(), a)
	fmt.Println(result.Verdict, result.Witness, err)
	// Output: yes [[a b] [b]] <nil>
}

func ExampleCore() {
	rule, err := syntax.Parse("props req ack\nforall x\nformula G F x.req & G (x.req -> F x.ack) & F x.ack & F G !x.ack")
	if err != nil {
		log.Fatal(err)
	}
	result, err := decide.Nonempty(context.Background(), rule, decide.Infinite(), decide.Core())
	fmt.Println(result.Verdict, err)
	for _, conjunct := range result.Core {
		fmt.Println(conjunct.Number, conjunct.Text)
	}
	// Output:
	// no <nil>
	// 1 G F x.req
	// 2 G (x.req -> F x.ack)
	// 4 F G !x.ack
}

func ExampleMember() {
	a, err := syntax.Parse("field ask\nfield say\nforall x y\nformula (x.say == y.say) W (x.ask != y.ask)")
	if err != nil {
		log.Fatal(err)
	}
	events := strings.NewReader("case,ask,say\nann,ping,pong\nbob,ping,busy\n")
	set, err := traces.Read("events.csv", events, a, traces.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := decide.Member(context.Background(), a, set.Words)
	fmt.Println(result.Verdict, err)
	for _, binding := range result.Assignment {
		fmt.Println(binding.Variable, set.Names[binding.Indexes[0]], binding.Word)
	}
	// Output:
	// no <nil>
	// x ann [{ask=ping, say=pong}]
	// y bob [{ask=ping, say=busy}]
}

func ExampleCheck() {
	alwaysLonger, err := syntax.Parse("alphabet a\nforall x\nexists y\nformula F (x == # & y != #)")
	if err != nil {
		log.Fatal(err)
	}
	for _, language := range []string{"a*", "a{0,3}"} {
		model, err := syntax.Parse("alphabet a\nmatch " + language)
		if err != nil {
			log.Fatal(err)
		}
		result, err := decide.Check(context.Background(), alwaysLonger, model)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %v\n", language, result)
	}
	// Output:
	// a*: yes
	// a{0,3}: no
	// x = a a a
}

func ExampleCheckRuns() {
	never, err := rules.Read("never.hltl", strings.NewReader("forall x. G !lit_x"))
	if err != nil {
		log.Fatal(err)
	}
	blink, err := smv.Read("blink.smv", strings.NewReader("MODULE main VAR lit : boolean; ASSIGN init(lit) := FALSE; next(lit) := TRUE;"))
	if err != nil {
		log.Fatal(err)
	}
	result, err := decide.CheckRuns(context.Background(), never, blink)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result)
	// Output:
	// no
	// x = {lit=false} {lit=true}
	// after their last letter, the words repeat from position 2
}

func ExampleWithMethod() {
	a, err := syntax.Parse("alphabet a b\nexists x y\nformula F x != y")
	if err != nil {
		log.Fatal(err)
	}
	for _, method := range []string{"short-words", "boolean-skeleton"} {
		result, err := decide.Nonempty(decide.WithMethod(context.Background(), method), a)
		fmt.Println(result.Verdict, err)
	}
	// Output:
	// yes <nil>
	// unknown <nil>
}
