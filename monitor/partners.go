package monitor

import (
	"hash/maphash"
	"slices"

	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/monitor/internal/certain"
)

// partners is an index of the candidates by the keys of the rule's links. It is brought up
// to date only when it is asked, which large batches never do. Keys that a case has had
// stay, and equal hashes count as equal keys: both only add to the cases that are tried.
type partners struct {
	*columns
	// stale has the cases that have changed since their keys were entered.
	stale  map[int32]bool
	byKey  map[uint64][]int32
	has    map[entry]bool
	seed   maphash.Seed
	events []int32 // a buffer
}

type entry struct {
	key uint64
	of  int32
}

func newPartners(cs *columns) *partners {
	if cs.rules.Links == nil {
		return nil
	}
	return &partners{columns: cs, stale: map[int32]bool{}, byKey: map[uint64][]int32{}, has: map[entry]bool{}, seed: maphash.MakeSeed()}
}

func (p *partners) forget(changed []int32) {
	for i := 0; p != nil && i < len(changed); i++ {
		p.stale[changed[i]] = true
	}
}

// of returns some cases, and the candidates that share a key with one of them.
func (p *partners) of(suspects []int32, now moment) []int32 {
	read := slices.Clone(suspects)
	for c := range p.stale {
		if p.states[c].isCandidate {
			read = append(read, c)
		}
	}
	p.stale = map[int32]bool{}
	x, asked := p.excerpt(now, sortedSet(read)), map[uint64]bool{}
	for place, c := range x.cases {
		_, isSuspect := slices.BinarySearch(suspects, c)
		p.eachKey(x, int32(place), func(key uint64, isRounded bool) {
			if !p.has[entry{key: key, of: c}] {
				p.has[entry{key: key, of: c}], p.byKey[key] = true, append(p.byKey[key], c)
			}
			if isSuspect {
				asked[key] = true
			}
			if isSuspect && isRounded {
				asked[key-1], asked[key+1] = true, true
			}
		})
	}
	found := slices.Clone(suspects)
	for key := range asked {
		p.meter.Work(len(p.byKey[key]))
		found = append(found, p.byKey[key]...)
	}
	return sortedSet(found)
}

// eachKey gives the keys of a case on either side of each link. A rounded number is added
// to the hash, so that its neighbours are those of the key.
func (p *partners) eachKey(x *excerpt, place int32, visit func(key uint64, isRounded bool)) {
	const keyCost = 24
	for _, link := range p.rules.Links {
		for _, side := range link.Sides {
			p.events = x.query.AppendEventsOn(p.events[:0], side.Track, place)
			p.meter.Work(keyCost * (1 + len(p.events)))
			if link.IsOfWords || len(p.events) == 0 {
				visit(p.hash(x.log, side, p.events), false)
				continue
			}
			for i, e := range p.events {
				visit(p.hash(x.log, side, p.events[i:i+1])+uint64(rounded(x.log, side, e, link.Places)), side.Number != "")
			}
		}
	}
}

func (p *partners) hash(log *eventlog.Log, side certain.Side, events []int32) uint64 {
	var h maphash.Hash
	h.SetSeed(p.seed)
	for _, field := range side.Texts {
		column := log.Column(field)
		for _, e := range events {
			_, _ = h.WriteString(column.Text(e)) // which never fails
			_ = h.WriteByte(0)
		}
	}
	return h.Sum64()
}

// rounded is 0 where there is no number. One that is too long is taken as the longest that fits.
func rounded(log *eventlog.Log, side certain.Side, event int32, places int) int64 {
	const mostDigits = 18
	if side.Number == "" || log.Column(side.Number).Text(event) == "" {
		return 0
	}
	n := log.Column(side.Number).Numbers().Exactly(event)
	if n.WholeDigits()+places > mostDigits {
		return int64(n.Sign()) * eventlog.PowerOfTen(mostDigits)
	}
	return n.Truncated(places)
}

func (p *partners) bytes() int64 {
	const bytesPerKey, bytesPerEntry = 64, 40
	if p == nil {
		return 0
	}
	return int64(len(p.byKey)*bytesPerKey + (len(p.has)+len(p.stale))*bytesPerEntry)
}
