// Command simulator measures nano's built-in simulator beside spim. Both run the same
// assembly, and times are user plus system. The programs are short, so the ratio is given twice:
// for whole processes, and less the time that each takes over a program that does nothing.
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
const nanoRounds = 20

func main() { measure.Main(compare) }

func compare(b measure.Bench) error {
	sources, err := filepath.Glob(filepath.Join(b.Programs, "*.tig"))
	if err != nil {
		return err
	}
	spimStart, nanoStart, err := startUp(b)
	if err != nil {
		return err
	}
	fmt.Printf("%-14s %9s %9s %15s %15s\n", "program", "spim ms", "nano ms", "whole process", "less start-up")
	fmt.Printf("%-14s %9.1f %9.1f\n", "start-up", 1000*spimStart, 1000*nanoStart)
	var wholeLogs, netLogs float64
	for _, source := range sources {
		spim, nano, err := runBoth(b, strings.TrimSuffix(source, ".tig"))
		if err != nil {
			return err
		}
		whole, net := spim/nano, (spim-spimStart)/(nano-nanoStart)
		wholeLogs, netLogs = wholeLogs+math.Log(whole), netLogs+math.Log(net)
		fmt.Printf("%-14s %9.0f %9.1f %14.0fx %14.0fx\n", strings.TrimSuffix(filepath.Base(source), ".tig"), 1000*spim, 1000*nano, whole, net)
	}
	count := float64(len(sources))
	fmt.Printf("%-34s %14.0fx %14.0fx\n", "geometric mean", math.Exp(wholeLogs/count), math.Exp(netLogs/count))
	return nil
}

func spimCommand(assembly string) []string {
	return []string{"spim", "-ldata", "100000000", "-lstack", "10000000", "-file", assembly}
}

// startUp gives the seconds that each simulator takes over a program that does nothing.
func startUp(b measure.Bench) (spimSeconds, nanoSeconds float64, err error) {
	empty := filepath.Join(b.Scratch, "empty.s")
	if err := os.WriteFile(empty, []byte("main: jr $ra\n"), 0o600); err != nil {
		return 0, 0, err
	}
	best, err := measure.Best(nanoRounds, "", spimCommand(empty), []string{b.Nano, "run", empty})
	if err != nil {
		return 0, 0, err
	}
	return best[0].CPU.Seconds(), best[1].CPU.Seconds(), nil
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
	spim, err := measure.Run(string(stdin), spimCommand(assembly)...)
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
