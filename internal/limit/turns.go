package limit

// Taking turns. When nothing tells which of two methods will be quick, each is
// tried under a budget that grows until one finishes. That costs a small multiple
// of the better one, and the same method wins on every run.

const (
	// firstTurn is a few milliseconds of work, which the first method needs to
	// finish most small problems undisturbed.
	firstTurn = 1 << 20
	// turnGrowth keeps the work that restarts waste to a third of the last turn.
	turnGrowth = 4
)

// exhausted unwinds to the Try whose budget is spent.
type exhausted struct{}

// Try runs attempt for at most budget units of work and reports whether it
// finished. What an unfinished attempt was building must be thrown away.
func (m *Meter) Try(budget int64, attempt func()) (finished bool) {
	outer := m.ceiling
	m.ceiling = m.work + min(budget, outer-m.work)
	m.nextPoll = min(m.nextPoll, m.ceiling)
	defer func() {
		m.ceiling = outer
		r := recover()
		endsHere := r == exhausted{} && m.work < outer
		if r != nil && !endsHere {
			panic(r)
		}
	}()
	attempt()
	return true
}

// Alternate tries two methods in turn until one finishes.
func (m *Meter) Alternate(first, second func()) { new(Turns).Alternate(m, first, second) }

// Turns serves a series of like problems. Each starts with the method and the
// budget that finished the one before.
type Turns struct {
	// Budget is the work of the next turn, or zero for a small one.
	Budget int64
	turn   int
}

// Alternate is [Meter.Alternate], from where the last call left off.
func (t *Turns) Alternate(m *Meter, first, second func()) {
	methods := [2]func(){first, second}
	t.Budget = max(t.Budget, firstTurn)
	for {
		for range methods {
			if m.Try(t.Budget, methods[t.turn]) {
				return
			}
			t.turn = 1 - t.turn
		}
		t.Budget *= turnGrowth
	}
}
