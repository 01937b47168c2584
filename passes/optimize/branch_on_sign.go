package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// branchOnSign, from ssa to ssa, rounds a loop's division by a power of two with a branch.
//
//	(add x (shr (sar x (const 31)) (const 22)))
//	if x < 0 then x + 1023 else x
//
// A branch and half a sum take the place of three operators. It comes late, as the other passes prefer straight code.
func branchOnSign(e *ssa.Editor) {
	f := e.Original
	for b := range ssa.BlockID(len(f.Blocks)) {
		at, code := b, f.Blocks[b].Code
		for _, v := range f.Blocks[b].Code {
			bias, ok := signBias(f, v)
			if !ok || f.Blocks[b].Depth == 0 {
				continue
			}
			sum := f.Values[v]
			x, before := sum.Args[0], int(v-code[0])
			negative, other, join := e.NewBlock(0), e.NewBlock(0), e.NewBlock(0)
			e.Blocks[at].Code, code = code[:before:before], code[before:]
			e.Append(at, ssa.Value{Op: ssa.Branch, Test: ssa.Lt, Args: [2]ssa.ID{x, e.Int(0)}, Span: sum.Span})
			sum.Args[1] = e.Int(bias)
			e.Append(negative, ssa.Value{Op: ssa.Jump, Args: e.List(e.Append(negative, sum)), Span: sum.Span})
			e.Append(other, ssa.Value{Op: ssa.Jump, Args: e.List(x), Span: sum.Span})
			e.Values[v] = ssa.Value{Op: ssa.Phi, Span: sum.Span}
			e.Blocks[at].Succs, e.Blocks[negative].Succs[0], e.Blocks[other].Succs[0] = [2]ssa.BlockID{negative, other}, join, join
			at, e.Blocks[join].Code, e.Blocks[join].Succs = join, code, f.Blocks[b].Succs
		}
	}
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
