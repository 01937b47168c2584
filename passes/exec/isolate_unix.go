//go:build unix

package exec

import (
	"os/exec"
	"syscall"
)

// isolate gives a process a group of its own, so that ending it ends its
// children too. The function that it returns ends any that outlive it.
func isolate(process *exec.Cmd) (cleanUp func()) {
	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	process.Cancel = func() error { return syscall.Kill(-process.Process.Pid, syscall.SIGKILL) }
	return func() {
		if process.Process != nil {
			_ = process.Cancel() // most often the group is empty already
		}
	}
}
