package join

// A search is turned into a union of conjunctive queries, as a database unnests
// subqueries, so that a key inside a disjunction or a quantifier can find its case.

import "slices"

const (
	// mostAlternatives bounds the union, each member of which has indexes of its own.
	mostAlternatives = 32
	// deepestKey is how far inside a condition a key is looked for.
	deepestKey = 6
)

// An alternative is a conjunctive query.
type alternative struct {
	unbound variables
	// seeds bind more variables, each to one solution alone.
	seeds []*search
	// open are the conjuncts that may still be taken apart.
	open, conjuncts []*condition
}

func (a alternative) with(c *condition) alternative {
	a.open = slices.Concat(a.open, c.parts(conjunction))
	return a
}

func (a alternative) keeping(c *condition) alternative {
	a.conjuncts = append(slices.Clip(a.conjuncts), c)
	return a
}

func (q *Query) expand(bound variables, body *condition) (done []alternative) {
	pending := []alternative{alternative{unbound: bound}.with(body)}
	for len(pending) > 0 {
		a := pending[0]
		if len(a.open) == 0 {
			done, pending = append(done, a), pending[1:]
			continue
		}
		q.meter.Work(len(a.open) + len(a.conjuncts))
		next := a.open[0]
		a.open = a.open[1:]
		cases := q.unnest(a, next)
		if len(done)+len(pending)+len(cases) > mostAlternatives {
			cases = []alternative{a.keeping(next)}
		}
		pending = slices.Concat(cases, pending[1:])
	}
	return done
}

// unnest returns alternatives that together mean a and c.
func (q *Query) unnest(a alternative, c *condition) (cases []alternative) {
	switch {
	case c == never:
		return nil
	case !a.isJoinedBy(c) || !q.offersKey(a, c, deepestKey):
	case c.form == restated:
		return []alternative{a.with(c.args[0])}
	case c.form == existence && !c.search.bound.meets(a.variables()):
		a.unbound = a.unbound.with(c.search.bound...)
		return []alternative{a.with(c.search.body)}
	case c.form == disjunction && (c.depth >= searchDepth || !a.hasKey()):
		for _, arg := range c.args {
			cases = append(cases, a.with(arg))
		}
		return cases
	case c.form == negation && c.args[0].form == existence:
		// "Each e that is chosen has a partner in y." Either none is chosen, or y has a
		// partner for whichever one is taken.
		seed, demand := q.seedOf(a, c.args[0].search)
		if seed.bound.meets(a.variables()) {
			break
		}
		seeded := a.keeping(c).with(demand)
		seeded.seeds = append(slices.Clip(a.seeds), seed)
		return []alternative{a.keeping(q.not(q.searchFor(seed.bound, seed.body))), seeded}
	}
	return []alternative{a.keeping(c)}
}

func (a alternative) variables() variables {
	all := a.unbound
	for _, seed := range a.seeds {
		all = all.with(seed.bound...)
	}
	return all
}

// isJoinedBy reports whether c relates a case that is still to be found to another.
func (a alternative) isJoinedBy(c *condition) bool {
	cases := c.free.cases()
	return len(cases) > 1 && cases.meets(a.unbound)
}

func (a alternative) hasKey() bool {
	return slices.ContainsFunc(slices.Concat(a.open, a.conjuncts), func(c *condition) bool { return c.form == equality && a.isJoinedBy(c) })
}

// offersKey reports whether taking c apart would give an index something to look up.
func (q *Query) offersKey(a alternative, c *condition, depth int) bool {
	if depth == 0 || !a.isJoinedBy(c) {
		return false
	}
	switch c.form {
	case equality, comparison, existence:
		return true
	case negation:
		if c.args[0].form != existence {
			return false
		}
		seed, demand := q.seedOf(a, c.args[0].search)
		return seed != nil && q.offersKey(a, demand, depth-1)
	}
	return slices.ContainsFunc(c.args, func(arg *condition) bool { return q.offersKey(a, arg, depth-1) })
}

// seedOf splits a search that must fail into what chooses its events, which reads
// nothing that is unbound, and what it demands of those. The seed is nil if the events
// belong to an unbound case.
func (q *Query) seedOf(a alternative, s *search) (seed *search, demand *condition) {
	if slices.ContainsFunc(s.bound, func(v *variable) bool { return v.owner == nil || a.unbound.has(v.owner) }) {
		return nil, nil
	}
	inner, outer := partition(s.body.parts(conjunction), func(c *condition) bool { return c.free.meets(a.unbound) })
	return &search{bound: s.bound, body: q.and(outer...)}, q.not(q.and(inner...))
}
