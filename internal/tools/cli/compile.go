package cli

import (
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
)

func (a *app) compileCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "compile FILE",
		Short: "Compile a program to assembly, or stop after any pass",
		Example: a.examples(
			"nano queens.tig -O2 -o queens.s",
			"nano queens.tig --stop-after canonicalize -o queens.canon",
			"nano queens.canon --start-after canonicalize",
			"nano queens.tig --dump changed --dump-dir dumps --verify",
		),
	}
	pipeline, watch := a.addPipelineFlags(c), addWatchFlags(c)
	pipeline.writesOutput = true
	output := c.Flags().StringP("output", "o", "", "write to `FILE` in place of standard output")
	stopAfter := c.Flags().String("stop-after", "", "give the dump after `PASS` in place of the assembly")
	c.Args = func(c *cobra.Command, args []string) error {
		var commands []string
		for _, sub := range c.Commands() {
			commands = append(commands, sub.Name())
		}
		if len(args) > 1 && len(commands) > 0 && filepath.Ext(args[0]) == "" {
			return usagef("unknown command %s%s", args[0], diag.DidYouMean(args[0], slices.Values(commands)))
		}
		return arguments(1, 1, "one FILE")(c, args)
	}
	c.RunE = func(c *cobra.Command, args []string) error {
		if err := spare(*output, args[0]); err != nil {
			return err
		}
		p, start, err := a.open(pipeline, args[0], watch.startAfter)
		if err != nil {
			return err
		}
		result, err := a.watch(watch, p, start, bridge.Job{StopAfter: *stopAfter})
		if err != nil {
			return err
		}
		format := watch.format
		if *stopAfter == "" && len(watch.dump) > 0 {
			format = "text" // the format was meant for the dumps
		}
		text, err := render(result, format)
		if err != nil {
			return err
		}
		return a.write(*output, text)
	}
	return c
}
