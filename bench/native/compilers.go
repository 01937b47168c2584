package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"text/tabwriter"

	"github.com/nano/nano/bench/internal/measure"
)

// raceCompilers times the compilers themselves, with their assemblers and linkers, on programs of 10,000 lines.
func raceCompilers(b measure.Bench, table *tabwriter.Writer) error {
	file := func(name string) string { return filepath.Join(b.Scratch, name) }
	generate := func(name, language string) error {
		return measure.RunInto(file(name), "python3", measure.Generator, "--lines", "10000", "--shape", "many", "--lang", language)
	}
	if err := errors.Join(generate("big.sy", "sysy"), generate("big.tig", "tiger"), generate("big.c", "c")); err != nil {
		return err
	}
	races := []struct {
		name      string
		gcc, nano []string
	}{
		{
			"SysY to an executable, -O2",
			cCommand("gcc", "-O2", file("big.sy"), file("theirs")),
			[]string{b.Nano, "build", "-O2", "--target", "x86_64-linux", file("big.sy"), "-o", file("ours")},
		},
		{
			"Tiger to assembly, -O0",
			[]string{"gcc", "-O0", "-S", "-fwrapv", "-ffreestanding", "-I", b.Programs, file("big.c"), "-o", file("theirs.s")},
			[]string{b.Nano, "-O0", "--target", "x86_64-linux", file("big.tig"), "-o", file("ours.s")},
		},
	}
	fmt.Fprintln(table, "10,000 lines\tgcc, CPU ms\tnano, CPU ms\ttimes as fast\tby the clock\t")
	for _, r := range races {
		usages, err := race("", measure.Usage{}, r.gcc, r.nano)
		if err != nil {
			return err
		}
		gcc, nano := usages[0], usages[1]
		fmt.Fprintf(table, "%s\t%d\t%d\t%.1f\t%.1f\t\n", r.name, gcc.CPU.Milliseconds(), nano.CPU.Milliseconds(),
			gcc.CPU.Seconds()/nano.CPU.Seconds(), gcc.Wall.Seconds()/nano.Wall.Seconds())
	}
	want, err := measure.Run("x", file("theirs"))
	if err == nil {
		_, err = race("x", want, []string{file("ours")})
	}
	return err
}
