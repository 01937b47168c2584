//go:build !js

package cli

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/internal/tools/lsp"
)

func (a *app) lspCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "lsp",
		Short: "Serve an editor with errors, colours, types and names, for any language",
		Long: "Speak the Language Server Protocol on standard input and output.\n" +
			"Unless one is given, a program's pipeline is the nearest pipeline.yaml that claims its extension, or else the built-in one.",
		Example: a.examples("nano lsp", "nano lsp -p mine.yaml"),
		Args:    arguments(0, 0, "no arguments"),
	}
	config := lsp.Config{Version: version()}
	c.Flags().StringVarP(&config.Pipeline, "pipeline", "p", "", "the `NAME` or the file of the pipeline for every program")
	c.Flags().BoolVar(&config.Options.AllowExec, "allow-exec", false, "let pipelines run other programs as passes, at every edit")
	c.Flags().Bool("stdio", true, "use the standard streams, as it always does; some editors say so")
	c.RunE = func(c *cobra.Command, _ []string) (err error) {
		config.Pipeline, err = absolutePipeline(config.Pipeline)
		if err != nil {
			return err
		}
		if !lsp.Serve(c.Context(), a.stdin, a.stdout, config) {
			return exitWith(statusNo)
		}
		return nil
	}
	return c
}

// absolutePipeline gives the whole path of a pipeline's file, which is how an editor names it. A built-in name stays as it is.
func absolutePipeline(name string) (string, error) {
	if name == "" || slices.Contains(builtin.Pipelines(), name) {
		return name, nil
	}
	info, err := os.Stat(name)
	if err != nil {
		_, err = builtin.Load(name, bridge.Options{}) // which says what is wrong, or knows the name after all
		return name, err
	}
	if info.IsDir() {
		name = filepath.Join(name, "pipeline.yaml")
	}
	return filepath.Abs(name)
}
