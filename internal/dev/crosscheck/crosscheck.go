// Package crosscheck compiles a program and runs it in every way there is, for the
// end-to-end tests and for long runs of random programs.
package crosscheck

import (
	"context"
	"errors"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/toolchain"
	"github.com/nano/nano/internal/tools/blame"
)

// Program is a source file and its standard input.
type Program struct {
	Name, Source, Input string
}

// Compile runs the pipeline, verifying each pass's result.
func (p Program) Compile(ctx context.Context, pipeline *bridge.Pipeline, observe func(bridge.Result) error) (bridge.Result, error) {
	return pipeline.Compile(ctx, p.Name, []byte(p.Source), bridge.Job{Verify: true, Observe: observe})
}

// Interpret runs the program as it is after some pass, on that dialect's interpreter.
func (p Program) Interpret(r bridge.Result) (outcome toolchain.Outcome, steps int64, err error) {
	behaviour := blame.Observe(r, strings.NewReader(p.Input), blame.DefaultSteps)
	return outcomeOf(behaviour), behaviour.Steps, behaviour.Stopped
}

func outcomeOf(b blame.Behaviour) toolchain.Outcome {
	return toolchain.Outcome{Stdout: b.Stdout, Stderr: b.Stderr, Exit: b.Status}
}

// Blame verifies and runs the program after each pass. It gives the last result and what
// they all did, or an error that names the pass to blame.
func (p Program) Blame(ctx context.Context, pipeline *bridge.Pipeline) (bridge.Result, toolchain.Outcome, error) {
	source, err := diag.Decode(p.Name, []byte(p.Source))
	if err != nil {
		return bridge.Result{}, toolchain.Outcome{}, err
	}
	options := blame.Options{Stdin: blame.NewTape(strings.NewReader(p.Input))}
	report, err := blame.Run(pipeline, pipeline.Start(ctx, source), options)
	verdict := report.Verdict
	if verdict != nil {
		verdict.FindRule()
		err = errors.New(strings.TrimSpace(verdict.Summary()))
	}
	return report.Last, outcomeOf(report.Agreed), err
}
