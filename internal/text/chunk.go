package text

import (
	"encoding/binary"
	"math/bits"
)

// A Chunk is eight bytes of text, which are searched at once. On a short cell that takes a
// third of the time of a call to strings.IndexByte.
type Chunk uint64

const lowBits, highBits = 0x0101010101010101, 0x8080808080808080

// ChunkAt needs eight bytes from the offset on.
func ChunkAt(s string, offset int) Chunk {
	return Chunk(binary.LittleEndian.Uint64([]byte(s[offset : offset+8])))
}

// Find is zero unless c has a byte. It is Warren's test for a zero byte, which marks the
// first exactly, and may mark others after it.
func (c Chunk) Find(wanted byte) Chunk {
	c ^= lowBits * Chunk(wanted)
	return (c - lowBits) &^ c & highBits
}

// First returns the place of the first byte that Find has marked.
func (c Chunk) First() int { return bits.TrailingZeros64(uint64(c)) / 8 }
