// Package decide answers questions about hyperautomata, with evidence.
//
// A verdict of Yes or No is proved. Where a question is undecidable and the
// search for a proof finds none, the verdict is Unknown. Bad input gives an
// [*nfh.InputError], and cancellation or a limit an [*nfh.LimitError].
package decide

import (
	"math/big"

	"github.com/symnfh/symnfh/nfh"
)

// Verdict is the answer to a question.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota
	Yes
	No
)

// String returns "yes", "no" or "unknown".
func (v Verdict) String() string {
	switch v {
	case Yes:
		return "yes"
	case No:
		return "no"
	}
	return "unknown"
}

func verdict(holds bool) Verdict {
	if holds {
		return Yes
	}
	return No
}

// Result is a verdict and its evidence. What does not apply is zero.
type Result struct {
	Verdict Verdict
	// Reason says, for people, why the verdict is Unknown, or how one outside
	// the decidable fragments was proved without a witness.
	Reason string
	// Method names, for people, the way in which the answer was found.
	Method string
	// Notes are reasons to doubt that the input means what its author meant.
	Notes []nfh.Note

	// Witness is the hyperword that proves Yes for Nonempty, and No for
	// Universal, Implies and Equivalent.
	Witness nfh.Hyperword
	// WitnessLanguage stands in for a Witness that is given as a word automaton.
	WitnessLanguage *nfh.NFH
	// AcceptedBy is the operand of Equivalent, 1 or 2, that accepts the witness.
	AcceptedBy int
	// Core answers the option Core, in the order of the text.
	Core []Conjunct

	// Assignment explains Member and Check. It binds the leading forall
	// variables on No, and the leading exists variables on Yes.
	Assignment Assignment
	// RejectedAt is, when Member says No to a ∀*∃* prefix, the position from 1
	// at which that became certain for Assignment. It is one past the longest
	// word if only their end settled it.
	RejectedAt int
	// Runs is set by CheckRuns, and under the option Infinite. If they are infinite, LoopStart
	// is the position from 1 to which all the words of Assignment or Witness return when they end.
	Runs      Runs
	LoopStart int
	// SettledAt is, for CheckRuns, the position from 1 at which Assignment settles the
	// verdict, if one does. What holds only for ever, as the premise of G p -> G q
	// does, is taken as given. If the rule has views, it counts the Events of the
	// bindings and not their letters, and Check sets it too.
	SettledAt int
	// Violations and ViolationCount answer the option All.
	Violations     []Assignment
	ViolationCount *big.Int
	// Involved has, with the option All, the places in the input whose words take
	// part in some violation, listed or not, in ascending order.
	Involved []int
}

// Assignment gives words to variables, outermost first.
type Assignment []Binding

// Binding is the word of one variable.
type Binding struct {
	Variable string
	Word     nfh.Word
	// Indexes are, for Member, the places in its input that hold this word.
	Indexes []int
	// Events are, for Member, those of Word that the verdict rests on, in order. They are
	// given if the rule is about events, views, times or the past. For Check and CheckRuns
	// with views they are those that the rule reads, up to SettledAt if that is set.
	Events []Event
	// View is, for Check and CheckRuns, how the rule reads Word if that is through a
	// view, as in x@calls.
	View string
	// States are, for CheckRuns, the values at each position of every variable of
	// the model and of the fields of Word. A boolean is "true" or "false".
	States []map[string]string
}

// Event is a letter of a [Binding].
type Event struct {
	// Name is what the rule calls it, such as e or last(x). It is empty for a position
	// that a temporal operator reads.
	Name string
	// Position counts from 1. Line is that in the log of the first of the binding's
	// Indexes, or 0 if the word came from no log.
	Position, Line int
}

// Option adjusts a question. One that does not apply to it is ignored.
type Option struct{ apply func(*settings) }

type settings struct {
	minimal, infinite, core bool
	maxWords                int // negative if not given
	listed                  int // negative if not given
}

func gather(options []Option) settings {
	s := settings{maxWords: -1, listed: -1}
	for _, option := range options {
		if option.apply != nil {
			option.apply(&s)
		}
	}
	return s
}

// Minimal asks for a witness with the fewest words.
func Minimal() Option { return Option{func(s *settings) { s.minimal = true }} }

// Infinite has Nonempty, Universal, Implies and Equivalent read formulas on infinite words,
// as CheckRuns does. The same prefixes are decided. The words of a Witness have one length,
// and then return to LoopStart. A body that is no formula is an error.
func Infinite() Option { return Option{func(s *settings) { s.infinite = true }} }

// MaxWords sets the largest finite witness that is looked for outside the
// decidable fragments, and has that search run to its end. Without it, the
// search tries up to four words and gives up after a fixed amount of work.
func MaxWords(n int) Option { return Option{func(s *settings) { s.maxWords = max(n, 0) }} }

// All has Member count the assignments of distinct words that violate the
// leading forall variables, and list at most so many of them.
func All(most int) Option { return Option{func(s *settings) { s.listed = max(most, 0) }} }
