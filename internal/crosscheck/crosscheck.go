// Package crosscheck compiles a program and runs it in every way there is, for the
// end-to-end tests and for long runs of random programs.
package crosscheck

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/nano/nano/driver"
	"github.com/nano/nano/internal/toolchain"
	"github.com/nano/nano/ir"
)

// maxSteps is far above what any program of the tests takes, in any dialect.
const maxSteps = 500_000_000

// Program is a source file and its standard input.
type Program struct {
	Name, Source, Input string
}

// Compile runs the pipeline, verifying each pass's result.
func (p Program) Compile(ctx context.Context, pipeline *driver.Pipeline, observe func(driver.Result) error) (driver.Result, error) {
	return pipeline.Compile(ctx, p.Name, []byte(p.Source), driver.Job{Verify: true, Observe: observe})
}

// Interpret runs the program as it is after some pass, on that dialect's interpreter.
func (p Program) Interpret(r driver.Result) (outcome toolchain.Outcome, steps int64, err error) {
	var stdout, stderr strings.Builder
	process := ir.Process{Stdin: strings.NewReader(p.Input), Stdout: &stdout, Stderr: &stderr, MaxSteps: maxSteps}
	status, err := r.Run(&process)
	return toolchain.Outcome{Stdout: stdout.String(), Stderr: stderr.String(), Exit: status}, process.Steps, err
}

// EveryPass compiles the program and runs it after each pass. It gives the last result
// and what they all did, or an error that names the first pass to differ.
func (p Program) EveryPass(ctx context.Context, pipeline *driver.Pipeline) (driver.Result, toolchain.Outcome, error) {
	var agreed *toolchain.Outcome
	last, err := p.Compile(ctx, pipeline, func(r driver.Result) error {
		outcome, _, err := p.Interpret(r)
		switch {
		case errors.Is(err, ir.ErrCannotRun):
		case err != nil:
			return fmt.Errorf("after pass %s: %w", r.Stage.Name, err)
		case agreed == nil:
			agreed = &outcome
		case outcome != *agreed:
			return fmt.Errorf("after pass %s: %w", r.Stage.Name, outcome.Compare(*agreed))
		}
		return nil
	})
	if err != nil {
		return last, toolchain.Outcome{}, err
	}
	if agreed == nil {
		return last, toolchain.Outcome{}, ir.ErrCannotRun
	}
	return last, *agreed, nil
}
