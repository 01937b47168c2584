package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// sinkValues, from ssa to ssa, moves an operator down into the one arm of a branch that needs it.
//
//	half := n / 2; if c then use(half)
//	if c then use(n / 2)
//
// It stays in its loop, and does not cross a call, over which its operands would have to be kept.
func sinkValues(e *ssa.Editor) edit {
	var homes []ssa.BlockID // by value, the nearest block that dominates its uses so far, plus 1
	var calls []int32       // by block, how many come before it
	return func() {
		f := e.Original
		homes, calls = ssa.Zeroed(homes, len(f.Values)), ssa.Zeroed(calls, len(f.Blocks)+1)
		for v := range f.Values {
			calls[f.Values[v].Block+1] += truth(f.Values[v].Op == ssa.Call)
		}
		for b := range f.Blocks {
			calls[b+1] += calls[b]
		}
		first := f.Blocks[0].Code[0]
		for v := ssa.ID(len(f.Values) - 1); v >= first; v-- {
			value, home := &f.Values[v], homes[v]-1
			if !value.Op.IsOperator() || calls[home] != calls[value.Block] || !isInArm(f, home, value.Block) {
				home = value.Block
			}
			homes[v] = home
			for _, operand := range f.Operands(value) {
				homes[operand] = 1 + commonDominator(f, f.Values[operand].Block, homes[operand]-1, home)
			}
		}
		for v := first; int(v) < len(f.Values); v++ {
			if homes[v] != f.Values[v].Block {
				e.Move(v, firstStep(f, homes[v]))
			}
		}
	}
}

// maxSunk is how many steps of the dominator tree are searched.
const maxSunk = 8

// isInArm tells whether a block is in the same loop as one above it, and only some paths from there lead to it.
func isInArm(f *ssa.Func, b, above ssa.BlockID) bool {
	if f.Blocks[b].Loop != f.Blocks[above].Loop {
		return false
	}
	for i := 0; i < maxSunk && b != above; i, b = i+1, f.Blocks[b].Dom {
		if len(f.Blocks[b].Preds) == 1 {
			return !isOnlyWayOn(f, b)
		}
	}
	return false
}

// isOnlyWayOn is true of an arm whose other arm leaves the loop.
func isOnlyWayOn(f *ssa.Func, arm ssa.BlockID) bool {
	succs := f.Blocks[f.Blocks[arm].Preds[0]].Succs
	return f.Blocks[succs[0]].Loop != f.Blocks[succs[1]].Loop
}

// commonDominator gives a near block that dominates a, unless that is -1, and b. At worst it gives top, which does.
func commonDominator(f *ssa.Func, top, a, b ssa.BlockID) ssa.BlockID {
	for range maxSunk {
		if a < 0 || f.Dominates(b, a) {
			return b
		}
		if a == top {
			break
		}
		b = f.Blocks[b].Dom
	}
	return top
}
