package pass

import (
	"bytes"
	"fmt"
)

// Value is what a pass takes or gives. A pass never changes its input.
type Value interface {
	// Size counts the value's parts, such as forms, states or instructions.
	Size() int
}

// Definition says how values of Go type T are checked, printed, read and run.
type Definition[T Value] struct {
	Name string
	// Summary is one sentence.
	Summary string
	// Describe, if set, gives the rest of what `nano dialects NAME` prints.
	Describe func() string
	// Verify checks the invariants, and reports through Context.Broken.
	Verify func(*Context, T) error
	// Print writes the text form, which Read reads back. Lines that start with ; are comments.
	Print func(*Context, *bytes.Buffer, T)
	Read  func(*Context, *Dump) (T, error)
	// ToJSON gives what to marshal as the JSON form, which FromJSON reads back.
	ToJSON   func(*Context, T) any
	FromJSON func(*Context, *Dump) (T, error)
	// Bare marks a text form that other tools read, which so has no header.
	Bare bool
	// Dot, if set, writes the value as a Graphviz graph.
	Dot func(*Context, *bytes.Buffer, T)
	// Run, if set, runs the value as a program and gives its exit status.
	Run func(*Context, T, *Process) (int, error)
	// Package, if set, makes the file that nano build writes, with no outside tool.
	Package func(*Context, T) ([]byte, error)
	// Forms is the declaration of a tree-shaped dialect.
	Forms Forms
	// AsTree, if set, shows as trees the values of a dialect that keeps them otherwise.
	AsTree *TreeView
}

// Forms is the declaration of a tree-shaped dialect.
type Forms interface {
	// Extends tells whether the named dialect is an ancestor. With strictly,
	// no form may have been added since, so every value belongs to both.
	Extends(ancestor string, strictly bool) bool
}

// Dialect is the type of a boundary between passes.
type Dialect struct {
	def    Definition[Value]
	accept func(Value) error
}

// Define makes a dialect.
func Define[T Value](d Definition[T]) *Dialect {
	def := Definition[Value]{
		Name: d.Name, Summary: d.Summary, Describe: d.Describe, Bare: d.Bare, Forms: d.Forms, AsTree: d.AsTree,
		Print:    func(c *Context, out *bytes.Buffer, v Value) { d.Print(c, out, v.(T)) },
		Read:     func(c *Context, dump *Dump) (Value, error) { return d.Read(c, dump) },
		ToJSON:   func(c *Context, v Value) any { return d.ToJSON(c, v.(T)) },
		FromJSON: func(c *Context, dump *Dump) (Value, error) { return d.FromJSON(c, dump) },
	}
	if d.Verify != nil {
		def.Verify = func(c *Context, v Value) error { return d.Verify(c, v.(T)) }
	}
	if d.Dot != nil {
		def.Dot = func(c *Context, out *bytes.Buffer, v Value) { d.Dot(c, out, v.(T)) }
	}
	if d.Package != nil {
		def.Package = func(c *Context, v Value) ([]byte, error) { return d.Package(c, v.(T)) }
	}
	if d.Run != nil {
		def.Run = func(c *Context, v Value, p *Process) (int, error) { return d.Run(c, v.(T), p) }
	}
	return &Dialect{def, func(v Value) error {
		if want, ok := v.(T); !ok {
			return fmt.Errorf("the value is a %T, and dialect %s wants a %T", v, d.Name, want)
		}
		return nil
	}}
}

// FindDialect gives the dialect of a name, or nil.
func FindDialect(dialects []*Dialect, name string) *Dialect {
	for _, d := range dialects {
		if d.Name() == name {
			return d
		}
	}
	return nil
}

// Name is what pipelines call the dialect.
func (d *Dialect) Name() string { return d.def.Name }

// Summary describes the dialect in a sentence.
func (d *Dialect) Summary() string { return d.def.Summary }

// Describe gives the dialect's forms or layout in full.
func (d *Dialect) Describe() string {
	if d.def.Describe == nil {
		return ""
	}
	return d.def.Describe()
}

// Forms is the declaration of a tree-shaped dialect, and nil for any other.
func (d *Dialect) Forms() Forms { return d.def.Forms }

// Verify checks that a value belongs to the dialect.
func (d *Dialect) Verify(c *Context, v Value) error {
	if err := d.accept(v); err != nil || d.def.Verify == nil {
		return err
	}
	return Catch(func() error { return d.def.Verify(c, v) })
}

// CanRun tells whether the dialect has an interpreter.
func (d *Dialect) CanRun() bool { return d.def.Run != nil }

// Run runs a value as a program, and gives its exit status.
func (d *Dialect) Run(c *Context, v Value, p *Process) (status int, err error) {
	if !d.CanRun() {
		return 0, ErrCannotRun
	}
	err = Catch(func() error {
		status, err = d.def.Run(c, v, p)
		return err
	})
	return status, err
}

// CanPackage tells whether nano itself can make a finished program of the dialect's values.
func (d *Dialect) CanPackage() bool { return d.def.Package != nil }

// Package gives that program's file.
func (d *Dialect) Package(c *Context, v Value) ([]byte, error) { return d.def.Package(c, v) }

// CanDraw tells whether the dialect has the Dot format.
func (d *Dialect) CanDraw() bool { return d.def.Dot != nil }

// Text gives a value's text form, with no header.
func (d *Dialect) Text(c *Context, v Value) string {
	var out bytes.Buffer
	d.def.Print(c, &out, v)
	return out.String()
}
