package lower

import (
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
)

// net is some items that should lie close together.
type net struct {
	members []int32
	weight  int
}

// arrangingWork is about a tenth of a second. A larger model keeps the rest of the
// order in which it was declared.
const arrangingWork = 1 << 25

// arrange orders items, which are numbers below total, so that the weighted spans
// of the nets are short. It moves one item at a time to its best place, as long as
// that helps.
func arrange(m *limit.Meter, items []int32, nets []net, total int) []int32 {
	effort := len(items)
	for _, n := range nets {
		effort += len(n.members)
	}
	line, position, spent := slices.Clone(items), make([]int, total), 0
	for moved := true; moved; {
		moved = false
		for _, item := range items {
			spent += effort
			if spent > arrangingWork {
				return line
			}
			m.Work(effort / 4)
			from := slices.Index(line, item)
			line = slices.Delete(line, from, from+1)
			for i, other := range line {
				position[other] = i
			}
			costs, to := insertionCosts(item, nets, position, len(line)), from
			for slot, cost := range costs {
				if cost < costs[to] {
					to = slot
				}
			}
			line, moved = slices.Insert(line, to, item), moved || to != from
		}
	}
	return line
}

// insertionCosts returns, but for a constant, the total span if item is put before
// each of so many others, or after the last.
func insertionCosts(item int32, nets []net, position []int, others int) []int {
	// Each is the change from one slot to the next: of the cost, and of its slope.
	jumps, bends := make([]int, others+2), make([]int, others+2)
	for _, n := range nets {
		first, last := others, 0
		for _, member := range n.members {
			if member != item {
				first, last = min(first, position[member]), max(last, position[member])
			}
		}
		if slices.Contains(n.members, item) {
			bends[1] -= n.weight
			bends[first+1] += n.weight
			bends[last+2] += n.weight
		} else {
			jumps[first+1] += n.weight
			jumps[last+1] -= n.weight
		}
	}
	costs, slope := make([]int, others+1), 0
	for slot := 1; slot <= others; slot++ {
		slope += bends[slot]
		costs[slot] = costs[slot-1] + slope + jumps[slot]
	}
	return costs
}
