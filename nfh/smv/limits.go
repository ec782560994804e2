package smv

// The limits on a model, beside rule.MaxNesting, rule.MaxNodes and model.MaxWidth. Each is
// refused before the work that it would cause.
const (
	// maxDepth bounds the recursion over an expression with its defines put in.
	// A level takes under a kilobyte of stack.
	maxDepth = 100_000
	// maxVariables is far more than a decision diagram can relate to their next values.
	maxVariables = 1 << 16
	// maxWordBits is to words what maxVariables is to other types: 16 bits for each.
	maxWordBits = 1 << 20
	// maxNames bounds what nested arrays and modules expand to.
	maxNames = 1 << 19
	// maxNameLength keeps the names of deeply nested modules from filling memory.
	maxNameLength = 1000
	// maxExpressions keeps the distinct subexpressions under half a gigabyte.
	maxExpressions = 1 << 20
)
