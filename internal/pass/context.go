// Package pass holds what a pass sees: its context, the values that it takes and gives, and the dialects that type them.
package pass

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/nano/nano/internal/base/diag"
)

// Context is what a pass or a dialect may know about the run that it is part of.
type Context struct {
	// Context ends when the run is interrupted.
	context.Context
	*Settings
	// Source is the file that spans point into. It is nil for a pass that
	// does not depend on the program, and has only a name in a resumed run.
	Source *diag.File
	// Monitor is nil unless rules are being traced or bisected.
	Monitor Monitor
	// OnIndex, if set, is given the Index of each pass of typing rules.
	OnIndex func(*Index)
	// OnOwnWarning, if set, hears this run's warnings in place of Settings.OnWarning.
	OnOwnWarning func(*diag.Error)
}

// Monitor watches rules and tiles fire. While there is one, passes work on a single goroutine.
type Monitor interface {
	// Fire is asked just before a rule fires. If it says no, the pass must
	// leave that part of the program meaning what it meant, without the rule.
	Fire(rule *Rule, at diag.Span) bool
	// Watches tells whether Miss wants to hear about the rule.
	Watches(rule *Rule) bool
	// Miss says why a watched rule did not fire on a form with the right head.
	Miss(rule *Rule, at diag.Span, why string)
}

// Bystander is a Monitor that lets every rule fire, and watches none. Others embed it.
type Bystander struct{}

// Fire implements Monitor.
func (Bystander) Fire(*Rule, diag.Span) bool { return true }

// Watches implements Monitor.
func (Bystander) Watches(*Rule) bool { return false }

// Miss implements Monitor.
func (Bystander) Miss(*Rule, diag.Span, string) {}

// Workers is how many goroutines Each may use.
func (c *Context) Workers() int {
	if c.Monitor != nil {
		return 1
	}
	return runtime.GOMAXPROCS(0)
}

// Each calls do for every i below n, in parallel. Calls with the same worker,
// which is below Workers, never overlap, so they may share scratch space.
// It returns the error of the lowest i that has one; a panic becomes a *Panic.
func (c *Context) Each(n int, do func(worker, i int) error) error {
	errs := make([]error, n)
	var next atomic.Int64
	var failed atomic.Bool
	work := func(worker int) {
		for !failed.Load() {
			i := int(next.Add(1)) - 1
			if i >= n {
				return
			}
			errs[i] = Catch(func() error { return do(worker, i) })
			if errs[i] != nil {
				failed.Store(true)
			}
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(n, c.Workers()); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// Warn tells the user of something that does not stop the compile.
func (c *Context) Warn(warning *diag.Error) {
	if c.OnOwnWarning != nil {
		c.OnOwnWarning(warning.AsWarning())
	} else if c.OnWarning != nil {
		c.OnWarning(warning.AsWarning())
	}
}

// Broken makes the error with which a verifier says that a value breaks its dialect's rules.
func (c *Context) Broken(at diag.Span, format string, args ...any) error {
	if c.Source == nil || at == (diag.Span{}) {
		return &diag.Error{Class: diag.Invariant, Message: fmt.Sprintf(format, args...)}
	}
	return c.Source.Errorf(at, diag.Invariant, format, args...)
}
