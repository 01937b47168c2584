// Command limits compiles programs that are very large in one way, at their size and at ten times that,
// and shows how the time, the memory and the assembly grow. Growth of 10 is in step with the job.
//
//	go run ./bench/limits [-O 2] [-only nested]
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/bench/internal/measure"
	"github.com/nano/nano/internal/dev/extreme"
)

var (
	level = flag.String("O", "0", "the `level` of optimisation")
	only  = flag.String("only", "", "keep to the shapes with this `text` in their name")
)

const memoryCap = 12 << 30

func main() {
	// A child's peak memory starts from its parent's, so another process writes the programs.
	if len(os.Args) == 4 && os.Args[1] == "write" {
		shape := extreme.Shapes[slices.IndexFunc(extreme.Shapes, func(s extreme.Shape) bool { return s.Name == os.Args[2] })]
		size, _ := strconv.Atoi(os.Args[3])
		source, _ := shape.Program(size)
		fmt.Print(source)
		return
	}
	measure.Main(compare)
}

func compare(b measure.Bench) error {
	fmt.Printf("%-24s %9s %8s %9s %9s %12s %14s %13s\n",
		"shape", "size", "CPU ms", "peak MiB", "lines", "CPU at x10", "memory at x10", "lines at x10")
	for _, shape := range extreme.Shapes {
		if !strings.Contains(shape.Name, *only) {
			continue
		}
		small, err := compile(b, shape, shape.Size)
		if err != nil {
			return err
		}
		fmt.Printf("%-24s %9d %8d %9d %9d ", shape.Name, shape.Size, small.CPU.Milliseconds(), small.PeakBytes>>20, small.lines)
		large, err := compile(b, shape, 10*shape.Size)
		if err != nil && strings.Contains(err.Error(), "limit of") {
			fmt.Println("refused, as past a limit")
			continue
		} else if err != nil {
			return err
		}
		fmt.Printf("%11.1fx %13.1fx %12.1fx\n", large.CPU.Seconds()/small.CPU.Seconds(),
			float64(large.PeakBytes)/float64(small.PeakBytes), float64(large.lines)/float64(small.lines))
	}
	return nil
}

// result is what a compile cost, and how many lines of assembly it wrote.
type result struct {
	measure.Usage
	lines int
}

func compile(b measure.Bench, shape extreme.Shape, size int) (result, error) {
	source, assembly := filepath.Join(b.Scratch, "extreme.tig"), filepath.Join(b.Scratch, "extreme.s")
	if err := measure.RunInto(source, os.Args[0], "write", shape.Name, strconv.Itoa(size)); err != nil {
		return result{}, err
	}
	usage, err := measure.Run("", measure.Capped(memoryCap, b.Nano, "-O"+*level, source, "-o", assembly)...)
	if err != nil {
		return result{}, err
	}
	count, err := measure.Run("", "grep", "-c", "", assembly)
	if err != nil {
		return result{}, err
	}
	lines, err := strconv.Atoi(strings.TrimSpace(count.Stdout))
	return result{usage, lines}, err
}
