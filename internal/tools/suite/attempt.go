package suite

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/blame"
)

// attempt is one run of a test.
type attempt struct {
	Test
	Rules
	pipeline *bridge.Pipeline
	result   Result

	// These two are also read when time has run out, and the attempt may still be going.
	finished   atomic.Int32 // how many stages
	misbehaved atomic.Bool  // the compiled program has started, and has not been seen to do as it should
}

func (a *attempt) run(ctx context.Context) Result {
	a.result = Result{Name: a.Name, Weight: a.Weight, Verdict: Pass}
	check := a.checkProgram
	if a.Name == PipelineSnapshots {
		check = a.checkFixedStages
	}
	if err := check(ctx); err != nil {
		f := asFailure(err)
		a.result.Verdict, a.result.Blame = f.verdict, f.blame
		a.result.Message, a.result.Diff = clip(strings.TrimSpace(f.message)), clip(f.diff)
	}
	return a.result
}

func (a *attempt) start(ctx context.Context) (bridge.Result, error) {
	source, err := diag.ReadFile(a.Path)
	if err != nil {
		return bridge.Result{}, err
	}
	// The name goes into fault messages, and must not depend on where the test is run from.
	return a.pipeline.Start(ctx, diag.NewFile(filepath.Base(a.Path), source.Text)), nil
}

func (a *attempt) checkProgram(ctx context.Context) error {
	start, err := a.start(ctx)
	if err != nil {
		return err
	}
	snapshots := a.snapshots(a.beside(".snap"))
	var runnable []bridge.Result
	_, err = a.pipeline.Continue(start, bridge.Job{Verify: true, Observe: func(r bridge.Result) error {
		a.finished.Add(1)
		if r.Dialect().CanRun() {
			runnable = append(runnable[max(len(runnable)-1, 0):], r)
		}
		if r.Stage.Fixed {
			return nil
		}
		return snapshots.compare(r)
	}})
	mistakes := diag.All(err)
	if len(mistakes) > 0 && mistakes[0].Class != diag.Spec {
		return cmp.Or(a.rejected(mistakes), snapshots.finish())
	} else if len(mistakes) > 0 {
		return a.faultySpec(err)
	}
	if err != nil {
		return a.traceBack(asFailure(err))
	}
	return cmp.Or(snapshots.finish(), a.accepted(runnable))
}

// faultySpec is for a mistake that shows only in a run, as a grammar's conflicts do when a later pass builds its table.
func (a *attempt) faultySpec(err error) *failure {
	return &failure{verdict: Error, blame: suspectAmong(a.stagesSoFar()), message: err.Error()}
}

// checkFixedStages compares the dumps that do not depend on any program.
func (a *attempt) checkFixedStages(ctx context.Context) error {
	snapshots, last := a.snapshots(a.Path), ""
	for _, stage := range a.pipeline.Stages {
		if !stage.Fixed {
			break
		}
		last = stage.Name
	}
	if last == "" {
		return nil
	}
	observe := func(r bridge.Result) error {
		a.finished.Add(1)
		return snapshots.compare(r)
	}
	start := a.pipeline.Start(ctx, diag.NewFile("", ""))
	_, err := a.pipeline.Continue(start, bridge.Job{StopAfter: last, Verify: true, Observe: observe})
	if len(diag.All(err)) > 0 {
		return a.faultySpec(err)
	}
	if err != nil {
		return err
	}
	return snapshots.finish()
}

func (a *attempt) rejected(mistakes diag.List) error {
	class := mistakes[0].Class
	f := failf(Wrong, "%s", mistakes.Render(diag.Style{}))
	want, err := a.wantedClass()
	switch {
	case err != nil && !a.Update:
		return err
	case want == class, want == "" && a.wantsError() && !a.Update:
		return nil
	// A program that used to run and is now rejected is far more often a fault than a plan.
	case a.Update && !exists(a.beside(".out")):
		return a.write(a.beside(".err"), string(class)+"\n")
	case want != "":
		f.message = "expected a " + string(want) + " error, but got:\n" + f.message
	}
	// A parser rightly rejects what a wrong lexer gave it.
	f.blame = cmp.Or(suspectAmong(a.stagesSoFar()), a.runningPass())
	return f
}

func (a *attempt) accepted(runnable []bridge.Result) error {
	if a.wantsError() {
		expected := "an error"
		want := a.word(".err")
		if want != "" {
			expected = "a " + want + " error"
		}
		f := failf(Wrong, "expected %s, but the program compiles; delete %s if it should", expected, a.beside(".err"))
		f.blame = suspectAmong(a.pipeline.Stages)
		return f
	}
	if exists(a.beside(".ok")) {
		return nil
	}
	// Without the file, the input is empty.
	if _, err := os.ReadFile(a.beside(".in")); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return failf(Error, "%v", err)
	}
	a.misbehaved.Store(true)
	// The assembly of some targets has no simulator; then the form before it is run.
	got := blame.Behaviour{Stopped: pass.ErrCannotRun}
	for i := len(runnable) - 1; i >= 0 && errors.Is(got.Stopped, pass.ErrCannotRun); i-- {
		got = blame.Observe(runnable[i], a.input(), a.MaxSteps)
	}
	if got.Stopped != nil {
		f := failf(Wrong, "the program did not run to its end: %v", got.Stopped)
		if errors.Is(got.Stopped, pass.ErrSteps) {
			f.verdict = Timeout
		}
		return f
	}
	a.result.Instructions = got.Steps
	if a.Update {
		a.misbehaved.Store(false)
		return a.record(got)
	}
	if err := a.compareBehaviour(got); err != nil {
		return err
	}
	a.misbehaved.Store(false)
	if a.Budget > 0 && got.Steps > a.Budget {
		f := failf(Slow, "the program executed %d instructions, and its budget is %d", got.Steps, a.Budget)
		f.blame = suspectAmong(a.pipeline.Stages)
		return f
	}
	return nil
}

func (a *attempt) input() *bytes.Reader {
	input, _ := os.ReadFile(a.beside(".in")) // accepted has checked it
	return bytes.NewReader(input)
}

func (a *attempt) record(got blame.Behaviour) error {
	if err := a.write(a.beside(".out"), got.Stdout); err != nil {
		return err
	}
	if got.Status == 0 {
		return a.remove(a.beside(".exit"))
	}
	return a.write(a.beside(".exit"), strconv.Itoa(got.Status)+"\n")
}

func (a *attempt) compareBehaviour(got blame.Behaviour) error {
	saved, err := os.ReadFile(a.beside(".out"))
	if err != nil {
		a.misbehaved.Store(false)
		return failf(Error, "there is no %s; --update writes it", a.beside(".out"))
	}
	wantStatus, err := a.wantedStatus()
	if err != nil {
		a.misbehaved.Store(false)
		return err
	}
	want := blame.Expected(string(saved), got.Stdout)
	switch {
	case want != got.Stdout:
		f := failf(Wrong, "%s\n%s", differs(want, got.Stdout), got.Stderr)
		f.diff = diff(a.beside(".out"), "output", want, got.Stdout)
		return f
	case wantStatus != got.Status:
		return failf(Wrong, "the exit status is %d, not %d\n%s", got.Status, wantStatus, got.Stderr)
	}
	return nil
}
