//go:build linux

package machine

import (
	"os"
	"syscall"
)

// Memory returns the machine's memory, or the limit of a control group if that is less.
func Memory() int64 {
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) != nil {
		return 0
	}
	return containedMemory(os.DirFS("/"), int64(info.Totalram)*int64(info.Unit))
}

// Peak returns the most memory that a finished process held.
func Peak(state *os.ProcessState) int64 {
	return int64(state.SysUsage().(*syscall.Rusage).Maxrss) << 10
}
