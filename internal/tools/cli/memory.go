package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
)

// tuneRuntime suits Go's run-time to a process that is short and allocates much.
// It gives nil if the user has chosen how to collect garbage.
func tuneRuntime() *heapTuner {
	// Passes recurse as deep as trees nest, and pass.MaxDepth bounds that.
	debug.SetMaxStack(2<<30 - 1)
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return nil
	}
	putOffCollecting(0)
	return new(heapTuner)
}

// leastHeap is how large the heap may always grow before garbage is collected. Most compiles end sooner.
const leastHeap = 80 << 20

// putOffCollecting sets how far the heap grows before the next collection, and does so again after each.
// Go has no such floor, only a percentage, by which it scales what is alive and its own floor of 4 MiB.
func putOffCollecting(alive uint64) {
	const usualFloor, usualPercent = 4 << 20, 100
	debug.SetGCPercent(max(usualPercent, int(usualPercent*leastHeap/max(alive, usualFloor))-usualPercent))
	// This object dies in the next collection.
	runtime.AddCleanup(new(*int), func(name string) { putOffCollecting(heapMetric(name)) }, "/gc/heap/live:bytes")
}

// heapTuner spares the passes the wait for new memory from the system, which is a sixth of a large compile.
type heapTuner struct{ wasTree bool }

// The trees of a program take about this many bytes for each byte of its source.
const treeBytesPerByte = 160

// leastPrefault is the least memory that repays the cost of asking for it ahead.
const leastPrefault = 16 << 20

// before asks for the memory of a large program's trees on a second core, which the front end leaves idle.
func (*heapTuner) before(start bridge.Result) {
	source, isSource := start.Value.(*pass.Source)
	if !isSource || runtime.GOMAXPROCS(0) == 1 {
		return
	}
	size := min(len(source.File.Text), leastHeap/2/treeBytesPerByte) * treeBytesPerByte
	if size >= leastPrefault {
		go prefault(size)
	}
}

// leastGarbage is how large the heap must be for a collection between passes.
const leastGarbage = 32 << 20

// after collects garbage when a pass has left the trees behind, as to-ssa and select do.
// Nearly all the heap is then dead, so it costs little, and the later passes reuse its memory.
func (h *heapTuner) after(result bridge.Result) {
	_, isTree := result.Value.(*pass.Tree)
	if h.wasTree && !isTree && heapMetric("/memory/classes/heap/objects:bytes") >= leastGarbage {
		runtime.GC()
	}
	h.wasTree = isTree
}

func heapMetric(name string) uint64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
