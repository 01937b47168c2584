// Command random compiles random programs, verifies and runs each after every pass,
// and reports those whose behaviour changes. It saves them, ready for nano blame and reduce.
//
//	go run ./bench/random -n 10000 -O 2
//	go run ./bench/random -n 500 -target all -outside
//	go run ./bench/random -n 2000 -across
//	go run ./bench/random -n 500 -language minijava
//	go run ./bench/random -seed 7 -print
package main

import (
	"cmp"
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

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/toolchain"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
)

var (
	count       = flag.Uint64("n", 1000, "how many programs to try")
	firstSeed   = flag.Uint64("seed", 0, "the seed of the first program")
	level       = flag.Int("O", 2, "the `level` of optimisation")
	language    = flag.String("language", "tiger", "the language of the programs; an outside compiler judges all but Tiger's")
	pipeline    = flag.String("pipeline", "", "the pipeline's name or `file`; by default the language's")
	target      = flag.String("target", "spim", "the target, or all")
	registers   = flag.Int("registers", 0, "allocate with only `N` registers")
	gc          = flag.String("gc", "on", "the collector's `mode`: on, off or stress")
	allowExec   = flag.Bool("allow-exec", false, "let the pipeline run commands")
	outside     = flag.Bool("outside", false, "also run the output under the target's own tools, such as spim or qemu")
	across      = flag.Bool("across", false, "only run every target's output under its own tools, and compare it with the source's meaning")
	clang       = flag.String("clang", "-O2", "clang's own `level`, which is most of the time that llvm takes")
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
	l, ok := crosscheck.Languages[*language]
	if !ok {
		return fmt.Errorf("the languages are %s", strings.Join(slices.Sorted(maps.Keys(crosscheck.Languages)), ", "))
	}
	if *printOnly {
		_, err := fmt.Print(l.Random(*firstSeed).Source)
		return err
	}
	toolchain.Targets["llvm"] = toolchain.Clang("clang", *clang)
	targets := []string{*target}
	if *target == "all" || *across {
		targets = append(slices.Sorted(maps.Keys(toolchain.Targets)), "jvm")
	}
	var pipelines []*bridge.Pipeline
	for _, target := range targets {
		options := bridge.Options{Opt: *level, Target: target, Registers: *registers, AllowExec: *allowExec, GC: *gc}
		p, err := builtin.Load(cmp.Or(*pipeline, *language), options)
		if err != nil {
			return err
		}
		pipelines = append(pipelines, p)
	}
	if *across {
		return tryAll(l, "on "+strings.Join(targets, ", "), func(program crosscheck.Program) (toolchain.Outcome, error) {
			return program.AgreeAcross(context.Background(), pipelines)
		})
	}
	var errs []error
	for _, p := range pipelines {
		errs = append(errs, tryAll(l, "after every pass for "+p.Settings.Target, func(program crosscheck.Program) (toolchain.Outcome, error) {
			return program.Agree(context.Background(), p, *outside)
		}))
	}
	return errors.Join(errs...)
}

// batch is how many programs an outside compiler is given at once.
const batch = 100

// tryAll tries each program, and says where they agree.
func tryAll(l crosscheck.Language, where string, try func(crosscheck.Program) (toolchain.Outcome, error)) error {
	var agreed, faulted, failed atomic.Int64
	var group errgroup.Group
	group.SetLimit(max(1, *workers))
	start := time.Now()
	var cases []crosscheck.Case
	for i := uint64(0); i < *count && failed.Load() < *maxFailures; i++ {
		if i%batch == 0 {
			var err error
			cases, err = l.Cases(*firstSeed+i, min(batch, *count-i))
			if err != nil {
				return errors.Join(err, group.Wait())
			}
		}
		c := cases[i%batch]
		group.Go(func() error {
			outcome, err := try(c.Program)
			if err == nil {
				err = c.Check(outcome)
			}
			if err != nil {
				failed.Add(1)
				return save(c.Program, err)
			}
			agreed.Add(1)
			if outcome.Exit == pass.FaultStatus {
				faulted.Add(1)
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	fmt.Printf("-O%d: %d programs agree %s; %d of them end in a run-time fault (%.0f s)\n",
		*level, agreed.Load(), where, faulted.Load(), time.Since(start).Seconds())
	if failed.Load() > 0 {
		return fmt.Errorf("-O%d: %d programs do not agree %s", *level, failed.Load(), where)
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
		os.WriteFile(strings.TrimSuffix(path, filepath.Ext(path))+".in", []byte(program.Input), 0o644),
	)
}
