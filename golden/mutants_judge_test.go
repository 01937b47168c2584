package golden

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/internal/tools/builtin"
)

// judgeMutant compiles and lints with a pipeline. It says how that ends, and what is wrong with that, if anything.
func judgeMutant(t *testing.T, pipeline string, options bridge.Options, program *diag.File, random *rand.Rand) (outcome string, problem error) {
	p, err := builtin.Load(pipeline, options)
	if err != nil {
		return "refused on loading", wantPlacedSpecError(err)
	}
	outcome, problem = judgeCompile(compileSomehow(t, p, program, random))
	const lintOneIn = 8 // it takes far longer than a compile
	if problem != nil || outcome != "refused in the compile" && random.IntN(lintOneIn) > 0 {
		return outcome, problem
	}
	findings := p.DryRun(t.Context())
	if findings == nil {
		findings = p.Lint()
	}
	switch {
	case findings == nil && outcome == "refused in the compile":
		_, err := p.Continue(p.Start(t.Context(), program), bridge.Job{})
		return outcome, fmt.Errorf("lint is silent, but a compile says: %w", err)
	case findings == nil:
		return outcome, nil
	}
	_, problem = judgeCompile(findings)
	return outcome, problem
}

// compileSomehow does what nano run does, or now and then what --verify with --dump does, or blame.
func compileSomehow(t *testing.T, p *bridge.Pipeline, program *diag.File, random *rand.Rand) error {
	const steps = 20_000
	start := p.Start(t.Context(), program)
	var job bridge.Job
	switch random.IntN(10) {
	case 0:
		report, err := blame.Run(p, start, blame.Options{Stdin: blame.NewTape(strings.NewReader("3")), MaxSteps: steps})
		if report.Verdict != nil {
			report.Verdict.FindRule()
			t.Log(report.Verdict)
		}
		if isCrash(err) {
			return err
		}
	case 1:
		job.Verify = true
		job.Observe = func(r bridge.Result) error {
			_, err := r.Dump(pass.Text)
			return err
		}
	}
	last, err := p.Continue(start, job)
	if err != nil {
		return err
	}
	if _, err := last.Run(&pass.Process{MaxSteps: steps, MaxMemory: 1 << 20}); isCrash(err) {
		return err
	}
	return nil
}

func judgeCompile(err error) (outcome string, problem error) {
	_, passBroke := errors.AsType[*pass.Error](err)
	found := diag.All(err)
	switch {
	case err == nil:
		return "compiled", nil
	case isCrash(err):
		return "crashed", describeCrash(err)
	case passBroke:
		return "a pass is blamed", nil
	case len(found) > 0 && found[0].Class != diag.Spec:
		return "the program is rejected", nil
	}
	return "refused in the compile", wantPlacedSpecError(err)
}

func wantPlacedSpecError(err error) error {
	found := diag.All(err)
	switch {
	case isCrash(err):
		return describeCrash(err)
	case len(found) == 0 || found[0].Class != diag.Spec:
		return fmt.Errorf("this is not an error in a spec: %w", err)
	case found[0].File == nil:
		return fmt.Errorf("this error has no place: %w", err)
	}
	found.Render(diag.Style{})
	return nil
}

func crashIn(err error) *pass.Panic {
	if broken, ok := errors.AsType[*pass.Error](err); ok {
		err = broken.Cause
	}
	crash, _ := errors.AsType[*pass.Panic](err)
	return crash
}

func isCrash(err error) bool { return crashIn(err) != nil }

func describeCrash(err error) error { return fmt.Errorf("%w\n%s", err, crashIn(err).Stack) }
