package smv_test

import (
	"context"
	"fmt"
	"log"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/nfh/smv"
)

func Example() {
	model, err := smv.Parse(`MODULE main
		VAR secret: boolean; shown: boolean;
		ASSIGN next(secret) := secret; init(shown) := FALSE; next(shown) := secret;`)
	if err != nil {
		log.Fatal(err)
	}
	property, err := smv.ParseFormula(`forall A. forall B. G ("shown"_A <-> "shown"_B)`)
	if err != nil {
		log.Fatal(err)
	}
	result, err := decide.CheckRuns(context.Background(), property, model)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, "and the runs repeat from position", result.LoopStart)
	for _, run := range result.Assignment {
		fmt.Println(run.Variable, run.Word, "with the secret", run.States[0]["secret"])
	}
	// Output:
	// no and the runs repeat from position 2
	// A [{shown=false} {shown=false}] with the secret false
	// B [{shown=false} {shown=true}] with the secret true
}
