// Command quality counts the instructions that nano's code executes, beside
// mipsel-linux-gnu-gcc -O2's on the same programs written in C.
//
//	go run ./bench/quality [-O 2] [NAME...]
//
// A count stands only if the program's output is right. The twins in this folder
// are a second set, which shows whether the optimiser does as well on other programs.
package main

import (
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/nano/nano/bench/internal/measure"
)

var (
	level    = flag.String("O", "2", "nano's `level` of optimisation")
	pipeline = flag.String("pipeline", "tiger", "the pipeline's name or `file`")
	twins    = flag.String("twins", "bench/quality/twins", "the `folder` of the second set")
)

const (
	link   = "mipsel-linux-gnu-gcc -march=mips32r2 -mno-abicalls -fno-pic -nostdlib -static"
	cFlags = "-O2 -fwrapv -ffreestanding -mno-check-zero-division"
)

func main() { measure.Main(compare) }

func compare(b measure.Bench) error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, folder := range []string{b.Programs, *twins} {
		names, err := programsIn(folder)
		if err != nil {
			return err
		}
		if len(names) == 0 {
			continue
		}
		fmt.Fprintf(table, "program\tgcc -O2\tnano -O%s\tratio\t\n", *level)
		logs, worst := 0.0, 0.0
		for _, name := range names {
			gcc, nano, err := countBoth(b, filepath.Join(folder, name))
			if err != nil {
				return err
			}
			ratio := float64(nano) / float64(gcc)
			logs, worst = logs+math.Log(ratio), max(worst, ratio)
			fmt.Fprintf(table, "%s\t%d\t%d\t%.3f\t\n", name, gcc, nano, ratio)
		}
		fmt.Fprintf(table, "geometric mean\t\t\t%.3f\t\nworst\t\t\t%.3f\t\n\t\t\t\t\n", math.Exp(logs/float64(len(names))), worst)
	}
	return table.Flush()
}

// programsIn names a folder's programs: all, or those on the command line.
func programsIn(folder string) (names []string, err error) {
	paths, err := filepath.Glob(filepath.Join(folder, "*.tig"))
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".tig")
		if flag.NArg() == 0 || slices.Contains(flag.Args(), name) {
			names = append(names, name)
		}
	}
	return names, err
}

// countBoth builds and runs the twins whose paths start with stem.
func countBoth(b measure.Bench, stem string) (gcc, nano int, err error) {
	assembly, fromC, fromTiger := filepath.Join(b.Scratch, "nano.s"), filepath.Join(b.Scratch, "by-gcc"), filepath.Join(b.Scratch, "by-nano")
	for _, command := range [][]string{
		append(strings.Fields(link+" "+cFlags), "-I", b.Programs, stem+".c", "-o", fromC),
		{b.Nano, "-O" + *level, "--pipeline", *pipeline, "--target", "mips-linux", stem + ".tig", "-o", assembly},
		append(strings.Fields(link), assembly, "-o", fromTiger),
	} {
		if _, err := measure.Run("", command...); err != nil {
			return 0, 0, err
		}
	}
	if gcc, err = count(b, stem, fromC); err != nil {
		return 0, 0, err
	}
	nano, err = count(b, stem, fromTiger)
	return gcc, nano, err
}

// count runs an executable on its input, and checks its output.
func count(b measure.Bench, stem, executable string) (int, error) {
	input, err := os.ReadFile(stem + ".in")
	if err != nil {
		return 0, err
	}
	output := filepath.Join(b.Scratch, "output")
	usage, err := measure.Run(string(input), "python3", measure.Counter, "--stdout", output, executable)
	if err == nil {
		_, err = measure.Run("", "diff", stem+".out", output)
	}
	if err != nil {
		return 0, fmt.Errorf("%s, built %s: %w", filepath.Base(stem), filepath.Base(executable), err)
	}
	return strconv.Atoi(strings.TrimSpace(usage.Stdout))
}
