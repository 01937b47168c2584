// Package measure times whole processes for the benchmarks.
package measure

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// The scripts, from the top of the repository, where the benchmarks are run.
const (
	// Generator writes a large Tiger program, or its twin in C.
	Generator = "bench/scripts/biggen.py"
	// Counter counts the instructions that a MIPS executable runs.
	Counter = "bench/scripts/icount.py"
)

// Bench is the surroundings of a benchmark.
type Bench struct {
	// Nano is the binary, freshly built.
	Nano string
	// Programs is the folder of the benchmark programs and their twins in C.
	Programs string
	// Scratch is a temporary folder.
	Scratch string
}

// Main parses the flags, builds nano, and runs a benchmark.
func Main(benchmark func(Bench) error) {
	programs := flag.String("programs", "bench/programs", "the `folder` of the benchmark programs")
	flag.Parse()
	if err := run(*programs, benchmark); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(programs string, benchmark func(Bench) error) (err error) {
	if _, err := os.Stat(programs); err != nil {
		return fmt.Errorf("run this at the top of the repository: %w", err)
	}
	scratch, err := os.MkdirTemp("", "nano-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	b := Bench{Nano: filepath.Join(scratch, "nano"), Programs: programs, Scratch: scratch}
	if _, err := Run("", "go", "build", "-o", b.Nano, "github.com/nano/nano/cmd/nano"); err != nil {
		return err
	}
	return benchmark(b)
}

// Usage is what a process printed and what it cost, its children included.
type Usage struct {
	Stdout, Stderr string
	Exit           int
	Wall, CPU      time.Duration
	PeakBytes      int64
}

// Run runs a command, which must succeed.
func Run(stdin string, args ...string) (Usage, error) {
	usage, err := RunAny(stdin, args...)
	if err == nil && usage.Exit != 0 {
		err = fmt.Errorf("%s: exit status %d\n%.2000s", strings.Join(args, " "), usage.Exit, usage.Stderr)
	}
	return usage, err
}

// RunAny runs a command that may exit with any status.
func RunAny(stdin string, args ...string) (Usage, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
	start := time.Now()
	err := cmd.Run()
	if cmd.ProcessState.ExitCode() < 0 { // it did not start, or a signal ended it
		return Usage{}, fmt.Errorf("%s: %w\n%.2000s", strings.Join(args, " "), err, stderr.String())
	}
	wall, state := time.Since(start), cmd.ProcessState
	return Usage{stdout.String(), stderr.String(), state.ExitCode(), wall, state.UserTime() + state.SystemTime(), peakBytes(state)}, nil
}

// Capped makes a command that fails once it takes more than so many bytes of address space.
func Capped(bytes int64, args ...string) []string {
	return append([]string{"sh", "-c", `ulimit -v "$0" && exec "$@"`, strconv.FormatInt(bytes>>10, 10)}, args...)
}

// RunInto sends a command's output straight to a file. It must not pass through the
// benchmark: on Linux a child's peak memory starts from its parent's.
func RunInto(path string, args ...string) error {
	_, err := Run("", append([]string{"sh", "-c", `"$@" > "$0"`, path}, args...)...)
	return err
}

// Best runs the commands in turn, for so many rounds, and gives each one's quickest run.
// Taking turns spreads a change in the machine's load over them all.
func Best(rounds int, stdin string, commands ...[]string) ([]Usage, error) {
	best := make([]Usage, len(commands))
	for round := range rounds {
		for i, command := range commands {
			usage, err := Run(stdin, command...)
			if err != nil {
				return nil, err
			}
			if round == 0 || usage.Wall < best[i].Wall {
				best[i] = usage
			}
		}
	}
	return best, nil
}
