package cli

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/internal/tools/suite"
)

func (a *app) testCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "test DIR",
		Short: "Test a pipeline on a folder of programs: their output, and a snapshot after each pass",
		Long: "Test a pipeline on every program under DIR. The pipeline is DIR/pipeline.yaml if there is one.\n" +
			"Beside a program stand NAME.out (its output), NAME.in, NAME.exit, NAME.err (the class of error\n" +
			"that rejects it) or NAME.ok (it only compiles), and NAME.snap/ with a dump after each pass.",
		Example: a.examples("nano test tests --update -p mine.yaml", "nano test tests -p mine.yaml"),
		Args:    arguments(1, 1, "one DIR"),
	}
	flags := a.addPipelineFlags(c)
	update := c.Flags().Bool("update", false, "write the snapshots and the expected output anew")
	steps := c.Flags().Int64("max-steps", 10*blame.DefaultSteps, "fail a program that takes more than `N` steps")
	c.RunE = func(c *cobra.Command, args []string) error {
		tests, err := findTests(args[0], flags)
		if err != nil {
			return err
		}
		failed := 0
		run := func(t *suite.Test, run func(context.Context) error) error {
			t.Update, t.MaxSteps = *update, *steps
			report, err := "", run(c.Context())
			if err != nil {
				failed++
				report = fmt.Sprintf("FAIL %s: %s\n", t.Path, strings.TrimSpace(err.Error()))
			}
			if len(t.Written) > 0 {
				report += fmt.Sprintf("updated %s: %s\n", t.Path, diag.Count(len(t.Written), "file"))
			}
			return cmp.Or(c.Context().Err(), a.print(diag.Printable(report)))
		}
		// A change to the tokens or the grammar shows here first, once for all the programs.
		fixed := &suite.Test{Path: filepath.Join(args[0], "_pipeline.snap"), Pipeline: tests[0].Pipeline}
		if err := run(fixed, fixed.RunFixed); err != nil {
			return err
		}
		total := len(tests) + failed
		for _, t := range tests {
			if err := run(t, t.Run); err != nil {
				return err
			}
		}
		return cmp.Or[error](a.print(fmt.Sprintf("%d passed, %d failed\n", total-failed, failed)), exitWith(min(failed, statusNo)))
	}
	return c
}

// findTests gives the files under dir that have an extension of their pipeline.
func findTests(dir string, flags *pipelineFlags) (tests []*suite.Test, err error) {
	own := filepath.Join(dir, "pipeline.yaml")
	if _, err := os.Stat(own); err == nil && flags.pipeline == "" {
		flags.pipeline = own
	}
	err = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && filepath.Ext(path) == ".snap":
			return filepath.SkipDir
		case entry.IsDir():
			return nil
		}
		p, err := flags.load(path)
		if err == nil && p.Claims(path) {
			tests = append(tests, &suite.Test{Path: path, Pipeline: p})
		}
		return err
	})
	if err == nil && len(tests) == 0 {
		err = usagef("there are no programs under %s; a pipeline names their endings with its key extensions", dir)
	}
	return tests, err
}
