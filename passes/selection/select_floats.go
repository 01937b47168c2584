package selection

import (
	"errors"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// errFloat stops a selection that was started with the tiles for words alone.
var errFloat = errors.New("the program has a float")

// forFloatsOf gives the tiles for a program that has floats.
func (ts *tileSet) forFloatsOf(c *pass.Context, program *ir.Node) (*tileSet, error) {
	wider, err := ts.withFloats()
	if err != nil {
		return nil, err
	}
	tiles := *wider
	tiles.takesFloats = true
	return &tiles, tiles.checkKinds(c, program)
}

// checkKinds refuses a program that has a kind of value for which the target has no registers, at the first in the source.
func (ts *tileSet) checkKinds(c *pass.Context, program *ir.Node) error {
	if ts.Holds(kind.F32) && ts.Holds(kind.F64) {
		return nil
	}
	var missing kind.Kind
	var first ir.Span
	program.Walk(func(n *ir.Node) bool {
		k := ts.Operators.KindOfForm(n.Op)
		if n.Op == ir.OpLocal || n.Op == ir.OpName {
			k = kind.OfName(n.Name())
		}
		isEarlier := first == ir.Span{} || n.Span != ir.Span{} && n.Span.Start < first.Start
		if !ts.Holds(k) && isEarlier {
			missing, first = k, n.Span
		}
		return true
	})
	if ts.Holds(missing) {
		return nil
	}
	const hint = "a target gets floats from the file that its key floats names, such as nano:targets/spim-floats.yaml"
	if c.Source == nil || first == (ir.Span{}) {
		return ts.File.Errorf("the program has floats, but this target has no registers for %s", missing).Hint(hint)
	}
	return c.Source.Errorf(first, diag.Spec, "this is a float, but the target %s has no registers for %s", ts.File.File.Name, missing).Hint(hint)
}

// kindOfKid gives the kind of the expression that a form takes in one of its fields.
func kindOfKid(operators *operator.Table, op ir.Op, field int) kind.Kind {
	const storedValue = 2
	if o := operators.Get(op); o != nil {
		return o.Takes[field]
	}
	if tree.IsStoring(op) && field == storedValue {
		return operators.KindOfForm(op)
	}
	return kind.Word
}

// canHold tells whether the target has registers for all that a form takes and gives.
func (ts *tileSet) canHold(op ir.Op) bool {
	if o := ts.Operators.Get(op); o != nil {
		return ts.CanApply(o)
	}
	return ts.Holds(ts.Operators.KindOfForm(op))
}

// canMatch tells whether a pattern can match any program that the target compiles.
func (ts *tileSet) canMatch(p *rewrite.Pattern) bool {
	if len(p.Heads()) > 0 && !slices.ContainsFunc(p.Heads(), ts.canHold) {
		return false
	}
	return !slices.ContainsFunc(p.Kids, func(kid *rewrite.Pattern) bool { return !ts.canMatch(kid) })
}
