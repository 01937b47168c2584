package driver

import (
	"cmp"
	"context"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Pass is a pass over a tree-shaped dialect: ast, core, bound, typed, tree, canon, cfg, or one that a pipeline declares.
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
}

// Register adds a pass for pipelines that are loaded later. It panics if the name is taken, or the pass lacks a Name, In or Run.
func (r *Registry) Register(p Pass) {
	if p.Name == "" || p.In == "" || p.Run == nil {
		panic("nano: a pass needs a Name, In and Run")
	}
	(*bridge.Registry)(r).Register(pass.Pass{
		Name: p.Name, Summary: p.Summary,
		In: []string{p.In}, Out: cmp.Or(p.Out, p.In),
		Prepare: p.prepare, Foreign: true,
	})
}

func (p Pass) prepare(s *pass.Setup) (pass.Step, error) {
	if s.In[0].Forms() == nil || s.Out.Forms() == nil {
		return nil, s.Entry().Errorf("pass %s is written in Go, so both its dialects must be trees", s.Name)
	}
	return pass.Unary(func(c *pass.Context, program *pass.Tree) (*pass.Tree, error) {
		root, err := p.Run(&Context{Context: c.Context, Opt: c.Opt, Target: c.Target, source: c.Source}, program.Root)
		return &pass.Tree{Root: root}, err
	}), nil
}

// Context is what a pass may know about the run that it is part of.
type Context struct {
	// Context ends when the run is interrupted.
	context.Context
	// Opt is the level of optimisation, and Target the name of the target.
	Opt    int
	Target string

	source *diag.File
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
