//go:build darwin

package machine

import (
	"encoding/binary"
	"os"
	"syscall"
)

// Memory returns the machine's memory.
func Memory() int64 {
	// Sysctl takes the number for a string, and drops its last zero byte.
	raw, err := syscall.Sysctl("hw.memsize")
	if err != nil || len(raw) < 7 {
		return 0
	}
	return int64(binary.LittleEndian.Uint64([]byte(raw + "\x00")))
}

// Peak returns the most memory that a finished process held.
func Peak(state *os.ProcessState) int64 { return state.SysUsage().(*syscall.Rusage).Maxrss }
