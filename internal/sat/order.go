package sat

// order is a heap of variables, with first the one most active in recent
// conflicts (VSIDS) and, among equals, the oldest.
type order struct {
	heap      []int32
	places    []int32 // by variable; negative if it is not in the heap
	activity  []float64
	increment float64
}

const (
	// memory is how much a conflict counts after the next one, as in MiniSat.
	memory = 0.95
	// mostActivity is far enough from overflow to scale everything down in time.
	mostActivity = 1e100
)

func (o *order) add(v int32) {
	o.places, o.activity = append(o.places, -1), append(o.activity, 0)
	o.restore(v)
}

func (o *order) restore(v int32) {
	if o.places[v] < 0 {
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
	o.heap, o.places[first] = o.heap[:len(o.heap)-1], -1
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

func (o *order) bump(v int32) {
	o.activity[v] += o.increment
	if o.places[v] >= 0 {
		o.raise(v, o.places[v])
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
