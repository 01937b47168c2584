package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
)

// needsSubcommand makes a command that only groups others refuse a missing or unknown one.
func needsSubcommand(c *cobra.Command) *cobra.Command {
	var names []string
	for _, sub := range c.Commands() {
		names = append(names, sub.Name())
	}
	c.Args = cobra.ArbitraryArgs
	c.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return usagef("expected a command: %s", diag.Join(names, "or"))
		}
		guess := diag.DidYouMean(args[0], slices.Values(names))
		return usagef("unknown command %s%s", args[0], cmp.Or(guess, "; the commands are "+diag.Join(names, "and")))
	}
	return c
}
