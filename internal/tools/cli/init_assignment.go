package cli

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/tools/scaffold"
)

// assignmentOnly lists the flags of init that mean nothing without --assignment.
var assignmentOnly = []string{"skeleton", "tests", "opt", "registers", "gc", "allow-exec"}

func addAssignmentFlags(c *cobra.Command) *scaffold.Assignment {
	task := &scaffold.Assignment{}
	c.Flags().StringVar(&task.Pass, "assignment", "", "write a handout in which students write `PASS`; -p and --target then say whose it is")
	c.Flags().StringVar(&task.Language, "skeleton", "python", "the `LANGUAGE` of an assignment's skeleton: python or go")
	c.Flags().StringVar(&task.Tests, "tests", "", "take an assignment's programs from `DIR` (default: the pipeline's own)")
	c.Flags().IntVarP(&task.Options.Opt, "opt", "O", 0, "test an assignment at this `LEVEL` (default: the lowest at which its pass runs)")
	c.Flags().IntVar(&task.Options.Registers, "registers", 0, "test an assignment with only `N` registers")
	c.Flags().StringVar(&task.Options.GC, "gc", "", "test an assignment with the garbage collector in this `MODE`: on, off or stress")
	c.Flags().BoolVar(&task.Options.AllowExec, "allow-exec", false, "let the pipeline of an assignment run other programs as passes")
	return task
}

func (a *app) writeHandout(c *cobra.Command, task scaffold.Assignment, dir string) error {
	if task.Pass == "" {
		return usagef("--assignment needs the name of a pass; nano passes lists them")
	}
	flag := func(name string) string { return c.Flag(name).Value.String() }
	task.Dir = dir
	task.Pipeline = cmp.Or(flag("pipeline"), flag("language"), flag("from"), "tiger")
	task.Options.Target = flag("target")
	task.ChooseLevel = !c.Flag("opt").Changed
	handout, err := task.Handout(c.Context())
	if err != nil {
		return cmp.Or(c.Context().Err(), err)
	}
	if err := handout.Write(dir); err != nil {
		return err
	}
	if handout.Warning != "" {
		a.say("warning: %s\n", handout.Warning)
	}
	text := fmt.Sprintf("Wrote a handout to %s: %s. Try:\n  %s test %s --allow-exec\n", dir, handout.Summary(), a.name, shellWord(dir))
	return a.print(diag.Printable(text))
}
