// Package machine asks the operating system about memory. Sizes are in bytes,
// and zero where it does not say.
package machine

import (
	"os"
	"strconv"
	"strings"
)

// Resident returns the memory that a running process holds, on Linux.
func Resident(pid int) int64 {
	return number("/proc/"+strconv.Itoa(pid)+"/statm", 1) * int64(os.Getpagesize())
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
