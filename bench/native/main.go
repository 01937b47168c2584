// Command native races nano's x86-64 programs against those of gcc, clang, ocamlopt and Java, and
// nano's own speed against gcc's. Every figure is the least CPU time of some runs, and every output is checked.
//
//	go run ./bench/native [-only sysy,mincaml,trees,compile] [-rounds 3]
package main

import (
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/nano/nano/bench/internal/measure"
)

var (
	languages = flag.String("languages", "../shared/languages", "the `folder` that holds sysy/perf and mincaml/perf")
	only      = flag.String("only", "sysy,mincaml,trees,compile", "the `parts` to run")
	match     = flag.String("match", "*", "take only the programs whose names fit this `pattern`")
	rounds    = flag.Int("rounds", 3, "how many times to run each program")
)

var parts = map[string]func(measure.Bench, *tabwriter.Writer) error{
	"sysy": raceSysY, "mincaml": raceMinCaml, "trees": raceTrees, "compile": raceCompilers,
}

func main() {
	measure.Main(func(b measure.Bench) error {
		for name := range strings.SplitSeq(*only, ",") {
			part, ok := parts[name]
			if !ok || *rounds < 1 {
				return fmt.Errorf("the parts are sysy, mincaml, trees and compile, and each needs a round")
			}
			table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
			if err := part(b, table); err != nil {
				return err
			}
			if err := table.Flush(); err != nil {
				return err
			}
			fmt.Println()
		}
		return nil
	})
}

// race runs the commands in turn, so that a change in the machine's load falls on them all.
// It gives each one's run of least CPU time. Every run must have the output and status of want.
func race(stdin string, want measure.Usage, commands ...[]string) ([]measure.Usage, error) {
	best := make([]measure.Usage, len(commands))
	for round := range *rounds {
		for i, command := range commands {
			usage, err := measure.RunAny(stdin, command...)
			if err == nil && (usage.Exit != want.Exit || usage.Stdout != want.Stdout) {
				err = fmt.Errorf("%s gives the wrong output or status (%d)\n%.2000s", strings.Join(command, " "), usage.Exit, usage.Stderr)
			}
			if err != nil {
				return nil, err
			}
			if round == 0 || usage.CPU < best[i].CPU {
				best[i] = usage
			}
		}
	}
	return best, nil
}

// writeSummary ends a table whose columns hold ratios.
func writeSummary(table *tabwriter.Writer, columns [][]float64) {
	fmt.Fprint(table, "geometric mean\t\t")
	for _, ratios := range columns {
		sum := 0.0
		for _, ratio := range ratios {
			sum += math.Log(ratio)
		}
		fmt.Fprintf(table, "%.2f\t", math.Exp(sum/float64(len(ratios))))
	}
	fmt.Fprint(table, "\nworst\t\t")
	for _, ratios := range columns {
		fmt.Fprintf(table, "%.2f\t", slices.Max(ratios))
	}
	fmt.Fprintln(table)
}
