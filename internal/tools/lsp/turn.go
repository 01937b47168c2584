package lsp

import "context"

// turn lets one task run at a time. Unlike a mutex, it lets a task that has gone stale stop waiting.
type turn chan struct{}

func newTurn() turn { return make(turn, 1) }

// take runs a task when no other has the turn, unless its context ends first.
func (t turn) take(ctx context.Context, task func() error) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case t <- struct{}{}:
	}
	defer func() { <-t }()
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return task()
}
