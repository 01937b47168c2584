package crosscheck

import (
	"context"
	"errors"
	"fmt"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/toolchain"
	"github.com/nano/nano/internal/pass"
)

// Random gives the random Tiger program of a seed.
func Random(seed uint64) Program { return Languages["tiger"].Random(seed) }

// Agree checks that the program does the same after every pass, and with outside also
// under the tools of the pipeline's target. It gives what the program did.
func (p Program) Agree(ctx context.Context, pipeline *bridge.Pipeline, outside bool) (toolchain.Outcome, error) {
	last, agreed, err := p.Blame(ctx, pipeline)
	if err != nil || !outside {
		return agreed, err
	}
	return agreed, p.judge(last, agreed)
}

// AgreeAcross checks that the program does, under the tools of each pipeline's target, what
// it does in its first dialect that has an interpreter. It does not look between the passes.
func (p Program) AgreeAcross(ctx context.Context, pipelines []*bridge.Pipeline) (toolchain.Outcome, error) {
	want, err := p.meaning(ctx, pipelines[0])
	if err != nil {
		return want, err
	}
	for _, pipeline := range pipelines {
		output, err := pipeline.Compile(ctx, p.Name, []byte(p.Source), bridge.Job{})
		if err != nil {
			return want, fmt.Errorf("for %s: %w", pipeline.Settings.Target, err)
		}
		if err := p.judge(output, want); err != nil {
			return want, err
		}
	}
	return want, nil
}

// meaning runs the program as early as it can be run.
func (p Program) meaning(ctx context.Context, pipeline *bridge.Pipeline) (outcome toolchain.Outcome, err error) {
	stopped := pass.ErrCannotRun
	runFirst := func(r bridge.Result) error {
		if errors.Is(stopped, pass.ErrCannotRun) {
			outcome, _, stopped = p.Interpret(r)
		}
		return nil
	}
	_, err = pipeline.Compile(ctx, p.Name, []byte(p.Source), bridge.Job{StopAfter: "translate", Observe: runFirst})
	if err != nil {
		return outcome, err
	}
	return outcome, stopped
}

// judge runs a pipeline's output under the tools of its target.
func (p Program) judge(output bridge.Result, want toolchain.Outcome) error {
	target := output.Context.Target
	outcome, err := p.RunOutside(output)
	if err == nil {
		err = outcome.Compare(want)
	}
	if err != nil {
		return fmt.Errorf("under the tools of %s: %w", target, err)
	}
	return nil
}

// RunOutside runs a pipeline's output under the tools of its target.
func (p Program) RunOutside(output bridge.Result) (toolchain.Outcome, error) {
	if output.Dialect().CanPackage() {
		jar, err := output.Dialect().Package(output.Context, output.Value)
		if err != nil {
			return toolchain.Outcome{}, err
		}
		return toolchain.JVM.Run(string(jar), p.Input)
	}
	tools, ok := toolchain.Targets[output.Context.Target]
	if !ok {
		return toolchain.Outcome{}, errors.New("none are known")
	}
	return tools.Run(output.Text(), p.Input)
}
