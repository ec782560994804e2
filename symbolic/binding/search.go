package binding

// Solving the leaves. A greedy try comes first, which reads only as many words as
// it needs. Then backtracking with forward checking, the smallest domain first.
// Slots in one role take their words in order, and a state that failed once is
// not searched again, which makes a chain or a ring polynomial.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/table"
)

// A plan is what backtracking knows of a problem, whatever its given words.
type plan struct {
	reading [][]int32 // by slot: the leaves that read it, if it is free
	role    []slot
	cliques []clique
	// lateCliques means that more may appear once some slots have words.
	lateCliques bool
}

// solveLeaves returns a copy of start with a word in each free slot, or nil.
func (f *Finder) solveLeaves(p *problem, start []int32) []int32 {
	f.meter.Work(8 + len(start))
	words := slices.Clone(start)
	if !f.allHold(p.closed, words) {
		return nil
	}
	g := greedy{Finder: f, problem: p, words: words, taken: make([]int32, 0, len(p.free))}
	switch {
	case g.extend():
		return words
	case g.retreats <= mostRetreats:
		return nil
	}
	copy(words, start)
	if !f.newSearch(p, words).run() {
		return nil
	}
	return words
}

type search struct {
	*Finder
	*plan
	problem *problem
	words   []int32
	left    []remainder   // by slot
	waiting []int         // by leaf: its slots without a word
	open    []int         // by slot: its leaves that wait for two slots or more
	higher  int           // leaves that wait for three or more
	due     [][]condition // by slot: the leaves that wait for it alone, or did

	failures table.Lists[int32]
	failed   []bool
	stored   int
	key      []int32
}

func (f *Finder) newSearch(p *problem, words []int32) *search {
	s := &search{
		Finder: f, plan: p.plan, problem: p, words: words, left: make([]remainder, len(words)),
		waiting: make([]int, len(p.leaves)), open: make([]int, len(words)), due: make([][]condition, len(words)),
	}
	f.meter.Work(2 * len(p.leaves))
	for own, d := range p.domains {
		s.left[own].domain = d
	}
	for i, c := range p.leaves {
		s.waiting[i] = p.countFree(c)
		if s.waiting[i] > 1 {
			s.changeOpen(c, +1)
		}
		if s.waiting[i] > 2 {
			s.higher++
		}
	}
	if p.plan == nil {
		p.plan = s.newPlan()
		s.plan = p.plan
	}
	return s
}

func (s *search) newPlan() *plan {
	p := s.problem
	made := &plan{
		reading: make([][]int32, len(s.words)), role: s.rolesOf(p, p.leaves),
		cliques: append(s.pairCliques(), s.hypercliques()...), lateCliques: s.higher > 0,
	}
	for i, c := range p.leaves {
		for _, read := range c.slots {
			if p.isFree(read) {
				made.reading[read] = append(made.reading[read], int32(i))
			}
		}
	}
	return made
}

func (s *search) changeOpen(c condition, change int) {
	for _, read := range c.slots {
		s.open[read] += change
	}
}

func (s *search) run() bool {
	for i, c := range s.problem.leaves {
		if s.waiting[i] == 1 {
			s.makeDue(c)
		}
	}
	return s.narrow() && s.support() && s.extend(s.cliques, s.lateCliques)
}

// extend finds words for the remaining slots, or leaves them as they were.
func (s *search) extend(cliques []clique, lateCliques bool) bool {
	s.meter.Work(4 + len(s.words)/2)
	next := s.choose()
	if next == unbound {
		for _, own := range s.problem.free {
			if s.words[own] == unbound {
				s.words[own] = s.left[own].words[0]
			}
		}
		return true
	}
	// The key of a state does not have the leaves that are put off.
	isKnown := !slices.ContainsFunc(s.problem.free, s.isPutOff)
	if isKnown && *s.hasFailed() {
		return false
	}
	if lateCliques && s.higher == 0 {
		cliques, lateCliques = s.pairCliques(), false
	}
	if !slices.ContainsFunc(cliques, s.overflows) && s.branch(next, cliques, lateCliques) {
		return true
	}
	if isKnown {
		*s.hasFailed() = true
	}
	return false
}

