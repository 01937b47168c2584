package optimize

import (
	"iter"

	"github.com/nano/nano/internal/dialects/ssa"
)

// What the loop passes ask of a loop.

// hotLevels is how many levels of a loop nest the passes work on, counted from the innermost, where the time goes.
// It keeps them linear in a deep nest.
const hotLevels = 8

// loopHeights gives, by header, how many levels of loops it holds, its own included.
func loopHeights(f *ssa.Func) []int32 {
	heights := make([]int32, len(f.Blocks))
	for b := ssa.BlockID(len(f.Blocks) - 1); b > 0; b-- {
		if f.Blocks[b].IsHeader() {
			heights[b]++
			outer := outerLoop(f, b)
			heights[outer] = max(heights[outer], heights[b])
		}
	}
	return heights
}

func hasLoops(f *ssa.Func) bool {
	for range f.Loops() {
		return true
	}
	return false
}

// outerLoop gives the header of the loop around a loop, or 0.
func outerLoop(f *ssa.Func, header ssa.BlockID) ssa.BlockID {
	return f.Blocks[f.Blocks[header].Preds[0]].Loop
}

// innermostLoops gives the loops that hold no other.
func innermostLoops(f *ssa.Func) iter.Seq[ssa.Loop] {
	return func(yield func(ssa.Loop) bool) {
		for loop := range f.Loops() {
			b := loop.Header + 1
			for b <= loop.Latch && !f.Blocks[b].IsHeader() {
				b++
			}
			if b > loop.Latch && !yield(loop) {
				return
			}
		}
	}
}

// valuesIn gives the values of a loop, in order.
func valuesIn(f *ssa.Func, loop ssa.Loop) iter.Seq2[ssa.ID, *ssa.Value] {
	return func(yield func(ssa.ID, *ssa.Value) bool) {
		for v, end := f.Range(loop.Header, loop.Latch); v < end; v++ {
			if !yield(v, &f.Values[v]) {
				return
			}
		}
	}
}

func loopSize(f *ssa.Func, loop ssa.Loop) int {
	from, to := f.Range(loop.Header, loop.Latch)
	return int(to - from)
}

// isInvariant tells whether a value is computed outside a loop.
func isInvariant(f *ssa.Func, loop ssa.Loop, v ssa.ID) bool { return !loop.Has(f.Values[v].Block) }

// exits gives the blocks outside a loop that its branches lead to.
func exits(f *ssa.Func, loop ssa.Loop) iter.Seq[ssa.BlockID] {
	return func(yield func(ssa.BlockID) bool) {
		for b := loop.Header; b <= loop.Latch; b++ {
			for _, s := range f.Succs(b) {
				if !loop.Has(s) && !yield(s) {
					return
				}
			}
		}
	}
}

// bottomTest is the branch that goes to a loop's latch, or else out of the loop.
type bottomTest struct {
	block, out ssa.BlockID
	// The loop continues if left op right.
	op          ssa.Op
	left, right ssa.ID
}

func findBottomTest(f *ssa.Func, loop ssa.Loop) (t bottomTest, ok bool) {
	preds := f.Blocks[loop.Latch].Preds
	if len(preds) != 1 {
		return t, false
	}
	branch := f.ExitValue(preds[0])
	succs := f.Blocks[preds[0]].Succs
	t = bottomTest{block: preds[0], out: succs[1], op: branch.Test, left: branch.Args[0], right: branch.Args[1]}
	if succs[1] == loop.Latch {
		t.out = succs[0]
		t.op = t.op.Negated()
	}
	if isInvariant(f, loop, t.left) {
		t.op = t.op.Mirrored()
		t.left, t.right = t.right, t.left
	}
	return t, !loop.Has(t.out)
}

// firstNonPhi gives the first value of a block that is not a phi.
func firstNonPhi(f *ssa.Func, b ssa.BlockID) ssa.ID { return f.Blocks[b].Code[len(f.Phis(b))] }

// valuesDirectlyIn gives the values of a loop that are in no loop inside it.
func valuesDirectlyIn(f *ssa.Func, loop ssa.Loop) iter.Seq2[ssa.ID, *ssa.Value] {
	return func(yield func(ssa.ID, *ssa.Value) bool) {
		for b := loop.Header; b <= loop.Latch; b++ {
			if b != loop.Header && f.Blocks[b].IsHeader() {
				b = f.Blocks[b].End - 1
				continue
			}
			for v, end := f.Range(b, b); v < end; v++ {
				if !yield(v, &f.Values[v]) {
					return
				}
			}
		}
	}
}

// runsEveryIteration tells whether a value is computed in every iteration that reaches the latch.
func runsEveryIteration(f *ssa.Func, loop ssa.Loop, value *ssa.Value) bool {
	return f.Dominates(value.Block, loop.Latch)
}

// hasOneExit tells whether only one branch leads out of a loop.
func hasOneExit(f *ssa.Func, loop ssa.Loop) bool {
	count := 0
	for range exits(f, loop) {
		count++
	}
	return count == 1
}

// loopHas tells whether some value of a loop passes a test.
func loopHas(f *ssa.Func, loop ssa.Loop, test func(*ssa.Value) bool) bool {
	for _, value := range valuesIn(f, loop) {
		if test(value) {
			return true
		}
	}
	return false
}

func isCall(v *ssa.Value) bool { return v.Op.IsCall() }
