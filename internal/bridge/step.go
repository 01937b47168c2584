package bridge

import "github.com/nano/nano/internal/pass"

// Step is the work of a user's Go pass, whose context is a C. Its fields are hidden,
// so that the public driver.Step, which has the same, shows none.
type Step[C any] struct {
	check func(*pass.Setup) error
	run   Run[C]
}

// Run shows a value to a user's pass, and gives what the pass makes of it.
type Run[C any] func(user C, c *pass.Context, s *pass.Setup, in pass.Value) (pass.Value, error)

// NewStep makes a step. check refuses an entry whose dialects run cannot show.
func NewStep[C any](check func(*pass.Setup) error, run Run[C]) *Step[C] { return &Step[C]{check, run} }

// For makes the step that of one entry of a pipeline.
func (step *Step[C]) For(s *pass.Setup, userContext func(*pass.Context) C) (pass.Step, error) {
	if step == nil || step.run == nil {
		return nil, s.Entry().Errorf("the Prepare of pass %s gave an empty Step", s.Name)
	}
	return func(c *pass.Context, in []pass.Value) (pass.Value, error) {
		return step.run(userContext(c), c, s, in[0])
	}, step.check(s)
}
