package symbolic

import (
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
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

// A placement says where the bits of one field are, and how far apart.
type placement struct{ width, first, trackStride, bitStride int }

// Bit is one decision variable.
type Bit struct {
	Track formula.Track
	Field int32 // or PaddingBit
	Shift uint8
}

// PaddingBit stands for the field of the bit that says whether a track has ended.
const PaddingBit = -1

func paddingOf(t formula.Track) Bit { return Bit{Track: t, Field: PaddingBit} }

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
	allCompared := slices.Repeat([]fieldUse{{compared: tracks > 1}}, len(letters.Fields))
	return newLayout(m, letters, tracks, usage{fields: allCompared})
}

// WithTracks returns the layout for the same purpose with another number of tracks.
func (l *Layout) WithTracks(m *limit.Meter, tracks int) *Layout {
	return newLayout(m, l.Alphabet, tracks, l.usage)
}

// Tracks returns the number of tracks.
func (l *Layout) Tracks() int { return l.tracks }

func newLayout(m *limit.Meter, letters *alphabet.Alphabet, tracks int, use usage) *Layout {
	l := &Layout{Alphabet: letters, tracks: tracks, usage: use, places: use.trackLinks.places(tracks)}
	l.fields = make([]placement, len(letters.Fields))
	perTrack := 1
	for i, f := range letters.Fields {
		l.fields[i].width = bits.Len(uint(max(len(f.Values), 1) - 1))
		perTrack += l.fields[i].width
	}
	m.Require("decision variables", int64(tracks)*int64(perTrack), bdd.MaxLevels)
	if l.suitsFieldsTogether() {
		l.keepFieldsTogether()
	} else {
		l.keepTracksTogether(perTrack)
	}

	l.Bits = make([]Bit, tracks*perTrack)
	for t := range formula.Track(tracks) {
		l.Bits[l.Level(paddingOf(t))] = paddingOf(t)
		for field, p := range l.fields {
			for shift := range uint8(p.width) {
				b := Bit{Track: t, Field: int32(field), Shift: shift}
				l.Bits[l.Level(b)] = b
			}
		}
	}
	return l
}

// mostRemembered is the bits that a BDD can afford to remember across one cut,
// which takes up to 2^15 nodes.
const mostRemembered = 15

// suitsFieldsTogether compares what each order must remember: the bits that tracks
// have in common, or one padding bit for each track.
func (l *Layout) suitsFieldsTogether() bool {
	comparedBits, sharedBits, sharedFields := 0, 0, 0
	for i, use := range l.usage.fields {
		if use.compared {
			comparedBits += l.fields[i].width
		}
		if use.compared || use.shared {
			sharedBits += l.fields[i].width
			sharedFields++
		}
	}
	comparesMuch := comparedBits > min(l.tracks, mostRemembered)
	sharesMuch := sharedFields > 1 && sharedBits > 2*l.tracks && l.tracks <= mostRemembered
	return comparesMuch || sharesMuch
}

// fieldOrder returns the fields from the top.
func (l *Layout) fieldOrder() []int {
	order := make([]int, len(l.fields))
	for i, place := range l.usage.fieldLinks.places(len(order)) {
		order[place] = i
	}
	return order
}

func (l *Layout) keepTracksTogether(perTrack int) {
	l.paddingStride = perTrack
	next := 1
	for _, i := range l.fieldOrder() {
		p := &l.fields[i]
		p.first, p.trackStride, p.bitStride = next, perTrack, 1
		next += p.width
	}
}

// keepFieldsTogether interleaves the tracks bit by bit in a field that is compared,
// and value by value in the others.
func (l *Layout) keepFieldsTogether() {
	l.paddingStride = 1
	next := l.tracks
	for _, i := range l.fieldOrder() {
		p := &l.fields[i]
		p.first, p.trackStride, p.bitStride = next, p.width, 1
		if l.usage.fields[i].compared {
			p.trackStride, p.bitStride = 1, l.tracks
		}
		next += p.width * l.tracks
	}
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
