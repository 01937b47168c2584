package cmd

import (
	"context"
	"io/fs"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/internal/grammar/workbench"
	"github.com/nano/nano/internal/graphviz"
	"github.com/nano/nano/internal/spec"
	"github.com/nano/nano/specs"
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
		return usagef("unknown command %s%s", args[0], diag.DidYouMean(args[0], slices.Values(names)))
	}
	return c
}

// readGrammar is readFile, and also reads a built-in spec.
func (a *app) readGrammar(path string) (*diag.File, error) {
	embedded, isBuiltin := strings.CutPrefix(path, spec.BuiltinPrefix)
	if !isBuiltin {
		return a.readFile(path)
	}
	data, err := fs.ReadFile(specs.FS, embedded)
	if err != nil {
		return nil, usagef("there is no built-in spec %s", path)
	}
	return diag.Decode(path, data)
}

func (a *app) printGrammarReport(ctx context.Context, report workbench.Report, format string) error {
	text, err := workbench.Render(report, format)
	if err == nil && format == "svg" {
		var pictures []string
		pictures, err = graphviz.SVG(ctx, text)
		text = strings.Join(pictures, "")
	}
	if err == nil {
		err = a.print(text)
	}
	if err == nil && !report.Yes() {
		return exitWith(statusNo)
	}
	return err
}
