package decide

// Named partners: a refutation that gives a track to the partners of a few words,
// then to their partners, and so on. It always applies. Each level can square the
// number of tracks, or worse.

func byNamedPartners(levels int) func(*prover) (finding, bool) {
	return func(v *prover) (finding, bool) { return v.refute(v.skolemize(levels)) }
}
