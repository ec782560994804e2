// Package system decides questions about circuits with decision diagrams: whether one
// has a fair run, and whether one has a fair run to which another has no answer.
//
// The first is a fixpoint on sets of states. The second needs the complement of the
// other circuit, by a subset construction whose sets are diagrams. That is explored only
// as far as it takes to find a run, and a game can spare it or guide it.
//
// It is part of the engine and not of the promised API.
package system
