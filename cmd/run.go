package cmd

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/nano/nano/driver"
	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/ir"
)

func (a *app) runCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "run FILE",
		Short: "Compile a program and run it on the built-in simulator; or run a dump or a .s file",
		Long: "Compile a program and run it on the built-in simulator. A dump runs as it is, on its dialect's interpreter.\n" +
			"The exit status is the program's, or 120 after a run-time fault.",
		Example: a.examples(
			"nano run queens.tig",
			"nano run queens.tig --stop-after translate",
			"nano run untrusted.tig --max-steps 100000000 --max-memory 64",
		),
		Args: arguments(1, 1, "one FILE"),
	}
	pipeline, watch := addPipelineFlags(c), addWatchFlags(c)
	stopAfter := c.Flags().String("stop-after", "", "run the program as it is after `PASS`")
	steps := c.Flags().Int64("max-steps", 0, "stop the program after `N` steps (default: no limit)")
	memory := c.Flags().Int64("max-memory", ir.DefaultMemory>>20, "give the program a heap of `MIB` mebibytes")
	c.RunE = func(_ *cobra.Command, args []string) error {
		if *steps < 0 || *memory < 1 || *memory > ir.DefaultMemory>>20 {
			return usagef("--max-steps cannot be negative, and --max-memory goes from 1 to %d", ir.DefaultMemory>>20)
		}
		p, program, err := a.open(pipeline, args[0], watch.startAfter)
		if err != nil {
			return err
		}
		if *stopAfter != "" || program.Stage == nil || !program.Dialect().CanRun() {
			if program, err = a.watch(watch, p, program, driver.Job{StopAfter: *stopAfter}); err != nil {
				return err
			}
		}
		return a.execute(program, &ir.Process{Stdin: a.stdin, Stdout: a.stdout, Stderr: a.stderr, MaxSteps: *steps, MaxMemory: *memory << 20})
	}
	return c
}

func (a *app) execute(program driver.Result, process *ir.Process) error {
	status, err := program.Run(process)
	switch {
	case err == nil:
		return exitWith(status)
	case errors.Is(err, ir.ErrCannotRun):
		return fmt.Errorf("the program is in dialect %s after pass %s: %w", program.Dialect().Name(), program.Stage.Name, err)
	case len(diag.All(err)) > 0 && diag.All(err)[0].Class == diag.Dump:
		return err
	}
	where := program.Context.Source.Name + ":1:1"
	if fault, ok := errors.AsType[*ir.Fault](err); ok {
		where, err = fault.Where, fault.Cause
	}
	a.say("%s: runtime error: %s\n", diag.Printable(where), diag.Printable(err.Error()))
	return exitWith(ir.FaultStatus)
}
