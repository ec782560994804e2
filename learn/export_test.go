package learn

// WithoutSavings counts every cell of the table as a query, and adds every
// suffix of a counterexample.
var WithoutSavings = Options{wasteful: true}
