package nfh

import "github.com/symnfh/symnfh/nfh/fault"

// InputError reports bad input. Its fields are:
//
//	Code         string // the kind of fault: CodeSyntax, or another of those constants
//	File         string // empty when the input was not a file
//	Line, Column int    // from 1, in characters; 0 when the fault has no one place
//	Message      string // what is wrong, for people
//	Excerpt      string // empty, or the input around the fault and a caret below it
type InputError = fault.InputError

// The codes of an [InputError].
const (
	CodeSyntax   = "syntax"   // the text does not follow its format
	CodeName     = "name"     // a name is unknown or declared twice
	CodeSize     = "size"     // an input limit is passed
	CodeEncoding = "encoding" // the bytes are not text
	CodeAlphabet = "alphabet" // letters do not fit an alphabet, or alphabets each other
	CodeInvalid  = "invalid"  // well formed, but not what the call needs
)

// LimitError reports that a call stopped before it had an answer. If the context
// ended, errors.Is matches the context's error. Its fields are:
//
//	Resource string // ResourceStates, another of those constants, or a fixed capacity
//	Asked    int64  // how much the call needed when it stopped
//	Limit    int64  // how much it may have
type LimitError = fault.LimitError

// The resources of a [LimitError] that a caller controls.
const (
	ResourceStates       = "states"       // Limits.States
	ResourceMemory       = "memory"       // Limits.Memory; the sizes are in bytes
	ResourceTime         = "time"         // the context's deadline; the sizes are zero
	ResourceCancellation = "cancellation" // the context was cancelled; the sizes are zero
)
