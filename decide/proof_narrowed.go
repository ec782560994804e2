package decide

// Quantifiers inwards: the same problem over fewer variables, which may even be
// decidable. It costs a pass over the bodies, and then the narrower problem.

const inwardsMethod = "quantifiers inwards"

func byNarrowing(v *prover) (f finding, ok bool) {
	narrow := v.problem
	v.meter.Try(attemptBudget, func() { narrow = v.narrowed() })
	switch {
	case narrow == v.problem:
		return finding{}, false
	case narrow.isDecidable():
		// The caller was promised an end, which only a budget can give.
		v.meter.Try(attemptBudget, func() { f = narrow.find() })
	default:
		f = narrow.find()
	}
	f.method = inwardsMethod + ", then " + f.method
	return f, f.conclusive()
}
