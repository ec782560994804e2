package mata_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/symnfh/symnfh/nfh/mata"
)

func ExampleRead() {
	a, err := mata.Read("ab.mata", strings.NewReader("@NFA-explicit\n%Initial p\n%Final q\np a p\np b q\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a)
	// Output:
	// nfh 1
	// alphabet a b
	// initial p
	// accepting q
	// p -> p : a
	// p -> q : b
}
