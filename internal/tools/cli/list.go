package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
)

func (a *app) passesCommand() *cobra.Command {
	c := &cobra.Command{
		Use:     "passes",
		Short:   "List a pipeline's passes, with their dialects",
		Example: a.examples("nano passes", "nano passes -O2 --target mips-linux", "nano passes -p mine.yaml"),
		Args:    arguments(0, 0, "no arguments"),
	}
	flags := a.addPipelineFlags(c)
	c.RunE = func(*cobra.Command, []string) error {
		flags.AllowExec = true // nothing runs
		p, err := flags.load("")
		if err != nil {
			return err
		}
		var rows []string
		for _, s := range p.Stages {
			var in []string
			for _, d := range s.In {
				in = append(in, d.Name())
			}
			if len(in) == 0 {
				in = []string{"(spec)"}
			}
			rows = append(rows, fmt.Sprintf("%s\t%s → %s\t%s", s.Name, strings.Join(in, ", "), s.Out.Name(), s.Pass.Summary))
		}
		return a.table(rows)
	}
	return c
}

func (a *app) dialectsCommand() *cobra.Command {
	c := &cobra.Command{
		Use:     "dialects [NAME]",
		Short:   "List a pipeline's dialects, or print one in full",
		Example: a.examples("nano dialects", "nano dialects canon"),
		Args:    arguments(0, 1, "at most one NAME"),
	}
	flags := a.addPipelineFlags(c)
	c.RunE = func(_ *cobra.Command, args []string) error {
		flags.AllowExec = true // nothing runs
		p, err := flags.load("")
		if err != nil {
			return err
		}
		var names []string
		for _, s := range p.Stages {
			for _, d := range append(slices.Clip(s.In), s.Out) {
				if !slices.Contains(names, d.Name()) {
					names = append(names, d.Name())
				}
			}
		}
		if len(args) == 0 {
			for i, name := range names {
				names[i] += "\t" + p.Dialect(name).Summary()
			}
			return a.table(names)
		}
		d := p.Dialect(args[0])
		if d == nil {
			return usagef("unknown dialect %s%s", args[0], cmp.Or(diag.DidYouMean(args[0], slices.Values(names)), "; -p names the pipeline that declares it"))
		}
		return a.print(fmt.Sprintf("%s: %s\n\n%s", d.Name(), d.Summary(), d.Describe()))
	}
	return c
}

// table prints rows whose cells are parted by tabs, in columns.
func (a *app) table(rows []string) error {
	w := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	if _, err := fmt.Fprintln(w, strings.Join(rows, "\n")); err != nil {
		return err
	}
	return w.Flush()
}
