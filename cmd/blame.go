package cmd

import (
	"cmp"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/blame"
)

// blameFlags are those that blame and reduce share.
type blameFlags struct {
	*pipelineFlags
	maxSteps int64
}

func addBlameFlags(c *cobra.Command) *blameFlags {
	f := &blameFlags{pipelineFlags: addPipelineFlags(c)}
	c.Flags().Int64Var(&f.maxSteps, "max-steps", blame.DefaultSteps, "take a program that runs for `N` steps to be endless")
	return f
}

func (a *app) blameCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "blame FILE",
		Short: "Run a program after every pass, and name the first that changes what it does",
		Long: "Run a program after every pass, with the same input, and compare its output and exit status.\n" +
			"Exit 0 if all agree, 3 with the pass and the rule to blame if not, and 1 if the program never ends.",
		Example: a.examples("nano blame queens.tig -p mine.yaml", "nano blame sort.tig -O2 < sort.in"),
		Args:    arguments(1, 1, "one FILE"),
	}
	flags := addBlameFlags(c)
	startAfter := c.Flags().String("start-after", "", "FILE is a dump made with --stop-after `PASS`")
	expect := c.Flags().String("expect", "", "the program should print what is in `FILE`; this catches a wrong desugaring too")
	c.RunE = func(_ *cobra.Command, args []string) error {
		options := blame.Options{Stdin: blame.NewTape(a.stdin), MaxSteps: flags.maxSteps}
		if *expect != "" {
			output, err := os.ReadFile(*expect)
			if err != nil {
				return err
			}
			options.Expect = new(string(output))
		}
		p, start, err := a.open(flags.pipelineFlags, args[0], *startAfter)
		if err != nil {
			return err
		}
		report, err := blame.Run(p, start, options)
		if err != nil {
			return a.noVerdict(err)
		}
		if report.Verdict == nil {
			if isTerminal(a.stderr) {
				a.say("The program does the same after every pass.\n")
			}
			return nil
		}
		report.Verdict.FindRule()
		return cmp.Or[error](a.print(report.Verdict.String()), exitWith(statusBrokenPass))
	}
	return c
}

// noVerdict reports why blame could not judge the passes.
func (a *app) noVerdict(err error) error {
	if _, ok := errors.AsType[*blame.Endless](err); ok {
		a.complain("%v", err)
		return exitWith(statusNo)
	}
	return err
}
