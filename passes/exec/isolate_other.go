//go:build !unix

package exec

import "os/exec"

// isolate does nothing where there are no process groups: only the process itself is ended.
func isolate(*exec.Cmd) (cleanUp func()) { return func() {} }
