package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
)

func (a *app) lintCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "lint [PIPELINE]",
		Short: "Check a pipeline and its specs, and test their rules",
		Long: "Check a pipeline and its specs, at every level unless one is given, and test their rules.\n" +
			"Exit 2 if a spec does not load, and 1 if it loads but has a mistake.",
		Example: a.examples("nano lint -p mine.yaml", "nano lint --target riscv32-linux"),
		Args:    arguments(0, 1, "at most one PIPELINE"),
	}
	flags := a.addPipelineFlags(c)
	c.RunE = func(c *cobra.Command, args []string) error {
		if len(args) > 0 {
			flags.pipeline = args[0]
		}
		flags.AllowExec, formula.Eager = true, true // nothing runs
		levels := []int{2, 1, 0}
		if c.Flags().Changed("opt") {
			levels = []int{flags.Opt}
		}
		var findings diag.List
		linted := map[string]bool{}
		for _, flags.Opt = range levels {
			p, err := flags.load("")
			if err != nil {
				return err
			}
			for _, stage := range p.Stages {
				if linted[stage.Entry().Where()] {
					continue
				}
				linted[stage.Entry().Where()] = true
				err := stage.Lint()
				if err != nil && len(diag.All(err)) == 0 {
					return err
				}
				for _, finding := range diag.All(err) {
					// Several passes may read one spec.
					if !slices.ContainsFunc(findings, func(e *diag.Error) bool { return e.Error() == finding.Error() }) {
						findings = append(findings, finding)
					}
				}
			}
		}
		a.say("%s", diag.All(findings.Err()).Render(a.style()))
		return exitWith(min(len(findings), statusNo))
	}
	return c
}
