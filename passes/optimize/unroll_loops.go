package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// A loop is unrolled by unrollFactor, if it has at most maxUnrolled values.
const (
	unrollFactor = 4
	maxUnrolled  = 32
)

// unrollLoops, from ssa to ssa, does several iterations of a small counted loop for one test and one step of each pointer.
//
//	repeat (clear(p); p := p + 4) until p = end
//	while p <> most do (clear(p); clear(p + 4); clear(p + 8); clear(p + 12); p := p + 16); then the rest as before
func unrollLoops(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	predicts := c.TargetHas(pass.BranchPrediction)
	return copyLoops(loopGrowth, func(e *ssa.Editor) *unroller { return &unroller{inductions{Editor: e}, predicts} })(c, p)
}

type unroller struct {
	inductions
	predictsBranches bool
}

func (u *unroller) growth(f *ssa.Func, loop ssa.Loop) int {
	c, ok := findCounter(f, loop)
	endsOnEquality := ok && c.test.op == ssa.Ne && c.testOffset == c.step
	stepSize := max(c.step, -c.step)
	if !endsOnEquality || !isPowerOfTwo(stepSize) || stepSize > 1<<16 {
		return 0
	}
	u.Original = f
	// A loop with an early exit may well take it soon, and one that still checks its index is the slow copy from version-loops.
	if loopSize(f, loop) > maxUnrolled || !hasOneExit(f, loop) || len(u.linearChecks(loop)) > 0 {
		return 0
	}
	// Strings are mostly too short to gain.
	if loopHas(f, loop, func(v *ssa.Value) bool { return v.Op == ssa.LoadByte }) {
		return 0
	}
	// With no memory, each iteration waits for the result of the one before, and a predicted test costs nothing meanwhile.
	if u.predictsBranches && !loopHas(f, loop, func(v *ssa.Value) bool { return v.Op.IsAccess() }) {
		return 0
	}
	return unrollFactor * loopSize(f, loop)
}

// copy puts an unrolled loop before the original, which then does the iterations that are left over.
func (u *unroller) copy(loop ssa.Loop) {
	c, _ := findCounter(u.Original, loop)
	u.loop = loop
	end := c.test.right
	unrolledEnd := u.unrolledEnd(c)

	last, shift := cloneLoop(u.Editor, loop)
	first := cloneIterations(u.Editor, loop, c.test, unrollFactor-1, last.Header)
	u.Redirect(last.Latch, 0, first)

	after := u.NewBlock(0)
	u.Append(after, *u.ExitValue(c.test.block))
	u.SetExit(c.test.block+shift, branchIfUnequal(c.test.left, unrolledEnd), last.Latch, after)
	toRemainder := u.Clone(loop.Latch, loop.Latch)
	u.SetExit(after, branchIfUnequal(unrolledEnd, end), toRemainder, c.test.out)
	chooseVersion(u.Editor, loop.Preheader, []condition{{ssa.Ne, c.first, unrolledEnd}}, first, loop.Header)
}

// unrolledEnd computes the counter's value after the last whole group of iterations.
func (u *unroller) unrolledEnd(c counter) ssa.ID {
	end := c.test.right
	mask := u.Int(unrollFactor*max(c.step, -c.step) - 1)
	if c.step < 0 {
		distance := u.inPreheader(ssa.Sub, c.first, end)
		remainder := u.inPreheader(ssa.And, distance, mask)
		return u.inPreheader(ssa.Add, end, remainder)
	}
	distance := u.inPreheader(ssa.Sub, end, c.first)
	remainder := u.inPreheader(ssa.And, distance, mask)
	return u.inPreheader(ssa.Sub, end, remainder)
}

func branchIfUnequal(left, right ssa.ID) ssa.Value {
	return ssa.Value{Op: ssa.Branch, Test: ssa.Ne, Args: [2]ssa.ID{left, right}}
}
