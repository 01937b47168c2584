#include "textflag.h"

// func after(node, kids unsafe.Pointer)
// A prefetch never faults, so it may go past the end of the heap.
TEXT ·after(SB), NOSPLIT, $0-16
	// Some forty nodes on. Three lines of the cache cover the atoms and lists, which a walk does not stop at.
	MOVQ       node+0(FP), AX
	PREFETCHT0 2048(AX)
	PREFETCHT0 2112(AX)
	PREFETCHT0 2176(AX)
	MOVQ       kids+8(FP), AX
	PREFETCHT0 512(AX)
	RET
