package eventlog

import (
	"slices"
	"sync"

	"github.com/symnfh/symnfh/internal/chrono"
)

// Keys has a number for each event, in the narrowest of three widths. No key is
// negative.
type Keys struct {
	bytes []uint8
	ints  []int32
	longs []int64
}

// At returns the key of an event.
func (k *Keys) At(event int32) int64 {
	switch {
	case k.bytes != nil:
		return int64(k.bytes[event])
	case k.ints != nil:
		return int64(k.ints[event])
	}
	return k.longs[event]
}

func (k *Keys) length() int { return len(k.bytes) + len(k.ints) + len(k.longs) }

// gather returns nil for nil.
func gather[T any](values []T, indexes []int32) []T {
	if values == nil {
		return nil
	}
	gathered := make([]T, len(indexes))
	for i, index := range indexes {
		gathered[i] = values[index]
	}
	return gathered
}

// Column has the cells of one field. Two cells have the same text exactly if they
// have the same key.
type Column struct {
	Keys
	spelling
	// readings are those of a numeric field, of which the first counts.
	readings []reading
	kind     chrono.Kind
	numbers  func() *Numbers
}

// spelling turns keys into text and back. A key is either the place of the text in
// a dictionary or, if there are styles, the value itself together with its style.
type spelling struct {
	values *Dictionary
	styles []style
	// isSparse means that the column has few of the dictionary's values.
	isSparse bool
}

// A style is a layout, and the bits of a value that its key has no room for.
type style struct {
	chrono.Layout
	high    int16
	isEmpty bool
}

const (
	// styleBits leave room for a few zones, each with every length of fraction.
	styleBits = 8
	lowBits   = 63 - styleBits
)

// split returns the style of a cell, and its key less the number of that style.
func split(cell string) (s style, key int64, ok bool) {
	if cell == "" {
		return style{isEmpty: true}, 0, true
	}
	units, layout, ok := chrono.Scan(cell)
	return style{Layout: layout, high: int16(units >> lowBits)}, units & (1<<lowBits - 1) << styleBits, ok
}

func (s *spelling) unpack(key int64) (units int64, of *style) {
	of = &s.styles[key&(1<<styleBits-1)]
	return int64(of.high)<<lowBits | key>>styleBits, of
}

// TextOf returns the text that has a key.
func (s *spelling) TextOf(key int64) string {
	if s.styles == nil {
		return s.values.At(int32(key))
	}
	units, of := s.unpack(key)
	if of.isEmpty {
		return ""
	}
	return of.Format(units)
}

// KeyOf returns the key that a cell with this text has, if one can have it.
func (s *spelling) KeyOf(text string) (key int64, ok bool) {
	if s.styles == nil {
		index, ok := s.values.Find(text)
		return int64(index), ok
	}
	of, key, ok := split(text)
	index := slices.Index(s.styles, of)
	return key | int64(index), ok && index >= 0
}

// KeyCount returns a number that all keys are below, or 0 if they are far apart.
func (s *spelling) KeyCount() int {
	if s.styles != nil || s.isSparse {
		return 0
	}
	return s.values.Len()
}

// Text returns a cell as the file spelled it.
func (c *Column) Text(event int32) string { return c.TextOf(c.At(event)) }

// Kind says whether a numeric field has numbers or times. It has no category if
// every cell is empty.
func (c *Column) Kind() chrono.Kind { return c.kind }

// Numbers returns the values of a numeric field.
func (c *Column) Numbers() *Numbers { return c.numbers() }

func (c *Column) withKeys(keys Keys) *Column {
	changed := *c
	changed.Keys = keys
	changed.numbers = sync.OnceValue(func() *Numbers { return changed.read(0) })
	return &changed
}

func (c *Column) selected(events []int32) *Column {
	return c.withKeys(Keys{bytes: gather(c.bytes, events), ints: gather(c.ints, events), longs: gather(c.longs, events)})
}

// mostSampled values are compared for look-alikes. Each costs about a microsecond
// and 100 bytes, and a column with more holds identifiers that a program made.
const mostSampled = 1 << 15

// sample returns distinct values of the column, in order of first appearance: those
// of wanted that it has, and all the others unless they are very many.
func (c *Column) sample(wanted []string) (values []string) {
	most := mostSampled
	isNumber := func(s style) bool { return !s.IsDate() && !s.isEmpty }
	if c.kind.IsTime() || len(c.styles) == 1 || c.styles != nil && !slices.ContainsFunc(c.styles, isNumber) { // so no two values look alike
		most = 1
	}
	missing, seen := map[int64]bool{}, map[int64]bool{}
	for _, value := range wanted {
		if key, ok := c.KeyOf(value); ok {
			missing[key] = true
		}
	}
	isPassed := make([]bool, c.KeyCount())
	for e := range int32(c.length()) {
		key := c.At(e)
		if len(isPassed) > 0 && isPassed[key] {
			continue
		} else if len(isPassed) > 0 {
			isPassed[key] = true
		}
		if len(values) < most && !seen[key] || missing[key] {
			seen[key], values = true, append(values, c.TextOf(key))
			delete(missing, key)
		} else if len(values) >= most && len(missing) == 0 {
			break
		}
	}
	return values
}
