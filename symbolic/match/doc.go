// Package match runs an automaton or a formula over given words, on many tuples
// of them at once. It is part of the engine and not of the promised API.
package match
