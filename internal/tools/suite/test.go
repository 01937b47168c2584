// Package suite tests a pipeline on a folder of programs. Beside NAME.tig may stand:
//
//	NAME.out     its exact output            NAME.in    its input
//	NAME.exit    its exit status, if not 0   NAME.err   the class of error that rejects it
//	NAME.ok      it compiles and is not run  NAME.snap/ its dump after each pass
package suite

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/nano/nano/internal/bridge"
)

// PipelineSnapshots is the folder of the dumps that depend on no program, and the name of the test that compares them.
const PipelineSnapshots = "_pipeline.snap"

// Test is one program and the files beside it, or the folder PipelineSnapshots.
type Test struct {
	// Name is the path from the suite's folder, with slashes.
	Name   string
	Path   string
	Weight int
	// Budget is how many instructions the program may execute, unless it is 0.
	Budget int64
}

// Rules are what all the tests of a run share.
type Rules struct {
	MaxSteps int64
	// TimeLimit bounds each test, unless it is 0.
	TimeLimit time.Duration
	// Snapshots names the passes whose dumps are compared. If it is nil, all are.
	Snapshots []string
	// Update makes the files say what the pipeline does.
	Update bool
}

func (r Rules) compares(pass string) bool {
	return r.Snapshots == nil || slices.Contains(r.Snapshots, pass)
}

// Run tells whether the program does as its files say, and if not, whose fault that is.
func (t Test) Run(ctx context.Context, p *bridge.Pipeline, rules Rules) Result {
	began := time.Now()
	a := &attempt{Test: t, Rules: rules, pipeline: p}
	result, inTime := within(ctx, rules.TimeLimit, a.run)
	if !inTime {
		result = t.Failed(Timeout, "the test did not end in "+rules.TimeLimit.String())
		result.Blame = a.runningPass()
	}
	result.Seconds = float64(time.Since(began).Milliseconds()) / 1000
	if result.Verdict != Pass && a.misbehaved.Load() {
		// The search has a limit of its own, since a program that never ends has used up the first.
		result.Blame, _ = within(ctx, rules.TimeLimit, a.findCulprit)
	}
	return result
}

// Failed makes the result of a test that could not give one itself.
func (t Test) Failed(verdict Verdict, message string) Result {
	return Result{Name: t.Name, Weight: t.Weight, Verdict: verdict, Message: clip(strings.TrimSpace(message))}
}

// grace is how long work gets to stop, once it is told to.
const grace = 300 * time.Millisecond

// within does some work, and tells whether it ended in time. Work that does not stop when told to is left behind.
func within[T any](ctx context.Context, limit time.Duration, work func(context.Context) T) (result T, inTime bool) {
	if limit == 0 {
		return work(ctx), true
	}
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	done := make(chan T, 1)
	go func() { done <- work(limited) }()
	select {
	case finished := <-done:
		if !errors.Is(limited.Err(), context.DeadlineExceeded) {
			return finished, true
		}
	case <-time.After(limit + grace):
	}
	return result, false
}
