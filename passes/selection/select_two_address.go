package selection

import (
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir/dialects/tree"
)

// A two-address instruction overwrites one of its operands, so its tile starts by copying that to the result.
//
//	COPY {dst}, {a}; imull {b}, {dst}
//
// The allocator coalesces the copy away if a is not needed again (Appel, section 9.2).

// findCopy recognises such a tile.
func (t *tile) findCopy(operators *operator.Table) {
	if len(t.lines) == 0 || t.lines[0].Op != target.Copy || t.lines[0].Args[0].Slot != t.dst {
		return
	}
	source := t.lines[0].Args[1].Slot
	isSource := func(arg target.Arg) bool { return arg.Slot == source }
	readsSource := func(line target.Line) bool { return slices.ContainsFunc(line.Args, isSource) }
	if source < 0 || slices.ContainsFunc(t.lines[1:], readsSource) {
		return
	}
	t.copied = source
	o := operators.Get(t.pattern.Op)
	takesAnyTrees := !slices.ContainsFunc(t.pattern.Kids, func(kid *rewrite.Pattern) bool { return kid.Kind != rewrite.Bind })
	t.commutes = o != nil && o.Commutative && takesAnyTrees && t.guard == nil && len(t.leaves) == 2 && t.leaves[0].slot == source
}

// stillReads tells whether a tile that writes its result early may read a register afterwards.
func (t *tile) stillReads(slots []int32, r machine.Reg) bool {
	for slot, operand := range slots[:t.dst] {
		if operand == r && slot != t.copied {
			return true
		}
	}
	return false
}

// isBetterSwapped tells whether the right operand is the better one to overwrite: it is
// where the result is to go, or it was worked out just for this while the left is a variable.
func (s *selector) isBetterSwapped(c *choice, leaves [maxLeaves]machine.Reg, dst machine.Reg) bool {
	left, right := c.node.Kids[0], c.node.Kids[1]
	_, rightIsConstant := operator.ConstantBits(right)
	rightDies := right.Op != tree.OpTemp && !rightIsConstant
	return leaves[0] != dst && (leaves[1] == dst || left.Op == tree.OpTemp && rightDies)
}
