// Package comparison knows the comparisons of the dialect tree and its descendants.
package comparison

import (
	"slices"

	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// All has each beside its opposite.
var All = [...]ir.Op{
	tree.OpEq, tree.OpNe, tree.OpLt, tree.OpGe, tree.OpLe, tree.OpGt, tree.OpUlt, tree.OpUge, tree.OpUle, tree.OpUgt,
}

// Opposite gives the comparison that holds just when op does not.
func Opposite(op ir.Op) ir.Op {
	i := slices.Index(All[:], op)
	if i < 0 {
		panic("not a comparison: " + op.String())
	}
	return All[i^1]
}
