package driver

import (
	"cmp"
	"context"
	"errors"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Pass is a pass written in Go. It works on a tree, which may be of the dialect ssa too, or on machine code.
// A pass over any other dialect is a program of its own, which a pipeline runs with `use: exec`.
type Pass struct {
	// Name is what a pipeline's entry gives as its name or its use.
	Name string
	// Summary is the line that `nano passes` shows.
	Summary string
	// In and Out name the dialects. Out defaults to In.
	In, Out string
	// Run gives the program that takes the place of the one it is given, which it must not change.
	// It may be called from several goroutines. Its result is always verified. An invalid result,
	// a panic, or an error that does not come from [Context.Errorf] is reported as a fault of the pass.
	Run func(c *Context, program *ir.Node) (*ir.Node, error)
	// Prepare takes the place of Run in a pass that has options or a spec, or works on machine code.
	// It is called as a pipeline loads, once for each entry that uses the pass.
	Prepare func(s *Setup) (*Step, error)
}

// Step is the work of a pass. [OnTree] makes one, and so does EachFunction in package ir/dialects/machine.
type Step bridge.Step[*Context]

// Register adds a pass for pipelines that are loaded later.
// It panics if the name is taken, or unless the pass has a Name, In, and one of Run and Prepare.
func (r *Registry) Register(p Pass) {
	if p.Name == "" || p.In == "" || (p.Run == nil) == (p.Prepare == nil) {
		panic("nano: a pass needs a Name, In, and one of Run and Prepare")
	}
	if p.Run != nil {
		p.Prepare = func(*Setup) (*Step, error) { return OnTree(p.Run), nil }
	}
	(*bridge.Registry)(r).Register(pass.Pass{
		Name: p.Name, Summary: p.Summary,
		In: []string{p.In}, Out: cmp.Or(p.Out, p.In),
		Prepare: p.prepare, Foreign: true,
	})
}

func (p Pass) prepare(s *pass.Setup) (pass.Step, error) {
	var step *Step
	err := pass.Catch(func() (err error) {
		step, err = p.Prepare(&Setup{s})
		return err
	})
	if _, crashed := errors.AsType[*pass.Panic](err); crashed {
		return nil, pass.Attribute(s.Name, err)
	}
	if err != nil && len(diag.All(err)) == 0 {
		err = s.Entry().Errorf("pass %s: %v", s.Name, err)
	}
	if err != nil {
		return nil, err
	}
	return (*bridge.Step[*Context])(step).For(s, func(c *pass.Context) *Context {
		return &Context{Context: c.Context, Opt: c.Opt, Target: c.Target, source: c.Source, operators: operator.In(c)}
	})
}

// OnTree makes a Step of a function like [Pass.Run].
func OnTree(run func(c *Context, program *ir.Node) (*ir.Node, error)) *Step {
	check := func(s *pass.Setup) error {
		if s.In[0].TreeForm(s.Settings) == nil || s.Out.TreeForm(s.Settings) == nil {
			return s.Entry().Errorf("pass %s works on a tree, so both its dialects must be trees, or ssa", s.Name).
				Hint("for machine code, its Prepare gives machine.EachFunction; for the rest there is use: exec")
		}
		s.Diagnoses = true // it may call Context.Errorf
		return nil
	}
	return (*Step)(bridge.NewStep(check, func(user *Context, c *pass.Context, s *pass.Setup, in pass.Value) (pass.Value, error) {
		root, err := run(user, s.In[0].ToTree(in))
		if err != nil {
			return nil, err
		}
		return s.Out.FromTree(c, root), nil
	}))
}

// Context is what a pass may know about the run that it is part of.
type Context struct {
	// Context ends when the run is interrupted.
	context.Context
	// Opt is the level of optimisation, and Target the name of the target.
	Opt    int
	Target string

	source    *diag.File
	operators *operator.Table
}

// Position gives the line and the column, both from 1, of the source that a node came from.
func (c *Context) Position(n *ir.Node) (line, column int) {
	at := c.source.Position(n.Span.Start)
	return at.Line, at.Column
}

// Errorf makes an error about the program, with the class type, that points at a node's source.
func (c *Context) Errorf(n *ir.Node, format string, args ...any) error {
	return c.source.Errorf(n.Span, diag.Type, format, args...)
}

// Fold gives the constant that an expression of the dialects from tree to ssa comes to. It knows the pipeline's own
// operators too. It gives nil unless the expression has only constants and operators, and does not fault, as by dividing by 0.
func (c *Context) Fold(expression *ir.Node) *ir.Node {
	return c.operators.Fold(expression)
}