// choose returns the slot with the fewest words for each of its leaves, or unbound
// if no leaf waits for two slots. Any of the words that are left will then do.
func (s *search) choose() slot {
	best := slot(unbound)
	for _, own := range s.problem.free {
		if s.words[own] != unbound || s.open[own] == 0 || s.isPutOff(own) {
			continue
		}
		if best == unbound || s.isTighter(own, best) {
			best = own
		}
	}
	return best
}

func (s *search) isTighter(a, b slot) bool {
	if len(s.left[b].words) == 1 {
		return false
	}
	size := len(s.left[a].words)
	return size == 1 || size*len(s.reading[b]) < len(s.left[b].words)*len(s.reading[a])
}

// hasFailed finds the record of this state: all that the open leaves can see.
func (s *search) hasFailed() *bool {
	s.key = s.key[:0]
	for _, own := range s.problem.free {
		switch {
		case s.open[own] == 0:
			s.key = append(s.key, -1)
		case s.words[own] == unbound:
			s.key = append(s.key, s.left[own].id)
		default:
			s.key = append(s.key, -2-s.words[own])
		}
	}
	if s.stored > mostStored {
		s.failures, s.failed, s.stored = table.Lists[int32]{}, nil, 0
	}
	id, isNew := s.failures.Intern(s.key)
	if isNew {
		s.failed = append(s.failed, false)
		s.stored += len(s.key) + 4
	}
	return &s.failed[id]
}

// branch tries each word that is left for a slot.
func (s *search) branch(own slot, cliques []clique, lateCliques bool) bool {
	before := slices.Clone(s.left)
	var peers []slot
	for _, other := range s.problem.free {
		if other != own && s.role[other] == s.role[own] && s.words[other] == unbound && before[other].domain == before[own].domain {
			peers = append(peers, other)
		}
	}
	for _, word := range before[own].words {
		s.bind(own, word)
		if s.narrow() && s.keepFrom(word, peers) && s.extend(cliques, lateCliques) {
			return true
		}
		s.unbind(own)
		copy(s.left, before)
	}
	return false
}

// keepFrom takes from peers the words that have failed in a slot of their role.
func (s *search) keepFrom(word int32, peers []slot) bool {
	var whole, rest *domain
	for _, peer := range peers {
		if s.open[peer] == 0 && s.left[peer].words[len(s.left[peer].words)-1] >= word {
			continue // nothing depends on its word, so a copy would be wasted
		}
		if s.left[peer].domain != whole {
			whole, rest = s.left[peer].domain, s.left[peer].domain
			if cut, _ := slices.BinarySearch(whole.words, word); cut > 0 {
				rest = s.domainOf(whole.words[cut:])
			}
		}
		s.left[peer].domain = rest
	}
	return !slices.ContainsFunc(peers, func(peer slot) bool { return len(s.left[peer].words) == 0 })
}

func (s *search) bind(own slot, word int32) {
	s.meter.Work(2 + len(s.reading[own]) + len(s.words)/4)
	s.words[own] = word
	for _, leaf := range s.reading[own] {
		s.waiting[leaf]--
		switch s.waiting[leaf] {
		case 2:
			s.higher--
		case 1:
			s.changeOpen(s.problem.leaves[leaf], -1)
			s.makeDue(s.problem.leaves[leaf])
		}
	}
}

func (s *search) unbind(own slot) {
	s.words[own] = unbound
	for _, leaf := range s.reading[own] {
		switch s.waiting[leaf] {
		case 2:
			s.higher++
		case 1:
			s.changeOpen(s.problem.leaves[leaf], +1)
		}
		s.waiting[leaf]++
	}
}
