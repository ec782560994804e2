package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
)

// The constructions as they are for large operands.

func neverSmall(*limit.Meter, []*rule.Rule, func() int) bool { return false }

func StructuredComplement(ctx context.Context, a *NFH) (*NFH, error) {
	return negate(ctx, a, neverSmall)
}

func StructuredUnion(ctx context.Context, operands ...*NFH) (*NFH, error) {
	return combine(ctx, operands, union, neverSmall)
}

func StructuredIntersect(ctx context.Context, operands ...*NFH) (*NFH, error) {
	return combine(ctx, operands, intersection, neverSmall)
}
