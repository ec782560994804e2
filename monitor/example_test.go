package monitor_test

import (
	"context"
	"fmt"
	"log"

	"github.com/symnfh/symnfh/monitor"
	"github.com/symnfh/symnfh/nfh/syntax"
)

// Sessions that have sent the same requests must have had the same replies.
func Example() {
	rule, err := syntax.Parse(`
		field request
		field reply
		forall x y
		formula (x.reply == y.reply) W (x.request != y.request)`)
	if err != nil {
		log.Fatal(err)
	}
	m, err := monitor.New(context.Background(), rule, monitor.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, event := range []struct{ session, letter string }{
		{"ann", "{request=login, reply=ok}"},
		{"bob", "{request=login, reply=ok}"},
		{"bob", "{request=reset, reply=sent}"},
		{"ann", "{request=reset, reply=unknown}"},
	} {
		findings, err := m.Event(event.session, event.letter)
		if err != nil {
			log.Fatal(err)
		}
		for _, f := range findings {
			fmt.Println(f.Result.Verdict, "at position", f.Result.RejectedAt, "of", f.Names)
		}
	}
	// Output: no at position 2 of [bob ann]
}
