package cli

import (
	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/speclint"
)

func (a *app) lintCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "lint [PIPELINE]",
		Short: "Check a pipeline and its specs, and test their rules",
		Long: "Check a pipeline and its specs, at every level and for every target unless one is given, and test their rules.\n" +
			"Exit 2 if a spec would stop every compile, and 1 if it has some other mistake.",
		Example: a.examples("nano lint -p mine.yaml", "nano lint --target riscv32-linux"),
		Args:    arguments(0, 1, "at most one PIPELINE"),
	}
	flags := a.addPipelineFlags(c)
	c.RunE = func(c *cobra.Command, args []string) error {
		if len(args) > 0 {
			flags.pipeline = args[0]
		}
		flags.AllowExec = true // no command is run
		flags.triesEveryTarget = flags.Target == ""
		formula.Eager = true
		job := speclint.Job{Options: flags.Options, Levels: []int{2, 1, 0}, Warn: flags.warn}
		job.Load = func(options bridge.Options) (*bridge.Pipeline, error) {
			flags.Options = options
			return flags.load("")
		}
		if c.Flags().Changed("opt") {
			job.Levels = []int{flags.Opt}
		}
		findings, err := speclint.Run(c.Context(), job)
		if err != nil {
			return err
		}
		a.say("%s", findings.Render(a.style()))
		return exitWith(min(len(findings), statusNo))
	}
	return c
}
