// Command speed measures how long nano takes to compile, and in how much memory, beside
// mipsel-linux-gnu-gcc -O0 -S on the same programs written in C.
//
//	go run ./bench/speed [-huge=false]
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/nano/nano/bench/internal/measure"
)

var huge = flag.Bool("huge", true, "include the program of 100,000 lines, which takes gcc many seconds")

// memoryCap keeps a compiler that has gone wrong from taking the machine with it.
const memoryCap = 8 << 30

const gcc = "mipsel-linux-gnu-gcc -O0 -S -march=mips32r2 -mno-abicalls -fno-pic -fwrapv -ffreestanding -mno-check-zero-division"

// program is a pair of twins: generated in some shape, or if it has no lines, the files of that name.
type program struct {
	shape  string
	lines  int
	rounds int
}

var (
	queens   = program{"queens", 0, 30}
	many     = program{"many", 10_000, 5}
	one      = program{"one", 10_000, 3}
	manyHuge = program{"many", 100_000, 2}
)

// The compilers, in the order of their results.
const (
	gccO0 = iota
	nanoO0
	nanoO2
)

var compilerNames = []string{"gcc -O0", "nano -O0", "nano -O2"}

func main() { measure.Main(compare) }

func compare(b measure.Bench) error {
	programs := []program{queens, many, one}
	if *huge {
		programs = append(programs, manyHuge)
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "program\tcompiler\twall ms\tCPU ms\tpeak MiB\tspeed over gcc\tmemory over gcc\t")
	results := map[program][]measure.Usage{}
	for _, p := range programs {
		usages, err := p.compile(b)
		if err != nil {
			return err
		}
		results[p] = usages
		for i, u := range usages {
			fmt.Fprintf(table, "%s\t%s\t%.1f\t%.1f\t%d\t%.2f\t%.2f\t\n", p, compilerNames[i],
				1000*u.Wall.Seconds(), 1000*u.CPU.Seconds(), u.PeakBytes>>20,
				ratio(usages[gccO0].Wall, u.Wall), ratio(u.PeakBytes, usages[gccO0].PeakBytes))
		}
	}
	if err := table.Flush(); err != nil || !*huge {
		return err
	}
	fmt.Printf("\ntime for %s over %s:\n", manyHuge, many)
	for _, i := range []int{gccO0, nanoO0, nanoO2} {
		fmt.Printf("  %-8s  %.1f\n", compilerNames[i], ratio(results[manyHuge][i].Wall, results[many][i].Wall))
	}
	return nil
}

func ratio[T ~int64](a, b T) float64 { return float64(a) / float64(b) }

func (p program) String() string {
	if p.lines == 0 {
		return p.shape
	}
	return fmt.Sprintf("%s/%d", p.shape, p.lines)
}

// compile measures each compiler on its twin.
func (p program) compile(b measure.Bench) ([]measure.Usage, error) {
	tiger, err := p.source(b, "tiger", ".tig")
	if err != nil {
		return nil, err
	}
	c, err := p.source(b, "c", ".c")
	if err != nil {
		return nil, err
	}
	output := filepath.Join(b.Scratch, "output.s")
	commands := [][]string{
		gccO0:  append(strings.Fields(gcc), "-I", b.Programs, c, "-o", output),
		nanoO0: {b.Nano, "-O0", tiger, "-o", output},
		nanoO2: {b.Nano, "-O2", tiger, "-o", output},
	}
	// The shell that sets the cap would be a fair part of a small program's time.
	if p.lines > 0 {
		for i, command := range commands {
			commands[i] = measure.Capped(memoryCap, command...)
		}
	}
	return measure.Best(p.rounds, "", commands...)
}

// source gives the path of the twin in one language.
func (p program) source(b measure.Bench, language, extension string) (string, error) {
	if p.lines == 0 {
		return filepath.Join(b.Programs, p.shape+extension), nil
	}
	path := filepath.Join(b.Scratch, "big"+extension)
	err := measure.RunInto(path, "python3", measure.Generator,
		"--lines", strconv.Itoa(p.lines), "--shape", p.shape, "--lang", language)
	return path, err
}
