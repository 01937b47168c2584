package selection

import (
	"errors"
	"slices"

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
	return &tiles, tiles.CheckKinds(c, program)
}

// kindOfKid gives the kind of the expression that a form takes in one of its fields.
func kindOfKid(operators *operator.Table, op ir.Op, field int) kind.Kind {
	const storedValue = 2
	o := operators.Get(op)
	if o != nil {
		return o.Takes[field]
	}
	if tree.IsStoring(op) && field == storedValue {
		return operators.KindOfForm(op)
	}
	return kind.Word
}

// canHold tells whether the target has registers for all that a form takes and gives.
func (ts *tileSet) canHold(op ir.Op) bool {
	o := ts.Operators.Get(op)
	if o != nil {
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
