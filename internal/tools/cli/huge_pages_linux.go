package cli

import (
	"runtime"
	"runtime/debug"
	"syscall"
)

// preferHugePages asks Linux to back the heap that is to come with pages of 2 MiB. A compile touches
// most of its memory once, so with pages of 4 KiB a fifth of its time goes on page faults.
// Go has no setting for this. But advice stays with the memory, so it is given for a block that is then freed.
func preferHugePages(size int) {
	percent := debug.SetGCPercent(-1)
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // if Linux declines, the pages stay small
	debug.SetGCPercent(percent)
	runtime.GC()
}
