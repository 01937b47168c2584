package cmd

import (
	"context"
	"os"
	"runtime/debug"
	"time"

	"github.com/nano/nano/internal/outfile"
)

// tuneRuntime suits Go's run-time to a process that is short and allocates much.
func tuneRuntime() {
	// Passes recurse as deep as trees nest, and ir.MaxDepth bounds that.
	debug.SetMaxStack(2<<30 - 1)
}

// interruptGrace is how long passes get to end their child processes after Ctrl-C.
const interruptGrace = 200 * time.Millisecond

func exitWhenInterrupted(ctx context.Context) {
	<-ctx.Done()
	time.Sleep(interruptGrace)
	outfile.Abandon()
	os.Exit(statusInterrupted)
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
