// Package toolchain runs nano's output with other people's tools, which share no code with
// nano and so can judge it. It serves tests and benchmarks; the compiler does not use it.
package toolchain

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// timeLimit ends a tool that a wrong program has sent into a loop.
const timeLimit = 2 * time.Minute

// Outcome is what a program was seen to do.
type Outcome struct {
	Stdout, Stderr string
	Exit           int
}

// Compare describes how an outcome differs from the one that is wanted, if it does.
func (o Outcome) Compare(want Outcome) error {
	if o == want {
		return nil
	}
	// Outputs may be long, so they are shown from just before they part.
	same := 0
	for same < min(len(o.Stdout), len(want.Stdout)) && o.Stdout[same] == want.Stdout[same] {
		same++
	}
	from := max(0, same-30)
	describe := func(o Outcome) string {
		return fmt.Sprintf("status %d, output from byte %d %.80q, errors %.200q", o.Exit, from, o.Stdout[from:], o.Stderr)
	}
	return fmt.Errorf("the program behaves wrongly\n  got:  %s\n  want: %s", describe(o), describe(want))
}

// Toolchain builds and runs the output of one target.
type Toolchain struct {
	// Source is the name under which the output is saved.
	Source string
	// Steps are commands, run in order in the folder of Source. The last runs the program.
	Steps [][]string
	// Host, unless it is empty, is the only system on which the steps work, as Go names it.
	Host string
	// bannerEnd starts the last line that the runner prints before the program's own output.
	bannerEnd string
}

// Spim is the SPIM simulator, with its small default segments enlarged.
var Spim = Toolchain{
	Source: "program.s",
	Steps: [][]string{{"spim", "-stext", "8000000", "-sdata", "4000000", "-ldata", "600000000", "-lstack", "268435456",
		"-file", "program.s"}},
	bannerEnd: "Loaded: ",
}

// Targets holds the toolchain of each built-in target.
var Targets = map[string]Toolchain{
	"spim": Spim,
	"mips-linux": {Source: "program.s", Steps: [][]string{
		{"mipsel-linux-gnu-gcc", "-march=mips32r2", "-mno-abicalls", "-fno-pic", "-nostdlib", "-static", "program.s", "-o", "program"},
		{"qemu-mipsel", "program"},
	}},
	"riscv32-linux": {Source: "program.s", Steps: [][]string{
		{"riscv64-linux-gnu-as", "-march=rv32im", "-mabi=ilp32", "program.s", "-o", "program.o"},
		{"riscv64-linux-gnu-ld", "-m", "elf32lriscv", "program.o", "-o", "program"},
		{"qemu-riscv32", "program"},
	}},
	"x86_64-linux": {Source: "program.s", Host: "linux/amd64", Steps: [][]string{
		{"as", "program.s", "-o", "program.o"},
		{"ld", "program.o", "-o", "program"},
		{"./program"},
	}},
	"llvm": Clang("clang", "-O2"),
}

// Clang builds native code with some release of clang, at one of its levels.
func Clang(command, level string) Toolchain {
	return Toolchain{Source: "program.ll", Steps: [][]string{{command, level, "program.ll", "-o", "program"}, {"./program"}}}
}

// Tools lists the programs that must be installed.
func (t Toolchain) Tools() []string {
	var tools []string
	for _, step := range t.Steps {
		if !strings.HasPrefix(step[0], "./") {
			tools = append(tools, step[0])
		}
	}
	return tools
}

// Build builds the program in a folder, and gives the command that runs it there.
func (t Toolchain) Build(dir, program string) ([]string, error) {
	if err := os.WriteFile(filepath.Join(dir, t.Source), []byte(program), 0o600); err != nil {
		return nil, err
	}
	last := len(t.Steps) - 1
	for _, step := range t.Steps[:last] {
		outcome, err := command(dir, step, "")
		if err != nil {
			return nil, err
		}
		if outcome.Exit != 0 {
			return nil, fmt.Errorf("%s failed:\n%s", step[0], outcome.Stderr)
		}
	}
	return t.Steps[last], nil
}

// Run builds the program in a temporary folder and runs it on the input.
func (t Toolchain) Run(program, stdin string) (outcome Outcome, err error) {
	dir, err := os.MkdirTemp("", "nano-toolchain")
	if err != nil {
		return outcome, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	run, err := t.Build(dir, program)
	if err != nil {
		return outcome, err
	}
	outcome, err = command(dir, run, stdin)
	if err != nil {
		return outcome, err
	}
	if t.bannerEnd != "" {
		_, rest, _ := strings.Cut(outcome.Stdout, t.bannerEnd)
		_, outcome.Stdout, _ = strings.Cut(rest, "\n")
	}
	return outcome, nil
}

// command runs one step. A status other than 0 is an outcome, and death by a signal an error.
func command(dir string, args []string, stdin string) (Outcome, error) {
	ctx, cancel := context.WithTimeout(context.Background(), timeLimit)
	defer cancel()
	var stdout, stderr cappedBuffer
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, strings.NewReader(stdin), &stdout, &stderr
	err := cmd.Run()
	outcome := Outcome{stdout.kept.String(), stderr.kept.String(), cmd.ProcessState.ExitCode()}
	if outcome.Exit < 0 {
		return outcome, fmt.Errorf("%s: %w\n%.500s", args[0], err, outcome.Stderr)
	}
	return outcome, nil
}

// outputLimit closes the pipe of a program that prints without end, as SPIM does when lost.
const outputLimit = 16 << 20

type cappedBuffer struct{ kept bytes.Buffer }

func (b *cappedBuffer) Write(p []byte) (int, error) {
	if b.kept.Len() > outputLimit {
		return 0, errors.New("too much output")
	}
	return b.kept.Write(p)
}
