package rules_test

import (
	"fmt"
	"strings"

	"github.com/symnfh/symnfh/nfh/rules"
)

func ExampleRead() {
	for _, file := range [][2]string{
		{"policy.nfh", "props p\nforall x y\nformula G (x.p <-> y.p)"},
		{"policy", "exists x. F p_x"},
		{"design", "MODULE main VAR p : boolean;"},
	} {
		a, err := rules.Read(file[0], strings.NewReader(file[1]))
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println(a.Prefix())
	}
	// Output:
	// [forall x forall y]
	// [exists x]
	// design is an SMV model and no rule; smv.Read reads it
}
