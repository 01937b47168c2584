package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// maxThreaded is the most steps that a join may have, if it is to be copied for a predecessor.
const maxThreaded = 6

// threadJumps, from ssa to ssa, is jump threading: a predecessor gets its own copy of a small join,
// if the way that the join's branch goes is then known.
//
//	(block a [] (jump j)) (block j [(phi r.5 [(from a (const 1)) ...])] (branch (ne (temp r.5) (const 0)) yes no))
//	(block a [] (jump yes))
//
// That is how an inlined predicate becomes plain control flow. A header is left alone, or its loop would get two entries.
func threadJumps(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	return perFunction(nil, findTexts(p).thread)(c, p)
}

func (t texts) thread(e *ssa.Editor) {
	f := e.Original
	for b := range ssa.BlockID(len(f.Blocks)) {
		block, exit := &f.Blocks[b], f.Exit(b)
		if !isJoin(block) || f.Values[exit].Op != ssa.Branch || exit-firstNonPhi(f, b) > maxThreaded {
			continue
		}
		for _, pred := range block.Preds {
			holds, known := t.outcome(f, pred, &f.Values[exit])
			if known {
				clone := e.Clone(b, b)
				e.Redirect(pred, 0, clone)
				e.FoldBranch(clone, holds)
			} else if bringsComparison(f, pred, &f.Values[exit]) {
				clone := e.Clone(b, b)
				e.Redirect(pred, 0, clone)
			}
		}
	}
}

// isJoin is true of a block where paths meet, other than a loop's header.
func isJoin(block *ssa.Block) bool { return len(block.Preds) >= 2 && !block.IsHeader() }

// outcome says which way a join's branch goes when control comes from pred.
func (t texts) outcome(f *ssa.Func, pred ssa.BlockID, branch *ssa.Value) (holds, known bool) {
	k, known := t.evaluateFrom(f, pred, branch.Test, branch)
	return k != 0, known
}

func (t texts) evaluateFrom(f *ssa.Func, pred ssa.BlockID, op ssa.Op, v *ssa.Value) (int32, bool) {
	var operands [2]int32
	for i, id := range v.Args {
		var known bool
		operand := &f.Values[id]
		inJoin := operand.Block == v.Block
		switch {
		case inJoin && operand.Op.IsOperator():
			operands[i], known = t.evaluateFrom(f, pred, operand.Op, operand)
		case inJoin && operand.Op == ssa.Load:
			address := seenFrom(f, pred, operand.Args[0])
			operands[i], known = t.read(f, &ssa.Value{Op: ssa.Load, Args: [2]ssa.ID{address}})
		default:
			operands[i], known = f.Constant(seenFrom(f, pred, id))
		}
		if !known {
			return 0, false
		}
	}
	return fold(op, operands[0], operands[1])
}

// seenFrom gives what a value is when control has just come from pred.
func seenFrom(f *ssa.Func, pred ssa.BlockID, v ssa.ID) ssa.ID {
	value := &f.Values[v]
	if value.Op == ssa.Phi && value.Block == f.Blocks[pred].Succs[0] {
		return f.Incoming(v, pred)
	}
	return v
}

// bringsComparison tells whether the branch would test a comparison that pred has just made, as it then can directly.
func bringsComparison(f *ssa.Func, pred ssa.BlockID, branch *ssa.Value) bool {
	return slices.ContainsFunc(branch.Args[:], func(v ssa.ID) bool {
		brought := &f.Values[seenFrom(f, pred, v)]
		compares := brought.Op.IsComparison() || brought.Op == ssa.Apply2 // as that of two floats does
		return compares && brought.Block == pred
	})
}
