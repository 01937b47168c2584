package suite

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/blame"
)

// runningPass names the stage after the last that finished, if there is one.
func (a *attempt) runningPass() string {
	finished := int(a.finished.Load())
	if finished >= len(a.pipeline.Stages) {
		return ""
	}
	return a.pipeline.Stages[finished].Name
}

// stagesSoFar gives those that have started.
func (a *attempt) stagesSoFar() []*bridge.Stage {
	return a.pipeline.Stages[:min(int(a.finished.Load())+1, len(a.pipeline.Stages))]
}

// findCulprit runs the program after every pass, as nano blame does.
func (a *attempt) findCulprit(ctx context.Context) string {
	start, err := a.start(ctx)
	if err != nil {
		return ""
	}
	options := blame.Options{Stdin: blame.NewTape(a.input()), MaxSteps: min(a.MaxSteps, blame.DefaultSteps)}
	report, _ := blame.Run(a.pipeline, start, options) // an error leaves no verdict
	if report.Verdict != nil {
		return report.Verdict.Stage.Name
	}
	// No pass changed what the program does, so it was wrong as soon as it could run.
	return suspectAmong(a.untilFirstRun())
}

// untilFirstRun gives the stages up to the first whose result runs.
func (a *attempt) untilFirstRun() []*bridge.Stage {
	firstToRun := slices.IndexFunc(a.pipeline.Stages, func(s *bridge.Stage) bool { return s.Out.CanRun() })
	return a.pipeline.Stages[:firstToRun+1]
}

// traceBack moves the blame for a broken pass to the user's own, if that came before it and no run could check its result.
// A resolver that numbers nothing gives well-formed trees, and it is a later pass that trips.
func (a *attempt) traceBack(f *failure) *failure {
	early := a.untilFirstRun()
	broken := slices.IndexFunc(early, func(s *bridge.Stage) bool { return s.Name == f.blame })
	if f.verdict == Invalid || f.verdict == Crash {
		f.blame = cmp.Or(suspectAmong(early[:broken+1]), f.blame)
	}
	return f
}

// suspectAmong serves where no run can tell some stages apart. If only one of them is the user's own, it names that one.
func suspectAmong(stages []*bridge.Stage) string {
	var own []string
	for _, s := range stages {
		hasOwnSpec := s.Written.Spec.Given() && !strings.HasPrefix(s.Written.Spec.Path(), spec.BuiltinPrefix)
		if s.Pass.Foreign || hasOwnSpec {
			own = append(own, s.Name)
		}
	}
	if len(own) != 1 {
		return ""
	}
	return own[0]
}
