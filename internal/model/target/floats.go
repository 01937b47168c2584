package target

import (
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// A target may keep its floating-point unit in a file of its own, under the key floats. That file is read
// only for a program that has a float, so any other program is compiled for a machine that has no such unit.

// floatsKey is also what the key remove calls the inherited file.
const floatsKey = "floats"

// WithFloats gives the target for a program that has floats. That is this one, if it names no such file.
// The two number their instructions differently, so a pass must use the target of the program in hand.
func (t *Target) WithFloats() (*Target, error) {
	if t.withFloats == nil {
		return t, nil
	}
	return t.withFloats()
}

// loadWithFloats reads a target, and lays its file of floats over it.
func loadWithFloats(reference spec.Text, s *pass.Settings) (*Target, error) {
	base, err := readFile(reference)
	if err != nil {
		return nil, err
	}
	file, err := readFile(base.Floats)
	if err != nil {
		return nil, err
	}
	if file.Registers.isGiven() || file.Floats.Given() || file.Runtime != nil || file.Collector.Given() || file.Edit.Given() || file.Build != nil {
		return nil, base.Floats.Errorf("a file of floats only adds to its target, and has no key registers, floats, runtime, collector, edit or build")
	}
	file.inherit(base)
	file.Place, file.Simulated, file.Capacity = base.Place, base.Simulated, base.Capacity
	t, err := load(file, s)
	if err != nil {
		return nil, err
	}
	t.HasFloatsFile = true
	return t, nil
}

// CheckKinds refuses a program that has a kind of value for which the target has no registers, at the first in the source.
func (t *Target) CheckKinds(c *pass.Context, program *ir.Node) error {
	if t.Holds(kind.F32) && t.Holds(kind.F64) {
		return nil
	}
	var missing kind.Kind
	var first ir.Span
	program.Walk(func(n *ir.Node) bool {
		k := t.Operators.KindOfForm(n.Op)
		if n.Op == ir.OpLocal || n.Op == ir.OpName {
			k = kind.OfName(n.Name())
		}
		isEarlier := first == ir.Span{} || n.Span != ir.Span{} && n.Span.Start < first.Start
		if !t.Holds(k) && isEarlier {
			missing, first = k, n.Span
		}
		return true
	})
	if t.Holds(missing) {
		return nil
	}
	const hint = "a target gets floats from the file that its key floats names, such as nano:targets/spim-floats.yaml"
	if c.Source == nil || first == (ir.Span{}) {
		return t.File.Errorf("the program has floats, but this target has no registers for %s", missing).Hint(hint)
	}
	return c.Source.Errorf(first, diag.Spec, "this is a float, but the target %s has no registers for %s", t.File.File.Name, missing).Hint(hint)
}

// RefuseFloats is CheckKinds for an earlier pass that has failed, perhaps for that reason.
// It gives nil if the pipeline's target is not of this format.
func RefuseFloats(c *pass.Context, program *ir.Node) error {
	t, _ := Of(c.Settings)
	if t == nil || t.withFloats != nil {
		return nil
	}
	return t.CheckKinds(c, program)
}

// Rule gives the identity of a tile or a peephole rule. One that a target has with floats and without is the same rule in both.
func (t *Target) Rule(s *pass.Settings, name string, place spec.Place) *pass.Rule {
	if t.HasFloatsFile {
		for _, rule := range s.Rules() {
			if rule.Name == name && rule.Place.Where() == place.Where() {
				return rule
			}
		}
	}
	return s.NewRule(name, place)
}
