//go:build windows

package machine

import (
	"os"
	"syscall"
	"unsafe"
)

// Memory returns the machine's memory.
func Memory() int64 {
	var kibibytes int64
	call := syscall.NewLazyDLL("kernel32.dll").NewProc("GetPhysicallyInstalledSystemMemory")
	if ok, _, _ := call.Call(uintptr(unsafe.Pointer(&kibibytes))); ok == 0 {
		return 0
	}
	return kibibytes << 10
}

// Peak is not known here.
func Peak(*os.ProcessState) int64 { return 0 }
