// Command simulator measures nano's built-in simulator beside spim. Both run the same
// assembly as whole processes, so starting and assembling count too. Times are user plus system.
//
//	go run ./bench/simulator
package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/nano/nano/bench/internal/measure"
)

// nanoRounds runs are made of nano, whose times are short enough to be noisy, and one of spim.
const nanoRounds = 10

func main() { measure.Main(compare) }

func compare(b measure.Bench) error {
	sources, err := filepath.Glob(filepath.Join(b.Programs, "*.tig"))
	if err != nil {
		return err
	}
	fmt.Printf("%-12s %10s %10s %16s\n", "program", "spim ms", "nano ms", "speed over spim")
	var logSum float64
	for _, source := range sources {
		spim, nano, err := runBoth(b, strings.TrimSuffix(source, ".tig"))
		if err != nil {
			return err
		}
		ratio := spim / nano
		logSum += math.Log(ratio)
		fmt.Printf("%-12s %10.0f %10.1f %16.0f\n", strings.TrimSuffix(filepath.Base(source), ".tig"), 1000*spim, 1000*nano, ratio)
	}
	fmt.Printf("%-34s %16.0f\n", "geometric mean", math.Exp(logSum/float64(len(sources))))
	return nil
}

// runBoth gives the seconds that each simulator takes over one program, if both get it right.
func runBoth(b measure.Bench, stem string) (spimSeconds, nanoSeconds float64, err error) {
	stdin, err := os.ReadFile(stem + ".in")
	if err != nil {
		return 0, 0, err
	}
	want, err := os.ReadFile(stem + ".out")
	if err != nil {
		return 0, 0, err
	}
	assembly := filepath.Join(b.Scratch, "program.s")
	if _, err := measure.Run("", b.Nano, stem+".tig", "-o", assembly); err != nil {
		return 0, 0, err
	}
	spim, err := measure.Run(string(stdin), "spim", "-ldata", "100000000", "-lstack", "10000000", "-file", assembly)
	if err != nil {
		return 0, 0, err
	}
	nano, err := measure.Best(nanoRounds, string(stdin), []string{b.Nano, "run", assembly})
	if err != nil {
		return 0, 0, err
	}
	// spim prints a banner first.
	if nano[0].Stdout != string(want) || !strings.HasSuffix(spim.Stdout, string(want)) {
		return 0, 0, fmt.Errorf("%s.tig printed %q, and under spim %q; want %q", stem, nano[0].Stdout, spim.Stdout, want)
	}
	return spim.CPU.Seconds(), nano[0].CPU.Seconds(), nil
}
