package join

import "slices"

// Tally is the tuples of distinct words that settle the leading variables.
type Tally struct {
	// Tuples are some of them, each word as its first case.
	Tuples [][]int32
	// Count is the number of all, and Involved says by word whether it is in one, if those
	// were asked for. No join can reach a count that overflows.
	Count    int64
	Involved []bool
}

// Settle finds a tuple or, if it counts, all of them and lists at most so many.
func (q *Query) Settle(most int, counts bool) Tally {
	t := &tallier{Query: q, most: most, counts: counts, runs: map[*step][]int32{}}
	t.Involved = make([]bool, len(q.words.First))
	var first [1]int32
	next := func() bool { return !q.goal.holds() || t.add(q.leading[0], nil, first[:]) }
	if len(q.leading) > 1 {
		next = q.enumerate(q.leading[1:], q.goal, func(last *step, cases []int32) bool {
			return t.add(last.variable.itsCase(), last, cases)
		}).run
	}
	for _, first[0] = range q.words.First {
		q.meter.Work(1)
		if q.leading[0].at = first[0]; !next() {
			break
		}
	}
	t.involveRuns()
	slices.SortFunc(t.Tuples, slices.Compare)
	return t.Tally
}

type tallier struct {
	*Query
	Tally
	most   int
	counts bool
	// runs has, by place in a step's rows, how many more long runs start than end there.
	// Marking each of their cases would take as long as listing the tuples.
	runs map[*step][]int32
}

// add takes the tuples in which one variable has any of some cases, and the others are bound.
func (t *tallier) add(varying *variable, from *step, cases []int32) (more bool) {
	t.meter.Work(len(t.leading))
	t.Count += int64(len(cases))
	for i := 0; i < len(cases) && len(t.Tuples) < t.most; i++ {
		varying.at = cases[i]
		tuple := make([]int32, len(t.leading))
		for j, v := range t.leading {
			tuple[j] = v.at
		}
		t.Tuples = append(t.Tuples, tuple)
	}
	for _, v := range t.leading {
		if v != varying {
			t.involve(v.at)
		}
	}
	if len(cases) <= fewRows {
		t.involve(cases...)
		return t.counts
	}
	if t.runs[from] == nil {
		t.runs[from] = make([]int32, len(from.rows)+1)
	}
	start := cap(from.rows) - cap(cases)
	t.runs[from][start]++
	t.runs[from][start+len(cases)]--
	return t.counts
}

func (t *tallier) involve(cases ...int32) {
	for _, c := range cases {
		t.Involved[t.words.Of[c]] = true
	}
}

func (t *tallier) involveRuns() {
	for s, changes := range t.runs {
		open := int32(0) // which may wrap, as the changes do
		for place, c := range s.rows {
			if open += changes[place]; open != 0 {
				t.involve(c)
			}
		}
	}
}
