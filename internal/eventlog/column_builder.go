package eventlog

import (
	"encoding/binary"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/text"
)

// deltas holds numbers as varints of their differences. While a file is read its
// size is unknown, and these take a third of what growing arrays would.
type deltas struct {
	// full has the earlier blocks, so that nothing is copied as they grow.
	full  [][]byte
	block []byte
	last  int64
	count int
}

func (d *deltas) add(n int64) {
	const smallestBlock, largestBlock = 64, 1 << 18
	if cap(d.block)-len(d.block) < binary.MaxVarintLen64 {
		d.full, d.block = append(d.full, d.block), make([]byte, 0, min(max(2*cap(d.block), smallestBlock), largestBlock))
	}
	used := len(d.block)
	d.block = d.block[:used+binary.PutVarint(d.block[used:cap(d.block)], n-d.last)]
	d.last = n
	d.count++
}

func (d *deltas) all() iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		i, n := 0, int64(0)
		for _, rest := range append(slices.Clip(d.full), d.block) {
			for ; len(rest) > 0; i++ {
				zigzag, length := binary.Uvarint(rest) // which, unlike Varint, is inlined
				n, rest = n+(int64(zigzag>>1)^-int64(zigzag&1)), rest[length:]
				if !yield(i, n) {
					return
				}
			}
		}
	}
}

// spread puts each number at its place, or leaves them in order if there are no places.
func spread[T uint8 | int32 | int64](d *deltas, places []int32) []T {
	numbers := make([]T, d.count)
	for i, n := range d.all() {
		if places != nil {
			i = int(places[i])
		}
		numbers[i] = T(n)
	}
	return numbers
}

// fewValues fit a byte each. A column that passes them is held by value if it can be.
const fewValues = math.MaxUint8 + 1

// ColumnBuilder takes the cells of a field one by one. It starts with a dictionary,
// drops that if the values turn out to be many and chrono.Scan reads them all, and
// returns to it for good at the first that it does not.
type ColumnBuilder struct {
	letters *alphabet.Alphabet
	field   alphabet.Field
	keys    deltas
	spelling
	// aliases has the cells that stand for another, such as yes for true.
	aliases map[string]string
	// mayPack is false once styles have been tried.
	mayPack   bool
	lastStyle int
	// reader has, for a numeric field, each value of the dictionary or one of each style.
	reader  chrono.Column
	missing MissingCells
}

// NewNumberBuilder returns a builder for numbers or times that belong to no field.
func NewNumberBuilder() *ColumnBuilder {
	return newColumnBuilder(alphabet.New(), alphabet.Field{Open: true, Numeric: true})
}

func newColumnBuilder(letters *alphabet.Alphabet, f alphabet.Field) *ColumnBuilder {
	return &ColumnBuilder{letters: letters, field: f, spelling: spelling{values: new(Dictionary)}, mayPack: f.Open}
}

// Add takes the next cell. An error is a *text.Error, or else chrono's reason why
// the cell does not fit a numeric field.
func (b *ColumnBuilder) Add(cell string) error {
	key, err := b.keyFor(cell)
	if err != nil {
		return err
	}
	b.add(key)
	return nil
}

// add takes what keyFor returned last.
func (b *ColumnBuilder) add(key int64) {
	b.keys.add(key)
	if b.mayPack && b.values.Len() > fewValues {
		b.mayPack = false
		b.pack()
	}
}

func (b *ColumnBuilder) keyFor(cell string) (int64, error) {
	if b.styles != nil {
		if key, ok := b.packedKey(cell); ok {
			return key, nil
		}
	} else if last := int32(b.keys.last); b.keys.count > 0 && b.values.At(last) == cell { // as in a run of one case or one user
		return int64(last), nil
	} else if index, ok := b.values.Find(cell); ok {
		return int64(index), nil
	}
	value, err := b.resolve(cell)
	if err != nil {
		return 0, err
	}
	if value != cell {
		return b.keyFor(value)
	}
	if b.styles != nil {
		b.unpackAll()
	}
	return b.newKey(value)
}

// resolve returns the value that a cell stands for.
func (b *ColumnBuilder) resolve(cell string) (string, error) {
	if b.field.IsMissing(cell) {
		b.missing.Add(b.field.Name, cell)
		return "", nil
	}
	if b.field.Open {
		return text.Normalize(cell), nil
	}
	if value, ok := b.aliases[cell]; ok {
		return value, nil
	}
	value, err := b.letters.ResolveCell(b.field, cell)
	if err != nil {
		return "", err
	}
	if value != cell {
		if b.aliases == nil {
			b.aliases = map[string]string{}
		}
		b.aliases[strings.Clone(cell)] = value
	}
	return value, nil
}

func (b *ColumnBuilder) newKey(value string) (int64, error) {
	if b.field.Numeric && value != "" {
		if err := b.reader.Add(value); err != nil {
			return 0, err
		}
	}
	return int64(b.values.Add(value)), nil
}

// packedKey is not ok if the cell has no style, or one that does not fit the others.
func (b *ColumnBuilder) packedKey(cell string) (key int64, ok bool) {
	of, key, ok := split(cell)
	if !ok {
		return 0, false
	}
	if b.lastStyle >= len(b.styles) || b.styles[b.lastStyle] != of {
		index := slices.Index(b.styles, of)
		if index < 0 {
			if len(b.styles) == 1<<styleBits || b.field.Numeric && cell != "" && b.reader.Add(cell) != nil {
				return 0, false
			}
			index, b.styles = len(b.styles), append(b.styles, of)
		}
		b.lastStyle = index
	}
	return key | int64(b.lastStyle), true
}

// pack changes nothing unless every value so far has a style.
func (b *ColumnBuilder) pack() {
	packed, keys := ColumnBuilder{field: b.field}, make([]int64, b.values.Len())
	for i := range keys {
		key, ok := packed.packedKey(b.values.At(int32(i)))
		if !ok {
			return
		}
		keys[i] = key
	}
	for _, index := range b.keys.all() {
		packed.keys.add(keys[index])
	}
	b.keys, b.spelling, b.reader = packed.keys, packed.spelling, packed.reader
}

func (b *ColumnBuilder) unpackAll() {
	keys, old := b.keys, b.spelling
	b.keys, b.spelling, b.reader = deltas{}, spelling{values: new(Dictionary)}, chrono.Column{}
	for _, packed := range keys.all() {
		key, _ := b.keyFor(old.TextOf(packed)) // which has been accepted before
		b.keys.add(key)
	}
}

// Column returns the cells so far, each at its place. Without places they stay in order.
func (b *ColumnBuilder) Column(places []int32) *Column {
	c := Column{spelling: b.spelling, kind: b.reader.Kind()}
	if b.styles != nil {
		return c.withKeys(Keys{longs: spread[int64](&b.keys, places)})
	}
	if b.field.Numeric {
		empty, ok := b.values.Find("")
		if !ok {
			empty = int32(b.values.Len())
		}
		for _, r := range b.reader.Readings() {
			c.readings = append(c.readings, reading{Reading: r, empty: int64(empty)})
		}
	}
	if b.values.Len() <= fewValues {
		return c.withKeys(Keys{bytes: spread[uint8](&b.keys, places)})
	}
	return c.withKeys(Keys{ints: spread[int32](&b.keys, places)})
}
