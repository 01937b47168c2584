// Package driver loads a pipeline, checks that its dialects chain, and runs
// it, verifying and timing between passes. It knows no particular pass.
package driver

import (
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/spec"
)

// Pass is a kind of pass, which a pipeline's entries name with `use`.
type Pass struct {
	Name, Summary string
	// In and Out name the dialects. If Out is empty, each entry gives both.
	In  []string
	Out string
	// Prepare loads the pass's spec, once for each entry of a pipeline.
	Prepare func(*Setup) (Step, error)
	// Lint, if set, looks for mistakes in the spec that do not stop it from loading.
	Lint func(*Setup) error
	// Foreign marks a pass that is not part of nano. Its result is always verified.
	Foreign bool
}

// Step runs a pass on a value of each input dialect. It may be called from several goroutines.
type Step func(c *pass.Context, in []pass.Value) (pass.Value, error)

// Setup is one entry of a pipeline, as its pass sees it.
type Setup struct {
	*pass.Settings
	// Name is the entry's name.
	Name string
	In   []*pass.Dialect
	Out  *pass.Dialect
	// AllowExec says whether the user lets specs run commands.
	AllowExec bool

	entry       *entry
	pipeline    *Pipeline
	tookOptions bool
	tookSpec    bool
}

// Entry is where the entry stands in its pipeline file.
func (s *Setup) Entry() spec.Place { return s.entry.Name.Place }

// Spec is the entry's reference to its spec, which must be there. If a pass does not call it, the key spec is an error.
func (s *Setup) Spec() (spec.Text, error) {
	s.tookSpec = true
	if !s.entry.Spec.Given() {
		return spec.Text{}, s.Entry().Errorf("pass %s needs the key spec, with the path of its YAML file", s.Name)
	}
	return s.entry.Spec, nil
}

// Options decodes the entry's other keys into a struct with tags such as `spec:"limit"`.
// If a pass does not call it, other keys are errors.
func (s *Setup) Options(into any) error {
	s.tookOptions = true
	if !s.entry.Options.Given() {
		return nil
	}
	return s.entry.Options.Decode(into)
}

// Dialect gives any dialect of the pipeline by name, or nil.
func (s *Setup) Dialect(name string) *pass.Dialect { return s.pipeline.Dialect(name) }

// Unary makes a Step of a function from one value to another.
func Unary[In, Out pass.Value](f func(*pass.Context, In) (Out, error)) Step {
	return func(c *pass.Context, in []pass.Value) (pass.Value, error) { return f(c, in[0].(In)) }
}

// Binary makes a Step of a function from two values to a third.
func Binary[A, B, Out pass.Value](f func(*pass.Context, A, B) (Out, error)) Step {
	return func(c *pass.Context, in []pass.Value) (pass.Value, error) { return f(c, in[0].(A), in[1].(B)) }
}

// Plain is the Prepare of a pass that has one input and no spec.
func Plain[In, Out pass.Value](f func(*pass.Context, In) (Out, error)) func(*Setup) (Step, error) {
	return func(*Setup) (Step, error) { return Unary(f), nil }
}
