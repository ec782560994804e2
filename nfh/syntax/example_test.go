package syntax_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/symnfh/symnfh/nfh/syntax"
)

func ExampleWrite() {
	a, err := syntax.Parse("props req ack\nforall x\nformula !x.ack U x.req")
	if err == nil {
		err = syntax.Write(context.Background(), os.Stdout, a)
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// nfh 1
	// props req ack
	// forall x
	// initial q0
	// accepting q1
	// q0 -> q1 : x.req
	// q0 -> q0 : !x.ack & !x.req
	// q1 -> q1 : true
}

func ExampleReadHyperLTL() {
	a, err := syntax.ReadHyperLTL("f.hltl", strings.NewReader("forall x. exists y. a_x & b_y U c_y"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a)
	for _, note := range a.Notes() {
		fmt.Println(note.Code)
	}
	// Output:
	// nfh 1
	// props a b c
	// forall x
	// exists y
	// formula x.a & y.b U y.c
	// grouping
}
