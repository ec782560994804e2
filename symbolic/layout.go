// Package symbolic provides word automata over tuple letters that are encoded
// as bits. It knows nothing of quantifiers.
//
// Every automaton here is in normal form: when all the tracks that it reads
// hold padding, each state loops and does nothing else. Trailing padding is
// then harmless, and the form survives complement, product and substitution.
// Illegal words are don't-cares, which only Search and Legal exclude.
//
// The package is part of the engine and not of the promised API: its entry
// points need a meter, which only this module can make.
package symbolic

import (
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/internal/spec/guard"
)

// Layout assigns a decision variable to each bit of a tuple letter. It is
// immutable.
//
// A track has a padding bit and the bits of each field's value. When the
// padding bit is set the others mean nothing, and a pattern past a field's last
// value means that value. So every pattern is some letter, and negation needs
// no domain constraint.
type Layout struct {
	Alphabet      *alphabet.Alphabet
	tracks        int
	paddingStride int
	fields        []placement
	Bits          []Bit // by level
	places        []int // by track
	usage         usage
}

type placement struct{ width, first, trackStride, bitStride int }

type Bit struct {
	Track guard.Track
	Field int32 // or paddingBit
	Shift uint8
}

const PaddingBit = -1

// NewLayout chooses a variable order for the given bodies. Keeping a track's
// bits together is exponential in the bits that are compared between tracks;
// keeping a field's bits together is exponential in the tracks.
func NewLayout(m *limit.Meter, letters *alphabet.Alphabet, tracks int, bodies ...body.Body) *Layout {
	const fewFields = 12 // on one track, any order of so many will do
	use := usage{fields: make([]fieldUse, len(letters.Fields))}
	if tracks > 1 || len(letters.Fields) > fewFields {
		for _, b := range bodies {
			use.record(m, letters, b)
		}
	}
	return newLayout(m, letters, tracks, use)
}

// FixedLayout returns an order that depends on its arguments alone.
func FixedLayout(m *limit.Meter, letters *alphabet.Alphabet, tracks int) *Layout {
	return newLayout(m, letters, tracks, usage{fields: slices.Repeat([]fieldUse{{compared: tracks > 1}}, len(letters.Fields))})
}

// WithTracks returns the layout for the same purpose with another number of tracks.
func (l *Layout) WithTracks(m *limit.Meter, tracks int) *Layout {
	return newLayout(m, l.Alphabet, tracks, l.usage)
}

// Tracks returns the number of tracks.
func (l *Layout) Tracks() int { return l.tracks }

func newLayout(m *limit.Meter, letters *alphabet.Alphabet, tracks int, usage usage) *Layout {
	use := usage.fields
	l := &Layout{Alphabet: letters, tracks: tracks, usage: usage, places: usage.trackLinks.places(tracks), fields: make([]placement, len(use))}
	perTrack, comparedBits, sharedBits, sharedFields := 1, 0, 0, 0
	for i, f := range letters.Fields {
		width := bits.Len(uint(max(len(f.Values), 1) - 1))
		l.fields[i].width = width
		perTrack += width
		if use[i].compared {
			comparedBits += width
		}
		if use[i].compared || use[i].shared {
			sharedBits, sharedFields = sharedBits+width, sharedFields+1
		}
	}
	m.Require("decision variables", int64(tracks)*int64(perTrack), bdd.MaxLevels)

	const mostAffordable = 15 // as an exponent
	byField := comparedBits > min(tracks, mostAffordable) ||
		sharedFields > 1 && sharedBits > 2*tracks && tracks <= mostAffordable
	next := 1
	if l.paddingStride = perTrack; byField {
		l.paddingStride, next = 1, tracks
	}
	order := make([]int, len(l.fields))
	for i, place := range usage.fieldLinks.places(len(order)) {
		order[place] = i
	}
	for _, i := range order {
		p := &l.fields[i]
		switch {
		case !byField:
			*p, next = placement{p.width, next, perTrack, 1}, next+p.width
		case use[i].compared:
			*p, next = placement{p.width, next, 1, tracks}, next+p.width*tracks
		default:
			*p, next = placement{p.width, next, p.width, 1}, next+p.width*tracks
		}
	}

	l.Bits = make([]Bit, tracks*perTrack)
	for t := range guard.Track(tracks) {
		l.Bits[l.Level(Bit{t, PaddingBit, 0})] = Bit{t, PaddingBit, 0}
		for field, p := range l.fields {
			for shift := range p.width {
				b := Bit{t, int32(field), uint8(shift)}
				l.Bits[l.Level(b)] = b
			}
		}
	}
	return l
}

// Level puts the more significant bits of a value higher.
func (l *Layout) Level(b Bit) bdd.Level {
	if b.Field == PaddingBit {
		return bdd.Level(l.places[b.Track] * l.paddingStride)
	}
	p := l.fields[b.Field]
	return bdd.Level(p.first + l.places[b.Track]*p.trackStride + (p.width-1-int(b.Shift))*p.bitStride)
}

// Width returns the number of bits of a field.
func (l *Layout) Width(field int) int { return l.fields[field].width }

// Adjacent reports whether the bits of a field on one track have neighbouring levels.
func (l *Layout) Adjacent(field int32) bool { return l.fields[field].bitStride == 1 }

// Decode returns the tuple letter in which exactly the given bits are set.
func (l *Layout) Decode(set []bdd.Level) []alphabet.Code {
	n := len(l.fields)
	values, tuple := make(alphabet.Code, l.tracks*n+1), make([]alphabet.Code, l.tracks)
	for t := range tuple {
		tuple[t] = values[t*n : (t+1)*n : (t+1)*n]
	}
	for _, level := range set {
		if b := l.Bits[level]; b.Field == PaddingBit {
			tuple[b.Track] = nil
		} else {
			value := &values[int(b.Track)*n+int(b.Field)]
			*value |= 1 << b.Shift
		}
	}
	for _, code := range tuple {
		for field := range code {
			code[field] = min(code[field], int32(len(l.Alphabet.Fields[field].Values)-1))
		}
	}
	return tuple
}

func (l *Layout) decode(set []bdd.Level) []alphabet.Code { return l.Decode(set) }

// Tracks returns the tracks 0 to n-1.
func Tracks(n int) []guard.Track {
	tracks := make([]guard.Track, n)
	for t := range tracks {
		tracks[t] = guard.Track(t)
	}
	return tracks
}
