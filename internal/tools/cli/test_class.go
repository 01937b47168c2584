package cli

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/suite"
	"github.com/nano/nano/internal/tools/suite/report"
)

// classTimeLimit bounds each test of a submission, unless another limit is given.
const classTimeLimit = time.Minute

// grade runs a suite on each submission.
func (a *app) grade(ctx context.Context, plan *testPlan, folders []string) error {
	p := plan.pipelines[suite.PipelineSnapshots]
	if plan.pipeline == "" || !takesFiles(p) {
		return usagef("the pipeline takes nothing from a submission: its own file must list a pass with use: exec, or with a spec beside it")
	}
	for i, folder := range folders {
		if info, err := os.Stat(folder); err != nil || !info.IsDir() {
			return usagef("the submission %s is not a folder", folder)
		}
		folders[i] = filepath.Clean(folder)
	}
	// Each shard must see one order, whatever its shell makes of a *.
	slices.Sort(folders)
	folders = inShard(slices.Compact(folders), plan.shard)
	plan.rules.TimeLimit = cmp.Or(plan.rules.TimeLimit, classTimeLimit)

	writer := report.New(a.stdout, plan.format, report.Plan{IsClass: true, Submissions: folders, Tests: plan.tests})
	progress := a.newProgress(len(folders) * len(plan.tests))
	defer progress.clear()
	work := func(ctx context.Context, i int) suite.Sheet {
		s := suite.Submission{Folder: absolute(folders[i]), Pipeline: plan.pipeline, Options: plan.Options, Rules: plan.rules}
		return s.Grade(ctx, plan.tests, progress.advance)
	}
	failed := 0
	use := func(i int, sheet suite.Sheet) error {
		sheet.Name = folders[i]
		failed += sheet.Failed
		return progress.around(func() error { return writer.Write(sheet) })
	}
	if err := suite.InOrder(ctx, len(folders), cmp.Or(plan.jobs, runtime.GOMAXPROCS(0)), work, use); err != nil {
		return err
	}
	progress.clear()
	if err := writer.Close(); err != nil {
		return err
	}
	if failed > 0 && plan.format == "text" {
		a.say("note: --format tap shows why each test failed\n")
	}
	return exitWith(min(failed, statusNo))
}

// takesFiles tells whether a submission can change what a pipeline does. If not, all would get full marks.
func takesFiles(p *bridge.Pipeline) bool {
	if strings.HasPrefix(p.Path, spec.BuiltinPrefix) {
		return false
	}
	return slices.ContainsFunc(p.Stages, func(s *bridge.Stage) bool {
		return s.Own && (s.Pass.Name == "exec" || s.Written.HasSpecBeside())
	})
}
