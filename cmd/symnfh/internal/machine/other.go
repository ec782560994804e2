//go:build !linux && !darwin && !windows

package machine

import "os"

// Memory is not known here.
func Memory() int64 { return 0 }

// Peak is not known here.
func Peak(*os.ProcessState) int64 { return 0 }
