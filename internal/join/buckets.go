package join

import (
	"math/bits"
	"slices"
)

// The index of a step: its rows, in buckets by their keys.

// fillBuckets is a counting sort.
func (s *step) fillBuckets() {
	var rows, lastCase []int32
	if s.onePerCase {
		lastCase = slices.Repeat([]int32{-1}, s.keys[0].measured.keyCount-foreignKey)
	}
	isRepeat := func(row int32) bool {
		s.bind(row)
		last := &lastCase[s.keys[0].measured.value()-foreignKey]
		isRepeat := *last == s.caseOf[row]
		*last = s.caseOf[row]
		return isRepeat
	}
	for _, c := range s.query.words.First {
		s.query.meter.Work(1)
		if s.caseOf != nil {
			start := len(rows)
			rows = s.appendEvents(rows, c)
			if s.onePerCase {
				rows = rows[:start+len(slices.DeleteFunc(rows[start:], isRepeat))]
			}
		} else if s.bind(c); s.filter.holds() {
			rows = append(rows, c)
		}
	}
	s.buckets = s.chooseBuckets(rows)
	s.starts, s.rows = make([]int32, s.buckets.count+1), make([]int32, len(rows))
	bucketOf := func(row int32) int32 {
		s.query.meter.Work(1 + len(s.keys))
		s.bind(row)
		return s.buckets.of(func(key *test) int64 { return key.measured.value() })
	}
	for _, row := range rows {
		if b := bucketOf(row); b >= 0 {
			s.starts[b]++
		}
	}
	for b := range s.buckets.count {
		s.starts[b+1] += s.starts[b]
	}
	for _, row := range slices.Backward(rows) {
		if b := bucketOf(row); b >= 0 {
			s.starts[b]--
			s.rows[s.starts[b]] = row
		}
	}
	s.rows = s.rows[:s.starts[s.buckets.count]]
}

// A bucketing is a hash function on keys.
type bucketing struct {
	count uint64
	keys  []*test
	// If it keeps the order of its one key, a bucket has 2^shift values, from least on.
	keepsOrder bool
	least      int64
	shift      int
}

// chooseBuckets keeps the order of a key if that alone spreads the rows well. Events that
// are near in a log are mostly near in time, so their buckets are then still in the cache.
func (s *step) chooseBuckets(rows []int32) bucketing {
	if s.isDirect {
		return bucketing{count: uint64(s.keys[0].measured.keyCount - foreignKey), keys: s.keys, keepsOrder: true, least: foreignKey}
	}
	b := bucketing{count: 1, keys: s.keys}
	if len(s.keys) > 0 {
		b.count <<= bits.Len(uint(len(rows) / 2))
	}
	for i, key := range s.keys {
		least, most := int64(noMost), int64(noLeast)
		s.query.meter.Work(len(rows))
		for _, row := range rows {
			s.bind(row)
			if value := key.measured.value(); value != missing {
				least, most = min(least, value), max(most, value)
			}
		}
		if span := uint64(most - least); least < most && span >= b.count/2 {
			return bucketing{count: b.count, keys: s.keys[i : i+1], keepsOrder: true, least: least, shift: bits.Len64(span / b.count)}
		}
	}
	return b
}

// of returns -1 for a key that can match no row.
func (b *bucketing) of(valueOf func(key *test) int64) int32 {
	const goldenRatio = 0x9E3779B97F4A7C15 // 2^64 divided by it, as in Fibonacci hashing
	if b.keepsOrder {
		if bucket := uint64(valueOf(b.keys[0])-b.least) >> b.shift; bucket < b.count {
			return int32(bucket)
		}
		return -1
	}
	hash := uint64(0)
	for _, key := range b.keys {
		hash = (bits.RotateLeft64(hash, 29) ^ uint64(valueOf(key))) * goldenRatio
	}
	return int32(((hash ^ hash>>32) * goldenRatio >> 32) & (b.count - 1))
}
