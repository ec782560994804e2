//go:build unix

package program

import (
	"os"
	"os/exec"
	"syscall"
)

// shell gives the command a process group, so that killAll reaches its children.
func shell(command string) *exec.Cmd {
	c := exec.Command("/bin/sh", "-c", command)
	c.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return c
}

func killAll(p *os.Process) {
	_ = syscall.Kill(-p.Pid, syscall.SIGKILL) // it fails only if they have all ended
}
