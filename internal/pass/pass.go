package pass

import (
	"path/filepath"
	"strings"

	"github.com/nano/nano/internal/base/spec"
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
	// AddsWork marks a pass after which a program may run for any number of steps more, as when it starts to collect garbage.
	AddsWork bool
	// AnyForms marks a pass that takes whatever forms its input dialect declares, as a file of rules does.
	// Any other knows only those of the built-in dialect that In names, and the driver hands it no others.
	AnyForms bool
	// Proves marks a pass of typing rules. With a program's errors it may give a value too, in which
	// another such pass can look for more. Its rules cannot be switched off one at a time.
	Proves bool
}

// Step runs a pass on a value of each input dialect. It may be called from several goroutines.
type Step func(c *Context, in []Value) (Value, error)

// Setup is one entry of a pipeline, as its pass sees it.
type Setup struct {
	*Settings
	// Name is the entry's name.
	Name string
	In   []*Dialect
	Out  *Dialect
	// AllowExec says whether the user lets specs run commands.
	AllowExec bool
	// Submission, if set, is the folder of a student's files, which the entry uses in place of those beside it.
	Submission string

	// Written is the entry as its pipeline file has it.
	Written Entry
	// Dialects are all those of the pipeline.
	Dialects []*Dialect

	// Unvouched is set by a pass that copies into its result what a user wrote in a shared spec. The result is then verified.
	Unvouched bool
	// Diagnoses is set by typing rules, or a user's pass, that may warn of the program or reject it. A run that only checks goes as far as it.
	Diagnoses bool

	tookOptions bool
	tookSpec    bool
}

// Entry is the part of a pipeline's entry that is for its pass to read.
type Entry struct {
	Place   spec.Place
	Spec    spec.Text
	Options spec.Node
}

// HasSpecBeside tells whether the entry names a spec in its own file's folder, or below it.
func (e Entry) HasSpecBeside() bool {
	return e.Spec.Given() && !strings.HasPrefix(e.Spec.Value, spec.BuiltinPrefix) && filepath.IsLocal(e.Spec.Value)
}

// Entry is where the entry stands in its pipeline file.
func (s *Setup) Entry() spec.Place { return s.Written.Place }

// Spec is the entry's reference to its spec, which must be there. If a pass does not call it, the key spec is an error.
func (s *Setup) Spec() (spec.Text, error) {
	s.tookSpec = true
	if !s.Written.Spec.Given() {
		return spec.Text{}, s.Entry().Errorf("pass %s needs the key spec, with the path of its YAML file", s.Name)
	}
	return s.Written.Spec, nil
}

// Options decodes the entry's other keys into a struct with tags such as `spec:"limit"`.
// If a pass does not call it, other keys are errors.
func (s *Setup) Options(into any) error {
	s.tookOptions = true
	if !s.Written.Options.Given() {
		return nil
	}
	return s.Written.Options.Decode(into)
}

// Dialect gives any dialect of the pipeline by name, or nil.
func (s *Setup) Dialect(name string) *Dialect { return FindDialect(s.Dialects, name) }

// RefuseUnread reports a key of the entry that the pass never asked for, which would otherwise be ignored in silence.
// The driver's own keys serve to suggest a spelling.
func (s *Setup) RefuseUnread(passName string, driverKeys []string) error {
	if !s.tookOptions {
		if err := s.Written.Options.RefuseKeys(driverKeys); err != nil {
			return err
		}
	}
	if !s.tookSpec && s.Written.Spec.Given() {
		return s.Written.Spec.Errorf("pass %s has no spec of its own", passName).
			Hint("what drives it, if anything, is in the target's spec or under the pipeline's key specs")
	}
	return nil
}

// Unary makes a Step of a function from one value to another.
func Unary[In, Out Value](f func(*Context, In) (Out, error)) Step {
	return func(c *Context, in []Value) (Value, error) { return f(c, in[0].(In)) }
}

// Binary makes a Step of a function from two values to a third.
func Binary[A, B, Out Value](f func(*Context, A, B) (Out, error)) Step {
	return func(c *Context, in []Value) (Value, error) { return f(c, in[0].(A), in[1].(B)) }
}

// NoSpec is the Prepare of a pass that has one input and no spec.
func NoSpec[In, Out Value](f func(*Context, In) (Out, error)) func(*Setup) (Step, error) {
	return func(*Setup) (Step, error) { return Unary(f), nil }
}
