package monitor

import "slices"

// blame reports each case once, when it is first at or below a node of a
// settlement. A nil blame does nothing.
type blame struct {
	*watcher
	settled map[int32]*settlement // by node
	// The cases that are not yet reported are in a list for the node where they are.
	first    []int32 // by node
	links    []link  // by case
	reported []bool  // by case
}

type link struct{ previous, next int32 }

func (b *blame) arrive(c, n int32) {
	if b == nil {
		return
	}
	if int(c) == len(b.links) {
		b.links, b.reported = append(b.links, link{}), append(b.reported, false)
	}
	for len(b.first) < len(b.nodes) {
		b.first = append(b.first, none)
	}
	if b.reported[c] {
		return
	}
	if s := b.settled[n]; s != nil {
		b.reported[c] = true
		b.report(s, n, c)
		return
	}
	b.links[c] = link{previous: none, next: b.first[n]}
	if b.first[n] != none {
		b.links[b.first[n]].previous = c
	}
	b.first[n] = c
}

func (b *blame) leave(c, n int32) {
	if b == nil || b.reported[c] {
		return
	}
	l := b.links[c]
	if l.previous == none {
		b.first[n] = l.next
	} else {
		b.links[l.previous].next = l.next
	}
	if l.next != none {
		b.links[l.next].previous = l.previous
	}
}

// spread reports the cases that have passed through the nodes of s.
func (b *blame) spread(s *settlement) {
	for _, n := range s.nodes {
		if b.settled[n] != nil {
			continue
		}
		for _, c := range b.takeCasesUnder(n) {
			b.reported[c] = true
			b.report(s, n, c)
		}
		b.settled[n] = s
	}
}

// takeCasesUnder need not go below a settled node, where all have been reported.
func (b *blame) takeCasesUnder(top int32) (found []int32) {
	for pending := []int32{top}; len(pending) > 0; pending = pending[1:] {
		n := pending[0]
		b.meter.Work(4)
		if b.settled[n] != nil {
			continue
		}
		for c := b.first[n]; c != none; c = b.links[c].next {
			found = append(found, c)
		}
		b.first[n] = none
		pending = slices.AppendSeq(pending, b.childrenOf(n))
	}
	slices.Sort(found)
	return found
}
