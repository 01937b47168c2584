package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dialects/asm"
	"github.com/nano/nano/internal/dialects/sim"
	"github.com/nano/nano/internal/pass"
)

func (a *app) runCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "run FILE",
		Short: "Compile a program and run it on the built-in simulator; or run a dump or a .s file",
		Long: "Compile a program and run it on the built-in simulator. A dump runs as it is, on its dialect's interpreter.\n" +
			"For a target that the simulator does not take, the last form before the assembly is interpreted.\n" +
			"The exit status is the program's, or 120 after a run-time fault.",
		Example: a.examples(
			"nano run queens.tig",
			"nano run queens.tig -O2 --target riscv32-linux",
			"nano run queens.tig --stop-after translate",
			"nano run --mars homework.asm",
			"nano run untrusted.tig --max-steps 100000000 --max-memory 64",
		),
		Args: arguments(1, 1, "one FILE"),
	}
	pipeline, watch := a.addPipelineFlags(c), addWatchFlags(c)
	stopAfter := c.Flags().String("stop-after", "", "run the program as it is after `PASS`")
	steps := c.Flags().Int64("max-steps", 0, "stop the program after `N` steps (default: no limit)")
	memory := c.Flags().Int64("max-memory", pass.DefaultMemory>>20, "give the program a heap of `MIB` mebibytes")
	mars := c.Flags().Bool("mars", false, "run assembly by MARS's rules, wherever they and SPIM's differ")
	c.RunE = func(_ *cobra.Command, args []string) error {
		if *steps < 0 || *memory < 1 || *memory > pass.DefaultMemory>>20 {
			return usagef("--max-steps cannot be negative, and --max-memory goes from 1 to %d", pass.DefaultMemory>>20)
		}
		process := &pass.Process{Stdin: a.programInput(), Stdout: a.stdout, Stderr: a.stderr, MaxSteps: *steps, MaxMemory: *memory << 20}
		extension := strings.ToLower(filepath.Ext(args[0]))
		isAssembly := slices.Contains([]string{".s", ".asm", ".mips", ".ll"}, extension)
		if isAssembly || *mars && args[0] == "-" {
			file, err := a.readFile(args[0])
			if err != nil {
				return err
			}
			if !dump.Is(file) && watch.startAfter == "" {
				return a.runAssembly(args[0], file, *mars, process)
			}
		}
		if *mars {
			return usagef("--mars is for a file of assembly, which ends in .s, .asm or .mips")
		}
		p, start, err := a.open(pipeline, args[0], watch.startAfter)
		if err != nil {
			return err
		}
		forms, err := a.formsToRun(watch, p, start, *stopAfter)
		if err != nil {
			return err
		}
		return a.execute(forms, process)
	}
	return c
}

// runAssembly simulates a file of assembly, unless it says that it is for other tools.
func (a *app) runAssembly(path string, file *diag.File, mars bool, process *pass.Process) error {
	commands := outsideCommands(file)
	if commands != "" {
		a.complain("%s is not for the built-in simulator; run its source with --target, or else:", file.Name)
		a.say("%s", commands)
		return exitWith(statusUsage)
	}
	var config sim.Config
	if mars {
		config.Rules = sim.MARS
	}
	// A Root keeps .include inside the folder, even through symbolic links.
	folder, err := os.OpenRoot(filepath.Dir(path))
	if err == nil {
		defer func() { _ = folder.Close() }()
	}
	if err == nil && path != "-" {
		config.Folder = folder.FS()
	}
	status, err := asm.Simulate(file, config, process, a.warn)
	return a.ended(file.Name, status, err)
}

// commandComment is how a target's output says, in its first lines, how to build and run it.
var commandComment = regexp.MustCompile(`^\s*[#;] \$ (.+)`)

// outsideCommands gives the commands that head a file, if the first of them builds FILE.
func outsideCommands(file *diag.File) string {
	var commands strings.Builder
	for line := range strings.Lines(file.Text) {
		command := commandComment.FindStringSubmatch(line)
		if command == nil || !strings.Contains(commands.String()+line, "FILE") {
			break
		}
		commands.WriteString("    " + diag.Printable(command[1]) + "\n")
	}
	return strings.ReplaceAll(commands.String(), "FILE", diag.Printable(file.Name))
}

// formsToRun compiles as far as is needed. It gives the form to run, and then one to fall back on.
func (a *app) formsToRun(watch *watchFlags, p *bridge.Pipeline, start bridge.Result, stopAfter string) ([]bridge.Result, error) {
	if stopAfter == "" && start.Stage != nil && start.Dialect().CanRun() {
		return []bridge.Result{start}, nil
	}
	var fallback []bridge.Result
	last, err := a.watch(watch, p, start, bridge.Job{StopAfter: stopAfter, Observe: func(r bridge.Result) error {
		if stopAfter == "" && r.Stage != p.Stages[len(p.Stages)-1] && r.Dialect().CanRun() {
			fallback = []bridge.Result{r}
		}
		return nil
	}})
	return slices.Insert(fallback, 0, last), err
}

// execute runs the first form that has an interpreter.
func (a *app) execute(forms []bridge.Result, process *pass.Process) error {
	program := forms[0]
	status, err := program.Run(process)
	switch {
	case errors.Is(err, pass.ErrCannotRun) && process.Steps == 0 && len(forms) > 1:
		return a.execute(forms[1:], process)
	case errors.Is(err, pass.ErrCannotRun):
		return fmt.Errorf("the program is in dialect %s after pass %s: %w", program.Dialect().Name(), program.Stage.Name, err)
	}
	return a.ended(program.Context.Source.Name, status, err)
}

// ended passes on a program's exit status, or reports what stopped it as a run-time fault.
func (a *app) ended(name string, status int, err error) error {
	if err == nil {
		return exitWith(status)
	}
	if errors.Is(err, context.Canceled) || len(diag.All(err)) > 0 && diag.All(err)[0].Class == diag.Dump {
		return err
	}
	where := name + ":1:1"
	if fault, ok := errors.AsType[*pass.Fault](err); ok {
		where, err = fault.Where, fault.Cause
	}
	a.say("%s: runtime error: %s\n", diag.Printable(where), diag.Printable(err.Error()))
	return exitWith(pass.FaultStatus)
}
