package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// flatLimits says which loops are flattened. Sizes count values.
type flatLimits struct {
	iterations int
	// size is for all the iterations together, and dividingSize for a loop that divides by its counter, which gains most.
	size, dividingSize int
	// growth is what the pass may add to the program.
	growth int
}

// A machine that predicts branches has a large cache for code, and misses the end of a loop that has a branch in it.
var (
	shortLoops = flatLimits{iterations: 16, size: 320, dividingSize: 320, growth: loopGrowth}
	longLoops  = flatLimits{iterations: 32, size: 320, dividingSize: 1024, growth: 3 * loopGrowth}
)

// flattenLoops, from ssa to ssa, fully unrolls a short loop whose bounds are constant.
//
//	for i := 0 to 2 do a[i] := 0
//	a[0] := 0; a[1] := 0; a[2] := 0
//
// The counter may also be multiplied or divided by a constant, as in a loop over the bits of a word.
func flattenLoops(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	limits := shortLoops
	if c.TargetHas(pass.BranchPrediction) {
		limits = longLoops
	}
	return copyLoops(limits.growth, func(e *ssa.Editor) flattener { return flattener{e, limits} })(c, p)
}

type flattener struct {
	*ssa.Editor
	limits flatLimits
}

// tripCount counts a loop's iterations, and gives the phi that decides that. It gives 0 if they are many, or not known.
func (fl flattener) tripCount(f *ssa.Func, loop ssa.Loop) (trips int, phi ssa.ID) {
	if c, ok := findCounter(f, loop); ok {
		return fl.countSums(f, c), c.phi
	}
	if test, ok := findBottomTest(f, loop); ok {
		return fl.countProducts(f, loop, test), f.Values[test.left].Args[0]
	}
	return 0, ssa.None
}

func (fl flattener) countSums(f *ssa.Func, c counter) int {
	firstBase, i := f.Offset(c.first)
	boundBase, bound := f.Offset(c.test.right)
	// An unknown base cancels out only of an equality, since the sums may wrap.
	basesCancel := firstBase == boundBase && (firstBase == ssa.None || c.test.op == ssa.Ne)
	if !basesCancel {
		return 0
	}
	for trips := 1; trips <= fl.limits.iterations; trips++ {
		if !compare(c.test.op, i+c.testOffset, bound) {
			return trips
		}
		i += c.step
	}
	return 0
}

// countProducts is for a test of a phi's next value, which any operator makes of the phi and a constant.
func (fl flattener) countProducts(f *ssa.Func, loop ssa.Loop, test bottomTest) int {
	next := &f.Values[test.left]
	if !next.Op.IsOperator() {
		return 0
	}
	phi := next.Args[0]
	isCarried := f.Values[phi].Op == ssa.Phi && f.Values[phi].Block == loop.Header && f.Incoming(phi, loop.Latch) == test.left
	if !isCarried {
		return 0
	}
	i, knowsFirst := f.Constant(f.Incoming(phi, loop.Preheader))
	factor, knowsFactor := f.Constant(next.Args[1])
	bound, knowsBound := f.Constant(test.right)
	isKnown := knowsFirst && knowsFactor && knowsBound
	for trips := 1; isKnown && trips <= fl.limits.iterations; trips++ {
		i, isKnown = fold(next.Op, i, factor)
		if isKnown && !compare(test.op, i, bound) {
			return trips
		}
	}
	return 0
}

func (fl flattener) growth(f *ssa.Func, loop ssa.Loop) int {
	trips, phi := fl.tripCount(f, loop)
	size := trips * loopSize(f, loop)
	dividesByCounter := func(v *ssa.Value) bool { return (v.Op == ssa.Div || v.Op == ssa.Rem) && v.Args[1] == phi }
	if size <= fl.limits.size || size <= fl.limits.dividingSize && loopHas(f, loop, dividesByCounter) {
		return size
	}
	return 0
}

// copy puts all the iterations but one before the loop. The loop itself, without its test, is the last.
func (fl flattener) copy(loop ssa.Loop) {
	test, _ := findBottomTest(fl.Original, loop)
	trips, _ := fl.tripCount(fl.Original, loop)
	first := cloneIterations(fl.Editor, loop, test, trips-1, loop.Header)
	fl.Redirect(loop.Preheader, 0, first)
	fl.SetJump(test.block, test.out)
}
