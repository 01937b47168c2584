package cli

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/nano/nano/internal/base/atomicfile"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
)

// tuneRuntime suits Go's run-time to a process that is short and allocates much.
// It gives nil if the user has chosen how to collect garbage.
func tuneRuntime() *treeCollector {
	// Passes recurse as deep as trees nest, and pass.MaxDepth bounds that.
	debug.SetMaxStack(2<<30 - 1)
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return nil
	}
	putOffCollecting(0)
	return new(treeCollector)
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

// leastGarbage is how large the heap must be for a treeCollector to act.
const leastGarbage = 32 << 20

// treeCollector collects garbage when a pass has left the trees behind, as to-ssa and select do. Nearly
// all the heap is then dead, so it costs little, and the later passes need no new memory from the system.
type treeCollector struct{ wasTree bool }

func (c *treeCollector) after(result bridge.Result) {
	_, isTree := result.Value.(*pass.Tree)
	if c.wasTree && !isTree && heapMetric("/memory/classes/heap/objects:bytes") >= leastGarbage {
		runtime.GC()
	}
	c.wasTree = isTree
}

func heapMetric(name string) uint64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// interruptGrace is how long passes get to end their child processes after Ctrl-C.
const interruptGrace = 200 * time.Millisecond

// untilInterrupted gives a context that ends at Ctrl-C or the like, shortly before the process does.
func untilInterrupted() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	for _, s := range endingSignals {
		if !signal.Ignored(s) { // as nohup leaves it
			signal.Notify(signals, s)
		}
	}
	go func() {
		<-signals
		cancel()
		time.Sleep(interruptGrace)
		atomicfile.Abandon()
		os.Exit(statusInterrupted)
	}()
	return ctx
}

// release is set by the linker in a release's archives.
var release string

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
