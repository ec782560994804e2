package recorded

import (
	"context"
	"fmt"
	"log"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/decide/evidence"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

type event struct{ request, reply string }

type session struct {
	name   string
	events []event
}

func record(helpful bool) (sessions []session) {
	for _, visitor := range []string{"customer", "stranger"} {
		login := Login{HasAccount: visitor == "customer", Helpful: helpful}
		s := session{name: visitor}
		for _, request := range []string{"GET /login", "POST /login", "POST /reset"} {
			s.events = append(s.events, event{request: request, reply: login.Reply(request)})
		}
		sessions = append(sessions, s)
	}
	return sessions
}

const sameReplies = `
	field request
	field reply
	forall x y
	formula (x.reply == y.reply) W (x.request != y.request)`

func check(ctx context.Context, sessions []session) (evidence.Report, error) {
	rule, err := syntax.Parse(sameReplies)
	if err != nil {
		return evidence.Report{}, err
	}
	report := evidence.Report{Property: rule}
	var words nfh.Hyperword
	for _, s := range sessions {
		var word nfh.Word
		for _, e := range s.events {
			word = append(word, nfh.Letter(map[string]string{"request": e.request, "reply": e.reply}))
		}
		words = append(words, word)
		report.Names = append(report.Names, s.name)
	}
	report.Result, err = decide.Member(ctx, rule, words)
	return report, err
}

func TestLoginHidesWhichAccountsExist(t *testing.T) {
	report, err := check(t.Context(), record(false))
	if err != nil {
		t.Fatal(err)
	}
	if report.Result.Verdict != decide.Yes || report.Result.Notes != nil {
		t.Error(report)
	}
}

// This is what the test above prints once the service is made helpful.
func Example() {
	report, err := check(context.Background(), record(true))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(report)
	// Output:
	// no
	// violated by these words, for certain at position 3:
	//         x = customer             y = stranger
	//         request       reply      request       reply
	//      1  GET /login    form       GET /login    form
	//      2  POST /login   try again  POST /login   try again
	//   >  3  POST /reset   mail sent  POST /reset   no such user
}
