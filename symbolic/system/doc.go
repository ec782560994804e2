// Package system checks hyperproperties of transition systems whose states are
// bits, on their fair infinite runs.
//
// Runs for the variables of one block of quantifiers are a fair path of a
// product: of their models, and of an automaton for what follows the block. A
// change of quantifier complements that product, by a subset construction whose
// sets are decision diagrams. The last complement is explored only as far as it
// takes to find a path, and a game can spare it or guide it.
//
// It is part of the engine and not of the promised API.
package system
