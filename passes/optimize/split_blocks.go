package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/ir"
)

// How a pass puts an if in the place of an operator.

// splitAtPhi moves a block's code from v on to a new block, in which v is the only phi. The old block is left with no exit.
func splitAtPhi(e *ssa.Editor, b ssa.BlockID, v ssa.ID) (join ssa.BlockID) {
	join = e.NewBlock(0)
	code := e.Blocks[b].Code
	cut := int(v - code[0])
	e.Blocks[join].Code = code[cut:]
	e.Blocks[join].Succs = e.Blocks[b].Succs
	e.Blocks[b].Code = code[:cut:cut]
	e.Values[v] = ssa.Value{Op: ssa.Phi, Span: e.Values[v].Span}
	return join
}

func endWithBranch(e *ssa.Editor, b ssa.BlockID, c condition, span ir.Span, yes, no ssa.BlockID) {
	e.Append(b, ssa.Value{Op: ssa.Branch, Test: c.op, Args: [2]ssa.ID{c.left, c.right}, Span: span})
	e.Blocks[b].Succs = [2]ssa.BlockID{yes, no}
}

func endWithJump(e *ssa.Editor, b, join ssa.BlockID, operand ssa.ID, span ir.Span) {
	e.Append(b, ssa.Value{Op: ssa.Jump, Args: e.List(operand), Span: span})
	e.Blocks[b].Succs[0] = join
}
