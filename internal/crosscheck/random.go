package crosscheck

import (
	"context"
	"fmt"

	"github.com/nano/nano/driver"
	"github.com/nano/nano/internal/randprog"
	"github.com/nano/nano/internal/toolchain"
)

// Random gives the random program of a seed.
func Random(seed uint64) Program {
	generated := randprog.Generate(seed)
	return Program{Name: fmt.Sprintf("random-%d.tig", seed), Source: generated.Source, Input: generated.Input}
}

// Agree checks that the program does the same after every pass, and with outside also
// under the tools of the pipeline's target. It gives what the program did.
func (p Program) Agree(ctx context.Context, pipeline *driver.Pipeline, outside bool) (toolchain.Outcome, error) {
	last, agreed, err := p.Blame(ctx, pipeline)
	if err != nil || !outside {
		return agreed, err
	}
	target := pipeline.Settings.Target
	tools, ok := toolchain.Targets[target]
	if !ok {
		return agreed, fmt.Errorf("no tools are known for target %s", target)
	}
	outcome, err := tools.Run(last.Text(), p.Input)
	if err == nil {
		err = outcome.Compare(agreed)
	}
	if err != nil {
		return agreed, fmt.Errorf("under the tools of %s: %w", target, err)
	}
	return agreed, nil
}
