package binding

// Covering. "For every y, one of the slots is related to y" is refuted by instances
// only one y at a time, with a case for each slot. Two arguments are far shorter: some
// y is related to no word at all, or the slots reach too few between them.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/table"
)

// A cover is a universal quantifier on one variable, over a disjunction of conditions
// that each read one free slot.
type cover struct {
	*Finder
	problem   *problem
	words     []int32 // with a last slot for the variable
	target    slot
	targets   *domain
	disjuncts []disjunct
}

// A disjunct is one of a cover, with the number of those that differ from it only in its slot.
type disjunct struct {
	condition
	own   slot
	count int
}

// cannotCover reports whether c, a universal quantifier, is a cover that must fail.
func (f *Finder) cannotCover(p *problem, c condition, start []int32) bool {
	scope := c.node.Args[0]
	if len(scope.Tracks) != len(c.slots)+1 {
		return false
	}
	v := cover{Finder: f, problem: p, words: append(slices.Clone(start), unbound), target: slot(len(start))}
	whole := f.conditionOf(f.formulas.Compact(scope), 0).on(append(slices.Clone(c.slots), v.target))
	v.targets = f.domainOf(f.viewFor(whole, v.target).firsts)
	return v.findDisjuncts(f.disjuncts(whole)) && (v.isShort() || slices.ContainsFunc(v.targets.words, v.isOutOfReach))
}

func (v *cover) findDisjuncts(disjuncts []condition) (isCover bool) {
	isFree := func(s slot) bool { return s != v.target && v.problem.isFree(s) }
	var kinds table.Lists[int32]
	for _, c := range disjuncts {
		place := slices.IndexFunc(c.slots, isFree)
		if place < 0 || slices.ContainsFunc(c.slots[place+1:], isFree) {
			return false
		}
		key := []int32{c.id, v.problem.domains[c.slots[place]].id}
		for _, s := range c.slots {
			key = append(key, int32(s))
		}
		key[2+place] = unbound
		kind, isNew := kinds.Intern(key)
		if isNew {
			v.disjuncts = append(v.disjuncts, disjunct{condition: c, own: c.slots[place]})
		}
		v.disjuncts[kind].count++
	}
	return true
}

// isShort reports whether the disjuncts reach too few targets even if each has its best word.
func (v *cover) isShort() bool {
	missing := len(v.targets.words)
	for _, a := range v.disjuncts {
		best := 0
		for _, word := range v.problem.domains[a.own].words {
			v.words[a.own] = word
			best = max(best, len(v.narrowed(v.targets, v.target, []condition{a.condition}, v.words).words))
			v.words[a.own] = unbound
			if best*a.count >= missing {
				return false
			}
		}
		missing -= best * a.count
	}
	return true
}

func (v *cover) isOutOfReach(target int32) bool {
	v.words[v.target] = target
	for _, a := range v.disjuncts {
		only := []condition{a.condition}
		for word := range v.candidates(v.problem.domains[a.own], a.own, only, v.words) {
			if v.admits(a.own, word, only, v.words) {
				return false
			}
		}
	}
	return true
}
