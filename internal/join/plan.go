package join

// A conjunctive query runs as an index nested-loop join: a step for each variable,
// which looks its values up by those that are bound already. The order is greedy.

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// A plan finds the solutions of one alternative.
type plan struct {
	query *Query
	// applies has the conjuncts that read no variable of the plan.
	applies *condition
	seeds   []*search
	// choice is set if the last seed can be any of several events.
	choice *seedChoice
	steps  []*step
	// wanted is the number of steps whose values are reported. The others only have to have one.
	wanted int

	// report takes the rows of the last wanted step, and found a whole solution.
	report func(last *step, rows []int32) (more bool)
	found  func()
	// run returns false if it was stopped.
	run func() bool
}

// plan orders the steps of each alternative. The caller wants the values of some variables.
func (q *Query) plan(bound variables, body *condition, wanted variables) []*plan {
	plans := []*plan{}
	alternatives := q.expand(bound, body)
	for _, a := range alternatives {
		inside, outside := partition(a.conjuncts, func(c *condition) bool { return c.free.meets(a.variables()) })
		p := &plan{query: q, applies: q.and(outside...), seeds: a.seeds}
		for unbound := a.unbound; len(unbound) > 0; {
			v := slices.MaxFunc(unbound, func(v, w *variable) int { return cmp.Compare(q.merit(v, unbound, inside), q.merit(w, unbound, inside)) })
			bindsOwner := unbound.has(v.owner)
			if unbound.meets(wanted) {
				p.wanted++
			}
			unbound = unbound.without(setOf(v, v.itsCase()))
			var ready []*condition
			ready, inside = partition(inside, func(c *condition) bool { return !c.free.meets(unbound) })
			if seed := a.freeSeed(alternatives); seed != nil && p.steps == nil && (bindsOwner || v.owner == nil) {
				p.choice = q.newSeedChoice(seed, v.itsCase())
				ready = append(ready, p.choice.isCandidate)
			}
			s := q.newStep(v, bindsOwner, ready, anyOrder)
			reads := func(c *condition) bool { return c.free.has(v) }
			joins, _ := partition(s.join.parts(conjunction), reads)
			s.onePerCase = bindsOwner && s.isDirect && len(joins) == 1 && s.keys[0].measured.free.has(v) && !slices.ContainsFunc(inside, reads)
			p.steps = append(p.steps, s)
		}
		p.link()
		p.run = keeping(a.variables(), p.start)
		plans = append(plans, p)
	}
	return plans
}

// merit is higher for a variable that has fewer values to try if it is bound next.
func (q *Query) merit(v *variable, unbound variables, conjuncts []*condition) (merit int) {
	const (
		isFiltered = 1 << iota
		isJoined
		hasBounds
		// hasEventKey marks a key on the events of a case, which finds the case as well.
		hasEventKey
		hasKey
		// isOwned marks an event of a case that is bound, so that there are only a few.
		isOwned
	)
	q.meter.Work(len(conjuncts))
	own := setOf(v, v.itsCase())
	rest := unbound.without(own)
	for _, c := range conjuncts {
		if !c.free.has(v) || c.free.meets(rest) {
			continue
		}
		isNegated := c.form == negation && c.args[0].form == comparison
		if isNegated {
			c = c.args[0]
		}
		switch t := q.atomTest(c, rowOf(v, unbound.has(v.owner))); {
		case c.free.within(own):
			merit |= isFiltered
		case t == nil:
			merit |= isJoined
		case !t.isEquality, isNegated:
			merit |= hasBounds
		case v.owner != nil:
			merit |= hasKey | hasEventKey
		default:
			merit |= hasKey
		}
	}
	switch {
	case v.owner != nil && !unbound.has(v.owner):
		return merit | isOwned
	case v.owner != nil && merit < hasBounds:
		return -1 // its case had better be found first
	}
	return merit
}

// link makes each step call the next.
func (p *plan) link() {
	for i, s := range p.steps {
		isLast := i == len(p.steps)-1
		s.visit = func(rows []int32) bool {
			if isLast && i < p.wanted {
				return p.report(s, rows)
			}
			for j, row := range rows {
				s.bind(row)
				switch {
				case isLast:
					p.found()
					return false
				case i == p.wanted-1:
					if !p.steps[i+1].run() && !p.report(s, rows[j:j+1]) {
						return false
					}
				case !p.steps[i+1].run():
					return false
				}
			}
			return true
		}
	}
}

func (p *plan) start() bool { return !p.applies.holds() || p.fromSeed(0) }

func (p *plan) fromSeed(i int) bool {
	if i == len(p.seeds) {
		return p.steps[0].run()
	}
	if i == len(p.seeds)-1 && p.choice != nil {
		return !p.choice.choose(p.steps[0]) || p.steps[0].run()
	}
	more := true
	p.query.find(p.seeds[i], func() { more = p.fromSeed(i + 1) })
	return more
}

// first calls found on the first solution of a plan that wants no variable, if it has one.
func (p *plan) first(found func()) bool {
	p.found = found
	return !p.run()
}

// An enumeration reports each solution for some case variables once.
type enumeration struct {
	plans  []*plan
	wanted variables
	// mayRepeat means that the plans can find a solution twice.
	mayRepeat bool
	// For one variable, reportedIn has by word the number of the run that last reported
	// it. For more, reported has the solutions of this run.
	runs       int32
	reportedIn []int32
	reported   map[string]bool
	key        []byte
}

// enumerate hands solutions to report: a list of cases for the last step's case, with the
// other variables bound. A list of more than one is a slice of that step's rows.
func (q *Query) enumerate(wanted variables, body *condition, report func(last *step, cases []int32) (more bool)) *enumeration {
	e := &enumeration{plans: q.plan(wanted, body, wanted), wanted: wanted, reported: map[string]bool{}}
	e.mayRepeat = len(e.plans) > 1 || len(e.plans) == 1 && slices.ContainsFunc(e.plans[0].steps[:e.plans[0].wanted], func(s *step) bool {
		return !wanted.has(s.variable)
	})
	if e.mayRepeat && len(wanted) == 1 {
		e.reportedIn = make([]int32, len(q.words.First))
	}
	var one [1]int32
	for _, p := range e.plans {
		p.found, p.report = func() {}, report
		if !e.mayRepeat {
			continue
		}
		p.report = func(last *step, rows []int32) bool {
			q.meter.Work(len(rows))
			for _, row := range rows {
				last.bind(row)
				one[0] = last.variable.itsCase().at
				if e.isNew(q) && !report(last, one[:]) {
					return false
				}
			}
			return true
		}
	}
	return e
}

func (e *enumeration) isNew(q *Query) bool {
	if e.reportedIn != nil {
		run := &e.reportedIn[q.words.Of[e.wanted[0].at]]
		isNew := *run != e.runs
		*run = e.runs
		return isNew
	}
	e.key = e.key[:0]
	for _, v := range e.wanted {
		e.key = binary.AppendUvarint(e.key, uint64(v.at))
	}
	if e.reported[string(e.key)] {
		return false
	}
	e.reported[string(e.key)] = true
	return true
}

// run returns false if report has.
func (e *enumeration) run() bool {
	e.runs++
	clear(e.reported)
	return !slices.ContainsFunc(e.plans, func(p *plan) bool { return !p.run() })
}
