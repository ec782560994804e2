package program

import (
	"os"
	"os/exec"
	"strconv"
	"syscall"
)

// shell passes the command line as it is, since cmd has its own quoting.
func shell(command string) *exec.Cmd {
	c := exec.Command("cmd")
	c.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /S /C "` + command + `"`}
	return c
}

// killAll ignores errors: they mean that the processes have ended.
func killAll(p *os.Process) {
	_ = exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(p.Pid)).Run()
	_ = p.Kill()
}
