package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// branchOnSign, from ssa to ssa, rounds a loop's division by a power of two with a branch.
//
//	(add x (shr (sar x (const 31)) (const 22)))
//	if x < 0 then x + 1023 else x
//
// A branch, and an addition half the time, replace three operators. It comes late, as the other passes prefer straight code.
func branchOnSign(e *ssa.Editor) {
	f := e.Original
	for b := range ssa.BlockID(len(f.Blocks)) {
		if f.Blocks[b].Depth == 0 {
			continue
		}
		rest := b // the block that holds what is left of b's code
		for _, v := range f.Blocks[b].Code {
			if bias, ok := signBias(f, v); ok {
				rest = splitOnSign(e, rest, v, bias)
			}
		}
	}
}

// splitOnSign ends a block at the sum v with a branch, and gives the join, in which v is a phi.
func splitOnSign(e *ssa.Editor, b ssa.BlockID, v ssa.ID, bias int32) (join ssa.BlockID) {
	sum := e.Original.Values[v]
	x := sum.Args[0]
	negative, other := e.NewBlock(0), e.NewBlock(0)
	join = splitAtPhi(e, b, v)

	endWithBranch(e, b, condition{ssa.Lt, x, e.Int(0)}, sum.Span, negative, other)
	sum.Args[1] = e.Int(bias)
	endWithJump(e, negative, join, e.Append(negative, sum), sum.Span)
	endWithJump(e, other, join, x, sum.Span)
	return join
}

// signBias recognises a sum that adds a constant to a word only if it is negative.
func signBias(f *ssa.Func, v ssa.ID) (bias int32, ok bool) {
	sum := &f.Values[v]
	if sum.Op != ssa.Add || f.Values[sum.Args[1]].Op != ssa.Shr {
		return 0, false
	}
	shift := &f.Values[sum.Args[1]]
	sign := &f.Values[shift.Args[0]]
	count, ok := f.Constant(shift.Args[1])
	if !ok || sign.Op != ssa.Sar || sign.Args[0] != sum.Args[0] {
		return 0, false
	}
	width, ok := f.Constant(sign.Args[1])
	bias, _ = fold(ssa.Shr, -1, count)
	return bias, ok && width == 31
}
