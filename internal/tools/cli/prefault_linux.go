package cli

import (
	"runtime"
	"syscall"
	"unsafe"
)

// populateWrite is MADV_POPULATE_WRITE. It maps pages as a write would, and leaves what they hold alone.
const populateWrite = 23

// prefault has the system map some bytes of the heap before any pass needs them.
// It allocates a block to learn where the heap grows next, and frees it for the passes.
func prefault(size int) {
	start := uintptr(unsafe.Pointer(unsafe.SliceData(make([]byte, size))))
	runtime.GC()
	const step = 1 << 20 // the heap cannot grow during a step
	for done := 0; done+step <= size; done += step {
		_, _, refused := syscall.Syscall(syscall.SYS_MADVISE, start+uintptr(done), step, populateWrite)
		if refused != 0 { // by a kernel older than 5.14
			return
		}
	}
}
