// Package machine asks the operating system about memory. Sizes are in bytes,
// and zero where it does not say.
package machine

import (
	"os"
	"runtime/debug"
	"strconv"
	"strings"
)

// Resident returns the memory that a running process holds, on Linux.
func Resident(pid int) int64 {
	return number("/proc/"+strconv.Itoa(pid)+"/statm", 1) * int64(os.Getpagesize())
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

func number(path string, field int) int64 {
	content, err := os.ReadFile(path)
	fields := strings.Fields(string(content))
	if err != nil || len(fields) <= field {
		return 0
	}
	n, _ := strconv.ParseInt(fields[field], 10, 64)
	return n
}
