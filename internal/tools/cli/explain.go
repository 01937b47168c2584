package cli

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/base/graphviz"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/explain"
)

func (a *app) explainCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "explain FILE -o PAGE.html",
		Short: "Write one page that follows a program through every pass",
		Example: a.examples(
			"nano explain queens.tig -o queens.html",
			"nano explain queens.tig -O2 --registers 4 --open color -o queens.html",
			"nano explain large.tig --function safe -o safe.html",
		),
		Args: arguments(1, 1, "one FILE"),
	}
	var options explain.Options
	pipeline := a.addPipelineFlags(c)
	output := c.Flags().StringP("output", "o", "", "write the page to `FILE`, or to standard output for -")
	c.Flags().StringVar(&options.Function, "function", "", "narrow the page to the function `NAME`")
	c.Flags().StringVar(&options.Open, "open", "", "open the page at `PASS` (default: the last, or the one that failed)")
	c.RunE = func(c *cobra.Command, args []string) error {
		if *output == "" {
			return usagef("name the page to write, as in -o page.html")
		}
		if err := spare(*output, args[0]); err != nil {
			return err
		}
		source, err := a.readFile(args[0])
		if err != nil {
			return err
		}
		if dump.Is(source) {
			return usagef("%s is a dump, and explain starts from a program's source", source.Name)
		}
		p, err := pipeline.load(args[0])
		if err != nil {
			return err
		}
		page, err := a.writePage(c.Context(), *output, p, source, options)
		return cmp.Or(err, page.Failure)
	}
	return c
}

// writePage explains a program in a file, and says so if the page lacks its graphs.
func (a *app) writePage(ctx context.Context, path string, p *bridge.Pipeline, source *diag.File, options explain.Options) (explain.Page, error) {
	page, err := explain.Write(ctx, p, source, options)
	if err != nil {
		return page, err
	}
	if errors.Is(page.Undrawn, graphviz.ErrMissing) {
		a.say("%s: note: graphs are shown as tables; for pictures, install Graphviz so that dot is on the PATH\n", a.name)
	} else if page.Undrawn != nil {
		a.say("%s: note: graphs are shown as tables: %v\n", a.name, page.Undrawn)
	}
	return page, a.write(path, page.HTML)
}
