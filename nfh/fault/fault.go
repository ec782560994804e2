// Package fault defines the two errors that every package of this module returns.
// The package nfh has them under the same names, so a program need not import it.
package fault

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/symnfh/symnfh/internal/text/show"
)

// InputError reports bad input.
type InputError struct {
	// Code is the kind of fault: nfh.CodeSyntax, or another of those constants.
	Code string
	// File is empty when the input was not a file.
	File string
	// Line and Column count from 1, in characters. They are 0 when the fault has
	// no one place.
	Line, Column int
	// Message says what is wrong, for people. It may change between releases.
	Message string
	// Excerpt is empty, or two lines: the input around the fault, and a caret.
	Excerpt string
}

// Error returns the place and the message, with the excerpt below them.
func (e *InputError) Error() string {
	place := ""
	if e.File != "" {
		place = e.File + ":"
	}
	if e.Line > 0 {
		place += fmt.Sprintf("%d:%d:", e.Line, e.Column)
	}
	message := strings.TrimPrefix(show.Printable(place+" "+e.Message), " ")
	if e.Excerpt == "" {
		return message
	}
	return message + "\n" + e.Excerpt
}

// LimitError reports that a call stopped before it had an answer.
type LimitError struct {
	// Resource is what ran out: nfh.ResourceStates or another of those constants,
	// or the name of a fixed capacity such as "tuple letters".
	Resource string
	// Asked is how much the call needed when it stopped, and Limit how much it
	// may have. Both are in bytes for memory, and zero for time and cancellation.
	Asked, Limit int64
}

// Error names the resource and the sizes.
func (e *LimitError) Error() string {
	switch {
	case e.Resource == "time":
		return "time limit reached"
	case e.Resource == "cancellation":
		return "cancelled"
	case e.Resource == "memory":
		return fmt.Sprintf("memory limit reached: %s needed, the limit is %s", show.Bytes(e.Asked), show.Bytes(e.Limit))
	case e.Asked == math.MaxInt64:
		return fmt.Sprintf("limit on %s reached: over %d needed, the limit is %d", e.Resource, e.Asked, e.Limit)
	}
	return fmt.Sprintf("limit on %s reached: %d needed, the limit is %d", e.Resource, e.Asked, e.Limit)
}

// Unwrap returns the context's error, if that is what stopped the call.
func (e *LimitError) Unwrap() error {
	switch e.Resource {
	case "time":
		return context.DeadlineExceeded
	case "cancellation":
		return context.Canceled
	}
	return nil
}
