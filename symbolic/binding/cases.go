package binding

// Conditions on many slots at once. The leaves are solved alone, and only a wide
// condition that their solution breaks is looked into: a disjunction is split into
// its cases, and a universal quantifier gets the instance that failed.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/table"
)

// solve returns start with a word in each free slot, or nil if p has no solution.
func (f *Finder) solve(p *problem, start []int32) []int32 {
	words := f.solveLeaves(p, start)
	if words == nil {
		return nil
	}
	// The newest come first, or a quantifier would get one instance again and again.
	broken := len(p.wide) - 1
	for broken >= 0 && f.holds(p.wide[broken], words) {
		broken--
	}
	if broken < 0 {
		return words
	}
	f.meter.Work(len(p.leaves))
	c, rest := p.wide[broken], p.clone()
	if c.node.Op == formula.OpForall {
		if !p.hasInstance && f.cannotCover(p, c, start) {
			return nil
		}
		rest.hasInstance = true
		return f.solveWithInstance(rest, start, c, words)
	}
	rest.wide = slices.Delete(rest.wide, broken, broken+1)
	for _, choice := range f.casesOf(rest, c) {
		if !f.isPossible(p, choice, start) {
			continue
		}
		chosen := rest.clone()
		f.require(chosen, choice)
		if found := f.solve(chosen, chosen.extended(slices.Clone(start))); found != nil {
			return found
		}
	}
	return nil
}

// solveWithInstance adds to p the instance of c that words break.
func (f *Finder) solveWithInstance(p *problem, start []int32, c condition, words []int32) []int32 {
	arguments := make([]int32, len(c.slots))
	for t, s := range c.slots {
		arguments[t] = words[s]
	}
	slots, start := slices.Clone(c.slots), slices.Clone(start)
	for _, word := range f.settling(c.relation, arguments)[len(arguments):] {
		slots, start = append(slots, slot(len(start))), append(start, word)
		p.classes, p.domains = append(p.classes, nil), append(p.domains, nil)
	}
	f.require(p, f.conditionOf(f.formulas.Compact(c.node.Args[0]), 0).on(slots))
	return f.solve(p, p.extended(start))
}

// casesOf returns the disjuncts of c, but only one of those that differ by a swap
// of slots which rest treats alike.
func (f *Finder) casesOf(rest *problem, c condition) []condition {
	role := f.rolesOf(rest, slices.Concat(rest.wide, rest.leaves))
	var seen table.Lists[int32]
	return slices.DeleteFunc(f.disjuncts(c), func(choice condition) bool {
		key := []int32{choice.id}
		for _, s := range choice.slots {
			key = append(key, int32(role[s]))
		}
		_, isNew := seen.Intern(key)
		return !isNew
	})
}

// isPossible is a quick test of a case that has one free slot: some word must suit
// both it and the leaves that have no other.
func (f *Finder) isPossible(p *problem, choice condition, start []int32) bool {
	if p.countFree(choice) != 1 {
		return true
	}
	s := choice.slots[slices.IndexFunc(choice.slots, p.isFree)]
	own := slices.DeleteFunc(slices.Clone(p.ready[s]), func(c condition) bool { return p.countFree(c) > 1 })
	return len(f.narrowed(p.domains[s], s, append(own, choice), start).words) > 0
}
