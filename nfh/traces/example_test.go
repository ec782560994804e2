package traces_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/symnfh/symnfh/nfh/syntax"
	"github.com/symnfh/symnfh/nfh/traces"
)

func ExampleRead() {
	rule, err := syntax.Parse("field act\nforall x y\nformula x.act == y.act")
	if err != nil {
		log.Fatal(err)
	}
	events := strings.NewReader("order,step,act\nA,2,ship\nB,1,pay\nA,1,pay\n")
	set, err := traces.Read("orders.csv", events, rule, traces.Options{Case: "order", Order: "step"})
	fmt.Println(set.Names, set.Words, err)
	// Output: [A B] [[{act=pay} {act=ship}] [{act=pay}]] <nil>
}
