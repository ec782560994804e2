// Package machine asks the operating system about memory. Sizes are in bytes,
// and zero where it does not say.
package machine

import (
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
)

// Resident returns the memory that a running process holds, on Linux.
func Resident(pid int) int64 {
	var mapped, resident int64 // in pages
	_, _ = fmt.Sscan(read(os.DirFS("/"), "/proc/"+strconv.Itoa(pid)+"/statm"), &mapped, &resident)
	return resident * int64(os.Getpagesize())
}

// ForgetPeak lowers this process's record of its memory as far as it can. Linux
// starts a child's Peak at its parent's.
func ForgetPeak() {
	debug.FreeOSMemory()
	const resetPeak = "5"
	if file, err := os.OpenFile("/proc/self/clear_refs", os.O_WRONLY, 0); err == nil {
		_, _ = file.WriteString(resetPeak) // at worst, small peaks read too high
		file.Close()
	}
}
