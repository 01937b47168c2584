package cli

import (
	"cmp"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/internal/tools/explain"
)

// blameFlags are those that blame and reduce share.
type blameFlags struct {
	*pipelineFlags
	maxSteps int64
}

func (a *app) addBlameFlags(c *cobra.Command) *blameFlags {
	f := &blameFlags{pipelineFlags: a.addPipelineFlags(c)}
	c.Flags().Int64Var(&f.maxSteps, "max-steps", blame.DefaultSteps, "take a program that runs for `N` steps to be endless")
	return f
}

func (a *app) blameCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "blame FILE",
		Short: "Run a program after every pass, and name the first that changes what it does",
		Long: "Run a program after every pass, with the same input, and compare its output and exit status.\n" +
			"Exit 0 if all agree, 3 with the pass and the rule to blame if not, and 1 if the program never ends.",
		Example: a.examples("nano blame queens.tig -p mine.yaml", "nano blame sort.tig -O2 -o sort.html < sort.in"),
		Args:    arguments(1, 1, "one FILE"),
	}
	flags := a.addBlameFlags(c)
	startAfter := c.Flags().String("start-after", "", "FILE is a dump made with --stop-after `PASS`")
	expect := c.Flags().String("expect", "", "the program should print what is in `FILE`; this catches a wrong desugaring too")
	output := c.Flags().StringP("output", "o", "", "also write the page of explain to `FILE`, opened at the pass to blame")
	c.RunE = func(c *cobra.Command, args []string) error {
		if *output == "-" {
			return usagef("standard output is for the report; name a file for the page")
		}
		if err := spare(*output, args[0], *expect); err != nil {
			return err
		}
		options := blame.Options{Stdin: blame.NewTape(a.programInput()), MaxSteps: flags.maxSteps}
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
		if *output != "" && start.Stage != nil {
			return usagef("%s is a dump, and the page of -o starts from a program's source", args[0])
		}
		report, err := blame.Run(p, start, options)
		outcome := a.announce(report.Verdict, err)
		if *output == "" {
			return outcome
		}
		_, err = a.writePage(c.Context(), *output, p, start.Context.Source, pageOptions(report.Verdict))
		return cmp.Or(err, outcome)
	}
	return c
}

// announce reports what blame found, and gives the error with which to end.
func (a *app) announce(verdict *blame.Verdict, err error) error {
	if err != nil {
		return a.noVerdict(err)
	}
	if verdict == nil {
		if isTerminal(a.stderr) {
			a.say("The program does the same after every pass.\n")
		}
		return nil
	}
	verdict.FindRule()
	return cmp.Or[error](a.print(verdict.String()), exitWith(statusBrokenPass))
}

// pageOptions open a page at the pass and the rule to blame, if there are any.
func pageOptions(verdict *blame.Verdict) (options explain.Options) {
	if verdict != nil {
		options.Open, options.Verdict = verdict.Stage.Name, verdict.Summary()
		if verdict.Rule != nil {
			options.Rule, options.At = verdict.Rule.ID, verdict.At
		}
	}
	return options
}

// noVerdict reports why blame could not judge the passes.
func (a *app) noVerdict(err error) error {
	if _, ok := errors.AsType[*blame.Endless](err); ok {
		a.complain("%v", err)
		return exitWith(statusNo)
	}
	return err
}
