// Package engine lets the command line and the tests run either engine.
package engine

import (
	"context"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/traces"
)

// Engine has the functions of the packages nfh and decide that both engines offer.
type Engine interface {
	Complement(ctx context.Context, a *nfh.NFH) (*nfh.NFH, error)
	Union(ctx context.Context, operands ...*nfh.NFH) (*nfh.NFH, error)
	Intersect(ctx context.Context, operands ...*nfh.NFH) (*nfh.NFH, error)
	Minimize(ctx context.Context, a *nfh.NFH) (*nfh.NFH, error)
	Complete(ctx context.Context, a *nfh.NFH) (*nfh.NFH, error)
	Describe(ctx context.Context, a *nfh.NFH) (nfh.Info, error)

	Member(ctx context.Context, a *nfh.NFH, words nfh.Hyperword) (decide.Result, error)
	MemberOfLog(ctx context.Context, a *nfh.NFH, log *traces.Log) (decide.Result, error)
	Check(ctx context.Context, a, model *nfh.NFH) (decide.Result, error)
	Nonempty(ctx context.Context, a *nfh.NFH) (decide.Result, error)
	Universal(ctx context.Context, a *nfh.NFH) (decide.Result, error)
	Implies(ctx context.Context, smaller, bigger *nfh.NFH) (decide.Result, error)
	Equivalent(ctx context.Context, a, b *nfh.NFH) (decide.Result, error)
}

// Symbolic is the engine of the public packages.
type Symbolic struct {
	Options []decide.Option
	// Words has Complement, Union and Intersect take word automata as languages.
	Words bool
}

func (e Symbolic) Complement(ctx context.Context, a *nfh.NFH) (*nfh.NFH, error) {
	if e.Words {
		return nfh.ComplementWords(ctx, a)
	}
	return nfh.Complement(ctx, a)
}

func (e Symbolic) Union(ctx context.Context, operands ...*nfh.NFH) (*nfh.NFH, error) {
	if e.Words {
		return nfh.UnionWords(ctx, operands...)
	}
	return nfh.Union(ctx, operands...)
}

func (e Symbolic) Intersect(ctx context.Context, operands ...*nfh.NFH) (*nfh.NFH, error) {
	if e.Words {
		return nfh.IntersectWords(ctx, operands...)
	}
	return nfh.Intersect(ctx, operands...)
}

func (Symbolic) Minimize(ctx context.Context, a *nfh.NFH) (*nfh.NFH, error) {
	return nfh.Minimize(ctx, a)
}

func (Symbolic) Complete(ctx context.Context, a *nfh.NFH) (*nfh.NFH, error) {
	return nfh.Complete(ctx, a)
}

func (Symbolic) Describe(ctx context.Context, a *nfh.NFH) (nfh.Info, error) {
	return nfh.Describe(ctx, a)
}

func (e Symbolic) Member(ctx context.Context, a *nfh.NFH, words nfh.Hyperword) (decide.Result, error) {
	return decide.Member(ctx, a, words, e.Options...)
}

func (e Symbolic) MemberOfLog(ctx context.Context, a *nfh.NFH, log *traces.Log) (decide.Result, error) {
	return decide.MemberOfLog(ctx, a, log, e.Options...)
}

func (Symbolic) Check(ctx context.Context, a, model *nfh.NFH) (decide.Result, error) {
	return decide.Check(ctx, a, model)
}

func (e Symbolic) Nonempty(ctx context.Context, a *nfh.NFH) (decide.Result, error) {
	return decide.Nonempty(ctx, a, e.Options...)
}

func (e Symbolic) Universal(ctx context.Context, a *nfh.NFH) (decide.Result, error) {
	return decide.Universal(ctx, a, e.Options...)
}

func (e Symbolic) Implies(ctx context.Context, smaller, bigger *nfh.NFH) (decide.Result, error) {
	return decide.Implies(ctx, smaller, bigger, e.Options...)
}

func (e Symbolic) Equivalent(ctx context.Context, a, b *nfh.NFH) (decide.Result, error) {
	return decide.Equivalent(ctx, a, b, e.Options...)
}
