package decide

import (
	"context"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/decide/internal/check"
	"github.com/symnfh/symnfh/decide/internal/member"
	"github.com/symnfh/symnfh/decide/internal/satisfy"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/text"
)

// MethodNames are the names that [WithMethod] takes, by question.
type MethodNames struct {
	// Nonempty also serves Universal, Implies and Equivalent.
	Nonempty, Member, Check, CheckRuns []string
}

// Methods returns the names of the methods. Releases may add and remove some.
func Methods() MethodNames {
	return MethodNames{Nonempty: satisfy.Methods(), Member: member.Methods(), Check: check.Methods(), CheckRuns: check.RunMethods()}
}

type methodKey struct{}

// WithMethod returns a context under which each question runs one method alone, such as
// "short-words". The verdict is Unknown where that does not apply or gives up. A name
// that no question has makes each of them fail with an [*nfh.InputError], and the empty
// name brings back all the methods.
func WithMethod(ctx context.Context, name string) context.Context {
	return context.WithValue(ctx, methodKey{}, name)
}

// onlyMethod returns the name that WithMethod gave, if any.
func onlyMethod(m *limit.Meter) string {
	name, _ := m.Context().Value(methodKey{}).(string)
	if name == "" {
		return ""
	}
	names := Methods()
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(names.Nonempty, names.Member, names.Check, names.CheckRuns))))
	if !slices.Contains(all, name) {
		m.Fail(text.Errorf(text.Invalid, "there is no method %s; the methods are %s", text.Quote(name), strings.Join(all, ", ")))
	}
	return name
}

func noAnswerBy(method string) string {
	return "the method " + method + " does not apply to this question, or gave up"
}
