package model

import (
	"fmt"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// Fault is an expression that fails in a reachable state, with a path to it.
type Fault struct {
	Cause *text.Error
	Model *Model
	// Path is empty if the fault is in a first state.
	Path []State
	// Shown marks the variables that the states have.
	Shown []bool
}

func (f *Fault) Error() string {
	// A long path is shown by its start and its end, which together fit a screen.
	const (
		head = 3
		tail = 12
	)
	var b strings.Builder
	b.WriteString(f.Cause.Error())
	if len(f.Path) == 0 {
		return b.String() + "\nit happens in an initial state"
	}
	b.WriteString("\nit happens at the end of this path:")
	for i, s := range f.Path {
		if i < head || i >= len(f.Path)-tail {
			fmt.Fprintf(&b, "\n  %d: %s", i+1, f.Model.Describe(s, f.Shown))
		} else if i == head {
			b.WriteString("\n  …")
		}
	}
	return b.String()
}

// Unwrap returns the error that points at the expression.
func (f *Fault) Unwrap() error { return f.Cause }
