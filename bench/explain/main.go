// Command explain measures how long nano explain takes and how large its page
// is, beside a plain compile of the same program.
//
//	go run ./bench/explain
package main

import (
	"fmt"
	"os"
	"path/filepath"
	"text/tabwriter"

	"github.com/nano/nano/bench/internal/measure"
)

const (
	rounds = 3
	lines  = "10000"
)

func main() { measure.Main(report) }

func report(b measure.Bench) error {
	programs, err := gather(b)
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "program\tlevel\twall s\tCPU s\tpeak MiB\tpage MB\ttimes a compile\t")
	for _, program := range programs {
		for _, level := range []string{"-O0", "-O2"} {
			usages, err := measure.Best(rounds, "", []string{b.Nano, "explain", level, program, "-o", "-"}, []string{b.Nano, level, program})
			if err != nil {
				return err
			}
			explain, compile := usages[0], usages[1]
			fmt.Fprintf(table, "%s\t%s\t%.2f\t%.2f\t%d\t%.2f\t%.0f\t\n", filepath.Base(program), level, explain.Wall.Seconds(),
				explain.CPU.Seconds(), explain.PeakBytes>>20, float64(len(explain.Stdout))/1e6, explain.Wall.Seconds()/compile.Wall.Seconds())
		}
	}
	return table.Flush()
}

// gather gives queens, a long program of many functions, and one that is a single function.
func gather(b measure.Bench) ([]string, error) {
	programs := []string{filepath.Join(b.Programs, "queens.tig")}
	for _, shape := range []string{"many", "one"} {
		generated, err := measure.Run("", "python3", measure.Generator, "--lines", lines, "--shape", shape, "--lang", "tiger")
		if err != nil {
			return nil, err
		}
		path := filepath.Join(b.Scratch, shape+"-"+lines+".tig")
		if err := os.WriteFile(path, []byte(generated.Stdout), 0o644); err != nil {
			return nil, err
		}
		programs = append(programs, path)
	}
	return programs, nil
}
