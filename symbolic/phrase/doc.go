// Package phrase turns BDDs back into guards that people can read. It is part
// of the engine and not of the promised API.
package phrase
