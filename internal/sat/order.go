package sat

// order is a heap of the variables that have been in a conflict, with first the one
// most active in recent conflicts (VSIDS) and, among equals, the oldest.
type order struct {
	heap      []int32
	places    []int32 // by variable: its place in the heap, or popped, or cold
	warm      []int32 // the variables that are not cold
	activity  []float64
	increment float64
}

const (
	// memory is how much a conflict counts after the next one, as in MiniSat.
	memory = 0.95
	// mostActivity is far enough from overflow to scale everything down in time.
	mostActivity = 1e100
)

// The places of a variable that is not in the heap.
const (
	popped = -1 // it returns when it loses its value
	cold   = -2 // it returns with its next conflict
)

func (o *order) add() { o.places, o.activity = append(o.places, cold), append(o.activity, 0) }

// cool empties the heap, but keeps the activities.
func (o *order) cool() {
	for _, v := range o.warm {
		o.places[v] = cold
	}
	o.heap, o.warm = o.heap[:0], o.warm[:0]
}

func (o *order) restore(v int32) {
	if o.places[v] == popped {
		o.heap = append(o.heap, v)
		o.raise(v, int32(len(o.heap)-1))
	}
}

func (o *order) before(v, w int32) bool {
	return o.activity[v] > o.activity[w] || o.activity[v] == o.activity[w] && v < w
}

func (o *order) put(v, place int32) { o.heap[place], o.places[v] = v, place }

func (o *order) raise(v, place int32) {
	for place > 0 && o.before(v, o.heap[(place-1)/2]) {
		o.put(o.heap[(place-1)/2], place)
		place = (place - 1) / 2
	}
	o.put(v, place)
}

func (o *order) pop() int32 {
	first, last := o.heap[0], o.heap[len(o.heap)-1]
	o.heap, o.places[first] = o.heap[:len(o.heap)-1], popped
	if first == last {
		return first
	}
	place, size := int32(0), int32(len(o.heap))
	for child := int32(1); child < size; child = 2*place + 1 {
		if child+1 < size && o.before(o.heap[child+1], o.heap[child]) {
			child++
		}
		if !o.before(o.heap[child], last) {
			break
		}
		o.put(o.heap[child], place)
		place = child
	}
	o.put(last, place)
	return first
}

// bump counts a conflict for v, which has a value.
func (o *order) bump(v int32) {
	o.activity[v] += o.increment
	switch place := o.places[v]; {
	case place == cold:
		o.places[v], o.warm = popped, append(o.warm, v)
	case place >= 0:
		o.raise(v, place)
	}
}

func (o *order) decay() {
	o.increment /= memory
	if o.increment > mostActivity {
		for v := range o.activity {
			o.activity[v] /= mostActivity
		}
		o.increment /= mostActivity
	}
}
