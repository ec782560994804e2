package join

// If each chosen event of x needs a partner in y, then y is among the cases that have a
// partner for any one of them. As a search engine does with the words of a query, the event
// with the fewest partners is looked up, and the lists of the others are intersected with
// that.

import "slices"

const (
	// mostSeeds are enough to choose from.
	mostSeeds = 64
	// marksPerTry is about how many rows can be marked in the time that one case is tried.
	marksPerTry = 128
)

type seedChoice struct {
	*Query
	event *variable
	// gather fills events, and lists has the rows that a step would try for each.
	gather func() bool
	events []int32
	lists  [][]int32
	step   *step

	// isCandidate fails for a case that is not in one of the lists that have been marked.
	// Most searches end after a few tries, so a list is marked once those have paid for it.
	isCandidate *condition
	credit      int
	// marks is by word. One that is in every marked list has the latest mark.
	marks    []int64
	mark     int64
	isMarked bool
}

// freeSeed returns the last seed of a, if that is one event which a may choose, or else nil.
// Alternatives that share a seed cover all cases only if they take the same event.
func (a alternative) freeSeed(all []alternative) *search {
	if len(a.seeds) == 0 {
		return nil
	}
	seed, users := a.seeds[len(a.seeds)-1], 0
	for _, other := range all {
		if slices.Contains(other.seeds, seed) {
			users++
		}
	}
	if users > 1 || len(seed.bound) > 1 {
		return nil
	}
	return seed
}

func (q *Query) newSeedChoice(seed *search, sought *variable) *seedChoice {
	c := &seedChoice{Query: q, event: seed.bound[0]}
	c.gather = q.overEvents(c.event, seed.body, anyOrder, func(events []int32) bool {
		c.events = append(c.events, events[:min(len(events), mostSeeds-len(c.events))]...)
		return len(c.events) < mostSeeds
	})
	// It reads the seed too, so that it is no filter, which would be run once for all seeds.
	c.isCandidate = &condition{free: setOf(sought, c.event), holds: func() bool { return c.admits(sought.at) }}
	return c
}

// choose binds the event, and returns false if there is none.
func (c *seedChoice) choose(s *step) bool {
	c.events, c.lists, c.step, c.credit, c.isMarked = c.events[:0], c.lists[:0], s, 0, false
	if c.gather(); len(c.events) == 0 {
		return false
	}
	best := 0
	for i := 0; len(c.events) > 1 && i < len(c.events) && (i == 0 || len(c.lists[best]) > fewRows); i++ {
		c.event.at = c.events[i]
		c.lists = append(c.lists, s.candidates())
		if len(c.lists[i]) < len(c.lists[best]) {
			best = i
		}
	}
	c.event.at = c.events[best]
	slices.SortStableFunc(c.lists, func(a, b []int32) int { return len(b) - len(a) })
	c.lists = slices.CompactFunc(c.lists, func(a, b []int32) bool { return len(a) == len(b) && len(a) > 0 && &a[0] == &b[0] })
	return true
}

func (c *seedChoice) admits(candidate int32) bool {
	if c.isMarked && c.marks[c.words.Of[candidate]] != c.mark {
		return false
	}
	c.credit += marksPerTry
	if last := len(c.lists) - 1; last >= 0 && len(c.lists[last]) <= c.credit {
		c.intersect(c.lists[last])
		c.credit, c.lists = c.credit-len(c.lists[last]), c.lists[:last]
	}
	return true
}

func (c *seedChoice) intersect(rows []int32) {
	if c.marks == nil {
		c.marks = make([]int64, len(c.words.First))
	}
	c.meter.Work(1 + len(rows)/4)
	for _, row := range rows {
		if mark := &c.marks[c.words.Of[c.step.caseOfRow(row)]]; *mark == c.mark || !c.isMarked {
			*mark = c.mark + 1
		}
	}
	c.mark, c.isMarked = c.mark+1, true
}
