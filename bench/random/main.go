// Command random compiles random Tiger programs, verifies and runs each after every pass,
// and reports those whose behaviour changes. It saves them, ready for nano blame and reduce.
//
//	go run ./bench/random -n 10000 -O 2
//	go run ./bench/random -n 500 -target all -outside
//	go run ./bench/random -seed 7 -print
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/nano/nano/driver"
	"github.com/nano/nano/internal/crosscheck"
	"github.com/nano/nano/internal/toolchain"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/passes"
)

var (
	count       = flag.Uint64("n", 1000, "how many programs to try")
	firstSeed   = flag.Uint64("seed", 0, "the seed of the first program")
	level       = flag.Int("O", 2, "the `level` of optimisation")
	pipeline    = flag.String("pipeline", "tiger", "the pipeline's name or `file`")
	target      = flag.String("target", "spim", "the target, or all")
	registers   = flag.Int("registers", 0, "allocate with only `N` registers")
	allowExec   = flag.Bool("allow-exec", false, "let the pipeline run commands")
	outside     = flag.Bool("outside", false, "also run the output under the target's own tools, such as spim or qemu")
	workers     = flag.Int("j", runtime.GOMAXPROCS(0), "how many programs to try at once")
	maxFailures = flag.Int64("failures", 5, "stop after this many failures")
	keep        = flag.String("keep", filepath.Join(os.TempDir(), "nano-random"), "the `folder` for programs that fail")
	printOnly   = flag.Bool("print", false, "only print the first program")
)

func main() {
	flag.Parse()
	debug.SetGCPercent(800) // little is alive at any time
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run() error {
	if *printOnly {
		_, err := fmt.Print(crosscheck.Random(*firstSeed).Source)
		return err
	}
	targets := []string{*target}
	if *target == "all" {
		targets = slices.Sorted(maps.Keys(toolchain.Targets))
	}
	var errs []error
	for _, target := range targets {
		p, err := passes.Load(*pipeline, driver.Options{Opt: *level, Target: target, Registers: *registers, AllowExec: *allowExec})
		if err != nil {
			return err
		}
		errs = append(errs, tryAll(p))
	}
	return errors.Join(errs...)
}

func tryAll(p *driver.Pipeline) error {
	var agreed, faulted, failed atomic.Int64
	var group errgroup.Group
	group.SetLimit(max(1, *workers))
	start := time.Now()
	for i := uint64(0); i < *count && failed.Load() < *maxFailures; i++ {
		group.Go(func() error {
			program := crosscheck.Random(*firstSeed + i)
			outcome, err := program.Agree(context.Background(), p, *outside)
			if err != nil {
				failed.Add(1)
				return save(program, err)
			}
			if agreed.Add(1); outcome.Exit == ir.FaultStatus {
				faulted.Add(1)
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	fmt.Printf("%s -O%d: %d programs agree after every pass; %d of them end in a run-time fault (%.0f s)\n",
		p.Settings.Target, *level, agreed.Load(), faulted.Load(), time.Since(start).Seconds())
	if failed.Load() > 0 {
		return fmt.Errorf("%s -O%d: %d programs failed", p.Settings.Target, *level, failed.Load())
	}
	return nil
}

// save reports a failure, and keeps the program with its input beside it.
func save(program crosscheck.Program, failure error) error {
	path := filepath.Join(*keep, program.Name)
	fmt.Printf("%s: %v\n", path, failure)
	return errors.Join(
		os.MkdirAll(*keep, 0o755),
		os.WriteFile(path, []byte(program.Source), 0o644),
		os.WriteFile(strings.TrimSuffix(path, ".tig")+".in", []byte(program.Input), 0o644),
	)
}
