package dynamic

// When to collect garbage, and when to sift. Sifting can turn an exponential diagram into
// a linear one, but more often it costs many times what it saves. So it is tried early,
// while it is cheap, and goes on only while it pays: each halving of the diagrams earns
// it work, and what it spends beyond that comes out of a small allowance.

import (
	"math/bits"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/limit"
)

const (
	// firstCollection is the size at which a Manager first looks at how much is live. Small
	// questions end before it.
	firstCollection = 1 << 14
	// roomyTable is 12 MiB. Up to there collections grow rarer, however little is live,
	// since each drops results that the next round of a fixpoint would have found again.
	roomyTable = 1 << 19
	// leastSifted is the size below which no order is slow.
	leastSifted = 1 << 12

	// Sifting may waste wasteGrant, a hundredth of a second, and one part in wasteShare of
	// the work of the operations.
	wasteGrant = 1 << 20
	wasteShare = 10
	// A halving is worth halvingGrant, and halvingShare times the work of the operations
	// so far, which is the best guess at what is still to come.
	halvingGrant = 1 << 24
	halvingShare = 2
	// turnCost is about the work, for each node, of sifting the first two groups.
	turnCost = 16
)

type upkeep struct {
	// groups are those of Sift, from the top down, and round counts the times they were sifted.
	groups []*group
	round  int
	// collectAt is the number of used nodes at which garbage is next collected, and siftAt
	// that of live ones from which sifting is due.
	collectAt, siftAt int
	// An operation is cut once it has added cutAfter nodes to the usedBefore that it found.
	usedBefore, cutAfter int
	cut                  bool
	// bound is the number of steps after which an operation is given up, or 0.
	bound int
	// begun is the meter's count when the Manager was made. Of the work since then, sifting
	// went into sifting, and wasted is the part of that which did not pay.
	begun, sifting, wasted int64
	// halvings is what sifting has gained in all, in units of logUnit.
	halvings int64
}

func newUpkeep(meter *limit.Meter) upkeep {
	return upkeep{collectAt: firstCollection, siftAt: leastSifted, cutAfter: firstCollection, begun: meter.Spent()}
}

// run does an operation on some operands, and holds its result. If the operation alone
// outgrows the table, it is cut, what it has built so far is sifted, and it starts again.
func (m *Manager) run(operation func() bdd.Node, operands ...bdd.Node) bdd.Node {
	m.require(operands...)
	m.meter.Work(1)
	if m.used >= m.collectAt {
		m.collect()
		if m.used >= m.siftAt && m.maySift() {
			m.sift()
		}
		m.collectAt = max(2*m.used, min(2*m.collectAt, roomyTable), len(m.nodes)*3/4)
	}
	for scope := m.NewScope(); ; scope.Retain() {
		m.usedBefore, m.cache.before, m.cut = m.used, m.cache.stored, false
		f := m.hold(operation())
		if !m.cut || m.bound > 0 {
			return f
		}
		m.cutAfter = 2 * (m.used - m.usedBefore) // so starting again at most doubles the work
		m.collect()
		m.sift()
	}
}

// checkGrowth cuts the present operation if it has passed its bound, or if sifting is due.
func (m *Manager) checkGrowth() {
	if m.bound > 0 {
		m.cut = m.cache.stored-m.cache.before > m.bound
	} else {
		m.cut = m.used-m.usedBefore > max(m.cutAfter, 2*m.siftAt) && m.maySift()
	}
}

// UpTo returns the result of one operation, unless that has more than so many nodes. It
// gives up early on one that is far larger, where sifting would try to rescue it.
func (m *Manager) UpTo(mostNodes int, operation func() bdd.Node) (f bdd.Node, ok bool) {
	const stepsPerNode = 16 // many steps of an operation find a node that exists
	scope := m.NewScope()
	m.bound = stepsPerNode*mostNodes + 1
	defer func() { m.bound = 0 }()
	f = operation()
	if m.cut || m.Size(f) > mostNodes {
		scope.Retain()
		return bdd.False, false
	}
	return f, true
}

// abandon holds the operands of a step that is not taken. They may be the halves of the
// result that has grown too large, so sifting must see them.
func (m *Manager) abandon(operands ...bdd.Node) bdd.Node {
	for _, f := range operands {
		m.hold(f)
	}
	return bdd.False
}

// operating returns the work that did not go into sifting.
func (m *Manager) operating() int64 { return m.meter.Spent() - m.begun - m.sifting }

func (m *Manager) allowance() int64 { return wasteGrant + m.operating()/wasteShare - m.wasted }

func (m *Manager) maySift() bool { return len(m.groups) > 1 && m.allowance() > turnCost*int64(m.used) }

// sift gives turns to the groups while that pays. It needs a table without garbage.
func (m *Manager) sift() {
	start, before, allowance := m.meter.Spent(), m.used, m.allowance()
	halving := halvingGrant + halvingShare*m.operating()
	waste := func() int64 { return m.meter.Spent() - start - halving/logUnit*(log2(before)-log2(m.used)) }
	turns, s := m.turns(), m.newSifter()
	defer func() {
		s.finish()
		m.sifting, m.wasted = m.sifting+m.meter.Spent()-start, m.wasted+max(waste(), 0)
	}()
	m.round++
	for ; len(turns) > 0 && waste() <= allowance; turns = turns[1:] {
		turns[0].sifted = m.round
		s.place(turns[0])
	}
	m.halvings += log2(before) - log2(m.used)
	m.siftAt = max(2*m.used, leastSifted)
	if len(turns) > 0 {
		m.siftAt = max(m.used/2, leastSifted) // the others get their turns when it can be afforded
	}
}

// Reordered reports whether sifting has at least halved the diagrams.
func (m *Manager) Reordered() bool { return m.halvings >= logUnit }

// logUnit is one, for log2.
const logUnit = 1 << 12

// log2 interpolates between powers of two. Floating point could differ between machines.
func log2(n int) int64 {
	whole := bits.Len(uint(n|1)) - 1
	return int64(whole-1)*logUnit + int64(n|1)*logUnit>>whole
}
