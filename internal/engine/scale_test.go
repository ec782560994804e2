package engine_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/explicit"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

// A chain of 70,000 states under a stack of 256 KiB stands for one of millions
// under Go's usual limit. Its square also overflows 32 bits.
func TestLongChainsNeedNoDeepRecursion(t *testing.T) {
	const n = 70_000
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	ctx := t.Context()
	chain := testkit.Parse(t, testkit.Print(t, testkit.Parse(t, fmt.Sprintf("alphabet a b\nmatch a{%d}", n))))
	word := nfh.Hyperword{slices.Repeat(nfh.Word{"a"}, n)}
	partner := testkit.Parse(t, "alphabet a b\nforall x\nexists y\nformula G x == y")
	for _, e := range []engine.Engine{engine.Symbolic{}, explicit.Engine{}} {
		if r := testkit.Must(e.Nonempty(ctx, chain))(t); len(r.Witness) != 1 || !slices.Equal(r.Witness[0], word[0]) {
			t.Errorf("%T: the witness is not the one word", e)
		}
		complement := testkit.Must(e.Complement(ctx, chain))(t)
		if states := testkit.Must(e.Describe(ctx, complement))(t).States; states != n+2 {
			t.Errorf("%T: the complement has %d states", e, states)
		}
		for question, r := range map[string]decide.Result{
			"member":  testkit.Must(e.Member(ctx, chain, word))(t),
			"check":   testkit.Must(e.Check(ctx, partner, chain))(t),
			"implies": testkit.Must(e.Implies(ctx, chain, testkit.Must(e.Complete(ctx, chain))(t)))(t),
		} {
			if r.Verdict != decide.Yes {
				t.Errorf("%T: %s says %v", e, question, r.Verdict)
			}
		}
	}
	if states := testkit.Must(nfh.Describe(ctx, testkit.Must(nfh.Intersect(ctx, chain, chain))(t)))(t).States; states != n+1 {
		t.Errorf("the intersection has %d states", states)
	}
	if err := errors.Join(syntax.WriteHRE(ctx, io.Discard, chain), syntax.WriteDOT(ctx, io.Discard, chain)); err != nil {
		t.Error(err)
	}
}

func TestWordOfAMillionLetters(t *testing.T) {
	long := slices.Repeat(nfh.Word{"a"}, 1_000_000)
	a := testkit.Load(t, testdata+"/paper/a1.nfh")
	testkit.Engines(t, false, func(t *testing.T, e engine.Engine) {
		_, marks := e.(engine.Symbolic)
		if r := testkit.Must(e.Member(t.Context(), a, nfh.Hyperword{long, long[1:]}))(t); r.Verdict != decide.No || marks && r.RejectedAt != len(long) {
			t.Errorf("%v at %d", r.Verdict, r.RejectedAt)
		}
	})
}

func TestAlphabetsTooLargeToListAreRefusedWithoutOverflow(t *testing.T) {
	for _, header := range []string{"alphabet a b c\nforall x1..x32", "alphabet a b\nforall x1..x64", "props p1..p64\nforall x"} {
		a := testkit.Parse(t, header+"\nmatch [true]*")
		_, err := explicit.Engine{}.Minimize(t.Context(), a)
		if reached, ok := errors.AsType[*nfh.LimitError](err); !ok || reached.Resource != "tuple letters" || reached.Asked <= reached.Limit {
			t.Errorf("%s: %v", header, err)
		}
		// One transition is enough for any number of forall variables.
		if r := testkit.Must(decide.Universal(t.Context(), a))(t); r.Verdict != decide.Yes {
			t.Errorf("%s: universal is %v", header, r.Verdict)
		}
	}
}

// impatient ends once it has been asked so many times, so in mid-computation.
type impatient struct {
	context.Context
	left *int
}

func (c impatient) Err() error {
	*c.left--
	if *c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestLimitsGiveTypedErrorsAndLeaveAutomataUsable(t *testing.T) {
	a := testkit.Parse(t, "alphabet a b\nexists x y\nmatch [true]* (a, b) [true]{39}")
	for _, e := range []engine.Engine{engine.Symbolic{}, explicit.Engine{}} {
		polls := 10
		for resource, ctx := range map[string]context.Context{
			"cancellation": impatient{t.Context(), &polls},
			"states":       nfh.WithLimits(t.Context(), nfh.Limits{States: 1000}),
			"memory":       nfh.WithLimits(t.Context(), nfh.Limits{Memory: liveHeap() + 8<<20}),
		} {
			_, err := e.Minimize(ctx, a)
			if reached, ok := errors.AsType[*nfh.LimitError](err); !ok || reached.Resource != resource || errors.Is(err, context.Canceled) != (resource == "cancellation") {
				t.Errorf("%T under a limit on %s: %v", e, resource, err)
			}
			if r := testkit.Must(e.Nonempty(t.Context(), a))(t); !testkit.Accepts(t, a, r.Witness) {
				t.Errorf("%T after a limit on %s: %+v", e, resource, r)
			}
		}
	}
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // rudd's finalizers keep its tables for one more cycle
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestTenThousandConcurrentQueriesKeepNothing(t *testing.T) {
	a, other := testkit.Load(t, testdata+"/paper/a1.nfh"), testkit.Load(t, testdata+"/paper/a3.nfh")
	minimal := testkit.Must(nfh.Minimize(t.Context(), a))(t)
	serve := func(queries int) int64 {
		var running sync.WaitGroup
		for worker := range 4 {
			running.Go(func() {
				for i := range queries / 4 {
					r, err := decide.Member(t.Context(), a, testkit.Words("ab", "a"))
					if i%50 == worker {
						r, err = decide.Implies(t.Context(), minimal, other)
					}
					if err != nil || r.Verdict != decide.Yes {
						t.Errorf("%+v, %v", r, err)
						return
					}
				}
			})
		}
		running.Wait()
		return liveHeap()
	}
	if before, after := serve(100), serve(10_000); after-before > 1<<20 {
		t.Errorf("the heap grew from %d to %d bytes", before, after)
	}
}
