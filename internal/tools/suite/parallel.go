package suite

import (
	"context"
	"sync"
)

// maxWaiting is how many results may wait for an earlier one. It is what bounds a run's memory.
const maxWaiting = 64

// InOrder does n pieces of work, up to jobs of them at a time, and hands their results to use in order.
// An error from use ends it.
func InOrder[T any](ctx context.Context, n, jobs int, work func(ctx context.Context, i int) T, use func(i int, result T) error) error {
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	jobs = min(jobs, n)
	slots := make(chan struct{}, jobs)
	pending := make(chan chan T, jobs+maxWaiting)
	running.Go(func() {
		defer close(pending)
		for i := 0; i < n && ctx.Err() == nil; i++ {
			result := make(chan T, 1)
			pending <- result
			slots <- struct{}{}
			running.Go(func() {
				result <- work(ctx, i)
				<-slots
			})
		}
	})

	var err error
	i := 0
	for next := range pending {
		result := <-next
		if err == nil {
			err = ctx.Err() // the result of interrupted work means nothing
		}
		if err == nil {
			err = use(i, result)
		}
		if err != nil {
			cancel()
		}
		i++
	}
	if err != nil {
		return err
	}
	return ctx.Err()
}
