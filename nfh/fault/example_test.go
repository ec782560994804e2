package fault_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

func ExampleInputError() {
	_, err := syntax.Read("rule.nfh", strings.NewReader("props ack\nforall x\nformula G x.akc"))
	if bad, ok := errors.AsType[*nfh.InputError](err); ok && bad.Code == nfh.CodeName {
		fmt.Println(bad.File, bad.Line, bad.Column, bad.Message)
	}
	// Output: rule.nfh 3 13 unknown field or proposition "akc"; did you mean "ack"?
}

func ExampleLimitError() {
	a, err := syntax.Parse("alphabet a b\nmatch .* a")
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	_, err = nfh.Minimize(ctx, a)
	if reached, ok := errors.AsType[*nfh.LimitError](err); ok {
		fmt.Println(reached.Resource == nfh.ResourceCancellation, errors.Is(err, context.Canceled))
	}
	// Output: true true
}
