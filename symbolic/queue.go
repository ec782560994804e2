package symbolic

// queue gives out visits by rank, lowest first, and then in order of arrival.
type queue struct {
	byRank [][]int32
	lowest int
}

func (q *queue) push(visit int32, rank int) {
	for rank >= len(q.byRank) {
		q.byRank = append(q.byRank, nil)
	}
	q.byRank[rank], q.lowest = append(q.byRank[rank], visit), min(q.lowest, rank)
}

// pop returns None when the queue is empty.
func (q *queue) pop() int32 {
	for ; q.lowest < len(q.byRank); q.lowest++ {
		if waiting := q.byRank[q.lowest]; len(waiting) > 0 {
			q.byRank[q.lowest] = waiting[1:]
			return waiting[0]
		}
	}
	return None
}
