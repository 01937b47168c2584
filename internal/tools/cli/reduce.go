package cli

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/internal/tools/reduce"
)

// progressPeriod is the least time between two lines of progress.
const progressPeriod = time.Second

func (a *app) reduceCommand() *cobra.Command {
	c := &cobra.Command{
		Use:     "reduce FILE",
		Short:   "Shrink a program that blame rejects, while the same pass stays to blame",
		Example: a.examples("nano reduce big.tig -p mine.yaml -o small.tig"),
		Args:    arguments(1, 1, "one FILE"),
	}
	flags := a.addBlameFlags(c)
	output := c.Flags().StringP("output", "o", "", "write to `FILE` in place of standard output")
	c.RunE = func(c *cobra.Command, args []string) error {
		if err := spare(*output, args[0]); err != nil {
			return err
		}
		p, start, err := a.open(flags.pipelineFlags, args[0], "")
		if err != nil {
			return err
		}
		if start.Stage != nil {
			return usagef("reduce needs a program's source, not a dump")
		}
		report, err := blame.Run(p, start, blame.Options{Stdin: blame.NewTape(a.programInput()), MaxSteps: flags.maxSteps})
		if err != nil {
			return a.noVerdict(err)
		}
		if report.Verdict == nil {
			a.complain("the program does the same after every pass, so there is nothing to reduce")
			return exitWith(statusNo)
		}
		a.say("pass %s is to blame\n", report.Verdict.Stage.Name)
		shown, left, tried := time.Now(), 0, 0
		reducer := reduce.Reducer{
			Pipeline: p,
			Keeps:    func(source *diag.File) bool { return report.Verdict.Recurs(p.Start(c.Context(), source)) },
			Progress: func(tokens, programs int) {
				left, tried = tokens, programs
				if time.Since(shown) >= progressPeriod {
					a.say("%d tokens left after %d tries\n", left, tried)
					shown = time.Now()
				}
			},
		}
		text, err := reducer.Reduce(c.Context(), start.Context.Source)
		if err != nil {
			return err
		}
		a.say("reduced from %d to %d bytes\n", len(start.Context.Source.Text), len(text))
		return a.write(*output, []byte(text))
	}
	return c
}
