package cli

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/internal/tools/suite"
	"github.com/nano/nano/internal/tools/suite/report"
)

// testFlags are those of nano test.
type testFlags struct {
	*pipelineFlags
	update, noSnapshots   bool
	maxSteps              int64
	seconds               float64
	jobs                  int
	format, filter, shard string
}

func (a *app) testCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "test DIR [SUBMISSION...]",
		Short: "Test a pipeline on a folder of programs, or grade many submissions with it",
		Long: "Test a pipeline on every program under DIR. The pipeline is DIR/pipeline.yaml if there is one.\n" +
			"Beside a program stand NAME.out (its output), NAME.in, NAME.exit, NAME.err (the class of error\n" +
			"that rejects it) or NAME.ok (it only compiles), and NAME.snap/ with a dump after each pass.\n" +
			"DIR/" + suite.SettingsName + " may hold weights, budgets of instructions, and values for flags.\n\n" +
			"Each SUBMISSION is a student's folder. The passes that the pipeline's own file lists take their specs\n" +
			"from there, and run their commands there. Those commands can do all that you can: exec is no sandbox.",
		Example: a.examples("nano test tests --update -p mine.yaml", "nano test tests -p mine.yaml --format junit",
			"nano test handout class/* --allow-exec --format csv"),
		Args: arguments(1, math.MaxInt, "a DIR"),
	}
	f := &testFlags{pipelineFlags: a.addPipelineFlags(c)}
	c.Flags().BoolVar(&f.update, "update", false, "write the snapshots and the expected output anew")
	c.Flags().BoolVar(&f.noSnapshots, "no-snapshots", false, "judge by behaviour and the verifiers alone")
	c.Flags().Int64Var(&f.maxSteps, "max-steps", 10*blame.DefaultSteps, "fail a program that takes more than `N` steps")
	c.Flags().Float64Var(&f.seconds, "time-limit", 0, "fail a test that takes more than `SECONDS` (default: 60 for a submission, else none)")
	c.Flags().IntVarP(&f.jobs, "jobs", "j", 0, "run `N` tests, or submissions, at a time (default: one for each core)")
	c.Flags().StringVar(&f.format, "format", "text", "the `FORMAT` of the report: "+diag.Join(report.Formats, "or"))
	c.Flags().StringVar(&f.filter, "filter", "", "run only the tests in whose path under DIR the `REGEXP` finds a match")
	c.Flags().StringVar(&f.shard, "shard", "1/1", "do only the part `I/N` of the submissions, or without any, of the tests")
	c.RunE = func(c *cobra.Command, args []string) error {
		plan, err := f.plan(args[0], args[1:])
		if err != nil {
			return err
		}
		if len(args) > 1 {
			return a.grade(c.Context(), plan, args[1:])
		}
		return a.test(c.Context(), plan)
	}
	return c
}

// test runs a suite in this process.
func (a *app) test(ctx context.Context, plan *testPlan) error {
	tests := inShard(plan.tests, plan.shard)
	writer := report.New(a.stdout, plan.format, report.Plan{Tests: tests})
	sheet := suite.Sheet{Name: plan.dir}
	progress := a.newProgress(len(tests))
	defer progress.clear()
	enter := func(t suite.Test, r suite.Result) error {
		sheet.Add(r)
		if plan.format != "text" {
			return nil
		}
		return progress.around(func() error { return a.print(report.Lines(t.Path, r)) })
	}
	run := func(ctx context.Context, t suite.Test) suite.Result {
		return t.Run(ctx, plan.pipelines[t.Name], plan.rules)
	}

	var unrecorded []string
	if plan.quiet != nil {
		// A change to the tokens or the grammar shows here first, once for all the programs.
		r := run(ctx, *plan.quiet)
		unrecorded = r.Unrecorded
		err := ctx.Err()
		if err == nil && r.Verdict != suite.Pass {
			err = enter(*plan.quiet, r)
		} else if err == nil && plan.format == "text" {
			err = a.print(report.Lines(plan.quiet.Path, r))
		}
		if err != nil {
			return err
		}
	}
	work := func(ctx context.Context, i int) suite.Result {
		defer progress.advance()
		return run(ctx, tests[i])
	}
	use := func(i int, r suite.Result) error {
		unrecorded = append(unrecorded, r.Unrecorded...)
		return enter(tests[i], r)
	}
	if err := suite.InOrder(ctx, len(tests), plan.jobsInOneFolder(), work, use); err != nil {
		return err
	}
	progress.clear()
	a.noteUnrecorded(unrecorded)
	return cmp.Or[error](writer.Write(sheet), writer.Close(), exitWith(min(sheet.Failed, statusNo)))
}

// jobsInOneFolder is 1 by default if a pass is not nano's own: it may keep a scratch file, or some other state.
func (plan *testPlan) jobsInOneFolder() int {
	for _, p := range plan.pipelines {
		if slices.ContainsFunc(p.Stages, func(s *bridge.Stage) bool { return s.Pass.Foreign }) {
			return cmp.Or(plan.jobs, 1)
		}
	}
	return cmp.Or(plan.jobs, runtime.GOMAXPROCS(0))
}

func (a *app) noteUnrecorded(passes []string) {
	passes = slices.Compact(slices.Sorted(slices.Values(passes)))
	if len(passes) > 0 {
		a.say("note: not compared, for lack of a snapshot: %s; --update writes what is missing\n", strings.Join(passes, ", "))
	}
}
