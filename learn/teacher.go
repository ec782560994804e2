package learn

import (
	"context"
	"errors"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// Teacher knows a hyperlanguage. An error from it ends learning.
type Teacher interface {
	// Member reports whether words belong. It is never asked about a set twice.
	Member(ctx context.Context, words nfh.Hyperword) (bool, error)
	// Equivalent returns nil if hypothesis is right, and otherwise a hyperword
	// of any size on which it is wrong. A teacher that cannot tell returns
	// [errors.ErrUnsupported], and hypotheses are tested instead.
	Equivalent(ctx context.Context, hypothesis *nfh.NFH) (counterexample nfh.Hyperword, err error)
}

// MemberFunc is a Teacher that answers only membership.
type MemberFunc func(words nfh.Hyperword) bool

// Member calls f.
func (f MemberFunc) Member(_ context.Context, words nfh.Hyperword) (bool, error) {
	if f == nil {
		return false, text.Errorf(text.Invalid, "the MemberFunc is nil")
	}
	return f(words), nil
}

// Equivalent returns [errors.ErrUnsupported].
func (MemberFunc) Equivalent(context.Context, *nfh.NFH) (nfh.Hyperword, error) {
	return nil, errors.ErrUnsupported
}

// Target returns the Teacher that knows the hyperlanguage of an NFH∀ or NFH∃.
func Target(a *nfh.NFH) Teacher { return target{a} }

type target struct{ a *nfh.NFH }

func (t target) Member(ctx context.Context, words nfh.Hyperword) (bool, error) {
	result, err := decide.Member(ctx, t.a, words)
	return result.Verdict == decide.Yes, err
}

func (t target) Equivalent(ctx context.Context, hypothesis *nfh.NFH) (nfh.Hyperword, error) {
	result, err := decide.Equivalent(ctx, t.a, hypothesis)
	if err == nil && result.Verdict != decide.Yes && result.Witness == nil {
		err = text.Errorf(text.Invalid, "the target must be all forall or all exists")
	}
	return result.Witness, err
}
