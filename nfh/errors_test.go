package nfh_test

import (
	"context"
	"errors"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

func TestErrorsHaveTheCodesThatTheConstantsName(t *testing.T) {
	open := testkit.Parse(t, "field f\nmatch .")
	for code, err := range map[string]error{
		nfh.CodeSyntax:   failure(syntax.Parse("alphabet a\nmatch (")),
		nfh.CodeName:     failure(syntax.Parse("alphabet a\nmatch b")),
		nfh.CodeSize:     failure(syntax.Parse("alphabet a\nforall x1..x99999\nmatch eps")),
		nfh.CodeEncoding: failure(syntax.Parse("alphabet a\x00")),
		nfh.CodeAlphabet: failure(nfh.Minimize(t.Context(), open)),
		nfh.CodeInvalid:  failure(decide.Member(t.Context(), open, nil)),
	} {
		if bad, ok := err.(*nfh.InputError); !ok || bad.Code != code {
			t.Errorf("got %#v, want the code %s", err, code)
		}
	}
}

func TestLimitsHaveTheResourcesThatTheConstantsName(t *testing.T) {
	large := testkit.Parse(t, "alphabet a b\nmatch .* a .{30}")
	expired, stop := context.WithTimeout(t.Context(), 0)
	defer stop()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for resource, ctx := range map[string]context.Context{
		nfh.ResourceStates:       nfh.WithLimits(t.Context(), nfh.Limits{States: 100}),
		nfh.ResourceMemory:       nfh.WithLimits(t.Context(), nfh.Limits{Memory: 1}),
		nfh.ResourceTime:         expired,
		nfh.ResourceCancellation: cancelled,
	} {
		_, err := nfh.Minimize(ctx, large)
		if reached, ok := err.(*nfh.LimitError); !ok || reached.Resource != resource || errors.Unwrap(err) != ctx.Err() {
			t.Errorf("got %#v, want the resource %s", err, resource)
		}
	}
}
