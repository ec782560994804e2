// Package symbolic provides word automata over tuple letters that are encoded
// as bits. It knows nothing of quantifiers.
//
// Every automaton here is in normal form: when all the tracks that it reads
// hold padding, each state loops and does nothing else. Trailing padding is
// then harmless, and the form survives complement, product and substitution.
// Illegal words are don't-cares, which only Search and Legal exclude.
//
// The package is part of the engine and not of the promised API: its entry
// points need a meter, which only this module can make.
package symbolic
