package alphabet

import (
	"sync"

	"github.com/symnfh/symnfh/internal/formula"
)

// Pairings remembers the Pairing of each atom, on whatever tracks it is read. Several
// goroutines may use it.
type Pairings struct {
	letters *Alphabet
	mutex   sync.Mutex
	known   map[pairingKey]Pairing
}

type pairingKey struct {
	op    formula.Op
	field string
	right formula.Comparison
}

// NewPairings returns an empty Pairings over a.
func NewPairings(a *Alphabet) *Pairings {
	return &Pairings{letters: a, known: map[pairingKey]Pairing{}}
}

// Of is Alphabet.Pairing.
func (p *Pairings) Of(e *formula.Expr) Pairing {
	key := pairingKey{op: e.Op, field: e.Field, right: *e.Comparison}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	pairing, ok := p.known[key]
	if !ok {
		pairing = p.letters.Pairing(e)
		p.known[key] = pairing
	}
	return pairing
}
