//go:build !amd64

package prefetch

import "unsafe"

// after does nothing where its gain has not been measured.
func after(_, _ unsafe.Pointer) {}
