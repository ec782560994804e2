package smv_test

import (
	"fmt"
	"log"

	"github.com/symnfh/symnfh/nfh/smv"
)

func ExampleParseFormula() {
	a, err := smv.ParseFormula(`forall A. exists B. G ({low}_A = {low}_B)`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Prefix())
	// Output: [forall A exists B]
}
