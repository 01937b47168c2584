package prefetch

import "unsafe"

// after is in assembly, since Go has no way to say it.
//
//go:noescape
func after(node, kids unsafe.Pointer)
