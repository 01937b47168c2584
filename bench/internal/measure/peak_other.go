//go:build !linux

package measure

import "os"

// peakBytes is measured only on Linux, where the compilers to compare with are.
func peakBytes(*os.ProcessState) int64 { return 0 }
