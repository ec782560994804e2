package evidence_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/decide/evidence"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
	"github.com/symnfh/symnfh/nfh/traces"
)

func ExampleReport() {
	rule, err := syntax.Parse("field age\nfield step\nforall x y\nformula x.age <= y.age -> G x.step == y.step")
	if err != nil {
		log.Fatal(err)
	}
	events := strings.NewReader("case,age,step\nann,30,apply\nann,30,hire\nbob,58,apply\nbob,58,reject\n")
	set, err := traces.Read("hiring.csv", events, rule, traces.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := decide.Member(context.Background(), rule, set.Words)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(evidence.Report{Result: result, Property: rule, Names: set.Names})
	// Output:
	// no
	// violated by these words, for certain at position 2:
	//         x = ann  y = bob
	//         age: 30  age: 58
	//         step     step
	//      1  apply    apply
	//   >  2  hire     reject
}

func ExampleTable() {
	fmt.Println("two runs:")
	fmt.Print(evidence.Table{
		Entries: []evidence.Entry{
			{Name: "A", Word: nfh.Word{"{line=0}", "{line=1, held}", "{line=2}"}},
			{Name: "B", Word: nfh.Word{"{line=0}", "{line=1}", "{line=1}"}},
		},
		Fields: []string{"line", "held"},
		Events: true,
		Loop:   2,
	})
	// Output:
	// two runs:
	//            A                 B
	//            line       held   line  held
	//         1  0          false  0     false
	//   loop  2  1          true   1     false
	//         3  2          false  1     false
	//         …  back to 2
}
