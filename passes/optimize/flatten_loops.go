package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// A loop is flattened if it has at most maxFlatIterations, which come to at most maxFlatSize values.
const (
	maxFlatIterations = 16
	maxFlatSize       = 320
)

// flattener, from ssa to ssa, fully unrolls a short loop whose bounds are constant.
//
//	for i := 0 to 2 do a[i] := 0
//	a[0] := 0; a[1] := 0; a[2] := 0
type flattener struct{ *ssa.Editor }

func newFlattener(e *ssa.Editor) flattener { return flattener{e} }

// constantTripCount counts a loop's iterations. It gives 0 if they are many, or not known.
func constantTripCount(f *ssa.Func, loop ssa.Loop) int {
	c, ok := findCounter(f, loop)
	if !ok {
		return 0
	}
	firstBase, i := f.Offset(c.first)
	boundBase, bound := f.Offset(c.test.right)
	// An unknown base cancels out only of an equality, since the sums may wrap.
	basesCancel := firstBase == boundBase && (firstBase == ssa.None || c.test.op == ssa.Ne)
	if !basesCancel {
		return 0
	}
	for trips := 1; trips <= maxFlatIterations; trips++ {
		if !compare(c.test.op, i+c.testOffset, bound) {
			return trips
		}
		i += c.step
	}
	return 0
}

func (flattener) growth(f *ssa.Func, loop ssa.Loop) int {
	size := constantTripCount(f, loop) * loopSize(f, loop)
	if size > maxFlatSize {
		return 0
	}
	return size
}

// copy puts all the iterations but one before the loop. The loop itself, without its test, is the last.
func (fl flattener) copy(loop ssa.Loop) {
	test, _ := findBottomTest(fl.Original, loop)
	trips := constantTripCount(fl.Original, loop)
	first := cloneIterations(fl.Editor, loop, test, trips-1, loop.Header)
	fl.Redirect(loop.Preheader, 0, first)
	fl.SetJump(test.block, test.out)
}
