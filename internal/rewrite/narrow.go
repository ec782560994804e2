package rewrite

import (
	"slices"
	"strconv"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
)

// Narrow returns an NFH with the hyperlanguage of s and fewer variables, or s if
// it finds none. It pushes the quantifiers inwards and pulls them out again, with
// the conjuncts under forall, and the disjuncts under exists, on the same
// variables. The blocks of the prefix keep their order, but may vanish.
func (t *Table) Narrow(s *rule.Rule) *rule.Rule {
	pushed := t.inwards(t.Of(s.Body, len(s.Prefix)), s.Prefix, 0)
	if narrow := t.prenex(s, pushed, 0); narrow != nil && len(narrow.Prefix) < len(s.Prefix) {
		return narrow
	}
	return s
}

// Cases returns NFH whose hyperlanguages together are that of s or, if negated, of its
// complement. They are the ways to satisfy one disjunction of rules that share no variable,
// such as a union. The result is nil if s has none, or if a case would be as wide as s.
func (t *Table) Cases(s *rule.Rule, negated bool) (cases []*rule.Rule) {
	signed := *s
	if negated {
		signed.Prefix = s.Prefix.Dual()
	}
	conjuncts := t.Conjuncts(t.inwards(t.Signed(t.Of(s.Body, len(s.Prefix)), negated), signed.Prefix, 0))
	i := slices.IndexFunc(conjuncts, func(n *formula.Expr) bool { return n.Op == formula.OpOr })
	if i < 0 {
		return nil
	}
	rest := t.And(slices.Delete(slices.Clone(conjuncts), i, i+1)...)
	for _, way := range conjuncts[i].Args {
		c := t.prenex(&signed, t.And(rest, way), 0)
		if c == nil || len(c.Prefix) >= len(s.Prefix) {
			return nil
		}
		cases = append(cases, c)
	}
	return cases
}

// A Part is an NFH that starts with the quantifier of a wider one.
type Part struct {
	*rule.Rule
	// From has, for each leading variable of the wider NFH, a leading variable of
	// the part. Words that settle the part settle the wider one when so copied.
	From []formula.Track
}

// Leading returns the number of variables of p that stand for leading ones of the wider
// NFH. Its first block can have more.
func (p Part) Leading() int { return int(slices.Max(p.From)) + 1 }

// Parts splits s into NFH with fewer variables, of which none repeats another
// with its variables in the same order. If s starts with forall, it accepts a set
// exactly if all the parts do; if with exists, exactly if one does. The result is
// nil if some part would be as wide as s.
func (t *Table) Parts(s *rule.Rule) (parts []Part) {
	lead := block{Table: t, exists: s.Prefix[0].Exists}
	leading := formula.FirstTracks(s.Prefix.Leading(lead.exists))
	pieces, _ := lead.pieces(t.inwards(t.Of(s.Body, len(s.Prefix)), s.Prefix, 1))
	seen := map[*formula.Expr]bool{}
	for _, piece := range pieces {
		merged, read := t.withOneLength(piece, leading)
		compact := t.Compact(merged)
		if seen[compact] {
			continue
		}
		seen[compact] = true
		part := Part{Rule: t.prenex(s, compact, max(len(read), 1)), From: make([]formula.Track, len(leading))}
		if part.Rule == nil || len(part.Prefix) >= len(s.Prefix) {
			return nil
		}
		// The other variables repeat a word, which leaves the longest as it is.
		for i, track := range read {
			part.From[track] = formula.Track(i)
		}
		parts = append(parts, part)
	}
	return parts
}

// prenex returns the NFH that n stands for, or nil if it is wider than like. The first
// free tracks of n are variables of the first block of like.
func (t *Table) prenex(like *rule.Rule, n *formula.Expr, free int) *rule.Rule {
	p := puller{Table: t, blocks: like.Prefix.Blocks(), needs: map[*formula.Expr][]formula.Track{}}
	var prefix rule.Prefix
	first := make([]formula.Track, len(p.blocks))
	for i, count := range p.need(n) {
		if i == 0 {
			count += formula.Track(free)
		}
		first[i] = formula.Track(len(prefix))
		for range count {
			prefix = append(prefix, rule.Variable{Name: "x" + strconv.Itoa(len(prefix)+1), Exists: p.blocks[i][0].Exists})
		}
	}
	if len(prefix) > len(like.Prefix) {
		return nil
	}
	if prefix == nil {
		prefix = like.Prefix[:1]
	}
	first[0] = formula.Track(free)
	return &rule.Rule{Alphabet: like.Alphabet, Prefix: prefix, Body: t.Body(p.pull(n, first))}
}

// puller takes the quantifiers out of a node, block by block.
type puller struct {
	*Table
	blocks []rule.Prefix
	needs  map[*formula.Expr][]formula.Track
}

// shares reports whether the arguments of a junction can use the same variables of a block.
func (p puller) shares(junction formula.Op, block int) bool {
	return p.blocks[block][0].Exists == (junction == formula.OpOr)
}

// need returns how many variables n takes in each block.
func (p puller) need(n *formula.Expr) []formula.Track {
	if known := p.needs[n]; known != nil {
		return known
	}
	counts := make([]formula.Track, len(p.blocks))
	if n.NextBound == 0 {
		return counts
	}
	for _, arg := range n.Args {
		p.meter.Work(len(counts))
		for block, count := range p.need(arg) {
			if p.shares(n.Op, block) {
				counts[block] = max(counts[block], count)
			} else {
				counts[block] = min(counts[block]+count, rule.MaxVariables+1)
			}
		}
	}
	if n.Binder != nil {
		counts[n.Binder.Block] += n.Binder.Count
	}
	p.needs[n] = counts
	return counts
}

// pull returns n without quantifiers, given the first unused track of each block.
func (p puller) pull(n *formula.Expr, unused []formula.Track) *formula.Expr {
	if n.NextBound == 0 {
		return n
	}
	unused = slices.Clone(unused)
	if b := n.Binder; b != nil {
		first := unused[b.Block]
		unused[b.Block] += b.Count
		return p.Renamed(p.pull(n.Args[0], unused), func(t formula.Track) formula.Track {
			if b.Binds(t) {
				return first + t - b.First
			}
			return t
		})
	}
	return p.Apply(n.Op, formula.Map(n.Args, func(arg *formula.Expr) *formula.Expr {
		pulled := p.pull(arg, unused)
		for block, count := range p.need(arg) {
			if !p.shares(n.Op, block) {
				unused[block] += count
			}
		}
		return pulled
	})...)
}
