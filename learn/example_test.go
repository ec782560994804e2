package learn_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/learn"
	"github.com/symnfh/symnfh/nfh"
)

func ExampleMemberFunc() {
	sameLength := learn.MemberFunc(func(words nfh.Hyperword) bool {
		return !slices.ContainsFunc(words, func(w nfh.Word) bool { return len(w) != len(words[0]) })
	})
	letters := nfh.Alphabet{Letters: []string{"a", "b"}}
	result, err := learn.Learn(context.Background(), sameLength, nfh.Forall, letters, learn.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(result.NFH.Prefix()), "variables; proved:", result.Proved)
	// Output: 2 variables; proved: false
}

// holdsAB knows the sets that hold the word ab, and checks a hypothesis on its own list.
type holdsAB struct{ examples []nfh.Hyperword }

func (holdsAB) Member(_ context.Context, words nfh.Hyperword) (bool, error) {
	return slices.ContainsFunc(words, func(w nfh.Word) bool { return slices.Equal(w, nfh.Word{"a", "b"}) }), nil
}

func (t holdsAB) Equivalent(ctx context.Context, hypothesis *nfh.NFH) (nfh.Hyperword, error) {
	for _, words := range t.examples {
		want, _ := t.Member(ctx, words)
		if got, err := decide.Member(ctx, hypothesis, words); err != nil || got.Verdict == decide.Yes != want {
			return words, err
		}
	}
	return nil, nil
}

func ExampleTeacher() {
	teacher := holdsAB{[]nfh.Hyperword{{{"a", "b"}, {"b"}}, {{"b", "a", "b"}}, {{"a", "a", "b"}}, {{"a", "b", "a", "b"}}}}
	result, err := learn.Learn(context.Background(), teacher, nfh.Exists, nfh.Alphabet{Letters: []string{"a", "b"}}, learn.Options{})
	if err != nil {
		log.Fatal(err)
	}
	info, err := nfh.Describe(context.Background(), result.NFH)
	fmt.Println(info.States, "states", err)
	// Output: 3 states <nil>
}
