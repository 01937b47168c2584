package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/nano/nano/bench/internal/measure"
	"github.com/nano/nano/internal/dev/toolchain"
)

// compiler makes an executable of a source file.
type compiler struct {
	name  string
	build func(source, executable string) error
}

func nano(b measure.Bench) compiler {
	return compiler{"nano -O2", func(source, executable string) error {
		_, err := measure.Run("", b.Nano, "build", "-O2", "--target", "x86_64-linux", source, "-o", executable)
		return err
	}}
}

// cCommand compiles SysY as C++, since in C a const cannot be the length of a global array.
// The flags make ints wrap and round each float operation to a single, as SysY does.
func cCommand(program, level, source, executable string) []string {
	single := "-fsingle-precision-constant"
	if program == "clang" {
		single = "-cl-single-precision-constant"
	}
	return []string{program, level, "-x", "c++", "-w", "-fpermissive", "-Wno-narrowing", "-fno-operator-names", "-fwrapv", "-ffp-contract=off",
		single, "-include", filepath.Join(*languages, "sysy", "sylib.h"), source, "-o", executable}
}

func cCompiler(program, level string) compiler {
	return compiler{program + " " + level, func(source, executable string) error {
		_, err := measure.Run("", cCommand(program, level, source, executable)...)
		return err
	}}
}

func raceSysY(b measure.Bench, table *tabwriter.Writer) error {
	return raceFolder(b, table, "sysy/perf", ".sy", cCompiler("gcc", "-O2"), nano(b), cCompiler("gcc", "-O3"), cCompiler("clang", "-O2"))
}

func raceMinCaml(b measure.Bench, table *tabwriter.Writer) error {
	ocaml := compiler{"ocamlopt", func(source, executable string) error {
		text, err := os.ReadFile(source)
		if err != nil {
			return err
		}
		program := filepath.Join(b.Scratch, "program.ml")
		if err := os.WriteFile(program, append([]byte(toolchain.MinCamlLibrary), text...), 0o600); err != nil {
			return err
		}
		_, err = measure.Run("", "ocamlopt", "-inline", "100", "-w", "-a", "-alert", "-all", program, "-o", executable)
		return err
	}}
	return raceFolder(b, table, "mincaml/perf", ".ml", ocaml, nano(b))
}

// raceFolder gives, for each program, its time by the first compiler and those by the others over that.
func raceFolder(b measure.Bench, table *tabwriter.Writer, folder, extension string, compilers ...compiler) error {
	sources, _ := filepath.Glob(filepath.Join(*languages, folder, *match+extension))
	if len(sources) == 0 {
		return fmt.Errorf("%s has no program %s", filepath.Join(*languages, folder), *match+extension)
	}
	fmt.Fprintf(table, "%s\t%s, ms\t", folder, compilers[0].name)
	for _, c := range compilers[1:] {
		fmt.Fprintf(table, "%s\t", c.name)
	}
	fmt.Fprintln(table)
	ratios := make([][]float64, len(compilers)-1)
	for _, source := range sources {
		stem := strings.TrimSuffix(source, extension)
		usages, err := raceProgram(b, source, stem, compilers)
		if err != nil {
			return fmt.Errorf("%s: %w", source, err)
		}
		fmt.Fprintf(table, "%s\t%d\t", filepath.Base(stem), usages[0].CPU.Milliseconds())
		for i, usage := range usages[1:] {
			ratio := usage.CPU.Seconds() / usages[0].CPU.Seconds()
			ratios[i] = append(ratios[i], ratio)
			fmt.Fprintf(table, "%.2f\t", ratio)
		}
		fmt.Fprintln(table)
	}
	writeSummary(table, ratios)
	return nil
}

func raceProgram(b measure.Bench, source, stem string, compilers []compiler) ([]measure.Usage, error) {
	input, inputErr := readIfThere(stem + ".in")
	status, statusErr := readIfThere(stem + ".exit")
	output, outputErr := os.ReadFile(stem + ".out")
	if err := errors.Join(inputErr, statusErr, outputErr); err != nil {
		return nil, err
	}
	want := measure.Usage{Stdout: string(output)}
	want.Exit, _ = strconv.Atoi(strings.TrimSpace(status))
	var commands [][]string
	for _, c := range compilers {
		executable := filepath.Join(b.Scratch, strings.ReplaceAll(c.name, " ", ""))
		if err := c.build(source, executable); err != nil {
			return nil, err
		}
		commands = append(commands, []string{executable})
	}
	return race(input, want, commands...)
}

func readIfThere(path string) (string, error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return string(text), err
}

// raceTrees takes Java's output for the right one.
func raceTrees(b measure.Bench, table *tabwriter.Writer) error {
	const source = "bench/collector/Trees.java"
	executable := filepath.Join(b.Scratch, "trees")
	java := []string{"java", "-cp", b.Scratch, "Trees"}
	_, err := measure.Run("", "javac", "-d", b.Scratch, source)
	if err := errors.Join(err, nano(b).build(source, executable)); err != nil {
		return err
	}
	want, err := measure.Run("", java...)
	if err != nil {
		return err
	}
	usages, err := race("", want, java, []string{executable})
	if err != nil {
		return err
	}
	theirs, ours := usages[0], usages[1]
	fmt.Fprintln(table, "binary trees\tJava\tnano -O2\tratio\t")
	fmt.Fprintf(table, "CPU ms\t%d\t%d\t%.2f\t\n", theirs.CPU.Milliseconds(), ours.CPU.Milliseconds(), ours.CPU.Seconds()/theirs.CPU.Seconds())
	fmt.Fprintf(table, "peak MiB\t%d\t%d\t%.2f\t\n", theirs.PeakBytes>>20, ours.PeakBytes>>20, float64(ours.PeakBytes)/float64(theirs.PeakBytes))
	return nil
}
