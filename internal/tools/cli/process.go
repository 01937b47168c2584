package cli

import (
	"context"
	"os"
	"os/signal"
	"runtime/debug"
	"time"

	"github.com/nano/nano/internal/base/atomicfile"
)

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
