package cli

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/nano/nano/internal/outfile"
)

// tuneRuntime suits Go's run-time to a process that is short and allocates much.
func tuneRuntime() {
	// Passes recurse as deep as trees nest, and pass.MaxDepth bounds that.
	debug.SetMaxStack(2<<30 - 1)
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		putOffCollecting()
	}
}

// firstCollection is how large the heap grows before any garbage is collected. Most compiles end sooner.
const firstCollection = 80 << 20

func putOffCollecting() {
	const usualFirstCollection, usualPercent = 4 << 20, 100 // Go scales the one by the other
	debug.SetGCPercent(usualPercent * (firstCollection / usualFirstCollection))
	// This object dies in the first collection. From then on memory matters as much as time.
	runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usualPercent)
}

// interruptGrace is how long passes get to end their child processes after Ctrl-C.
const interruptGrace = 200 * time.Millisecond

// untilInterrupted gives a context that ends at Ctrl-C or the like, shortly before the process does.
func untilInterrupted() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as nohup leaves it
			signal.Notify(signals, s)
		}
	}
	go func() {
		<-signals
		cancel()
		time.Sleep(interruptGrace)
		outfile.Abandon()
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
