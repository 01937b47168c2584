package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// A loop is unrolled by unrollFactor, if it has at most maxUnrolled values.
const (
	unrollFactor = 4
	maxUnrolled  = 32
)

// unroller, from ssa to ssa, does several turns of a small counted loop for one test and one step of each pointer.
//
//	repeat (clear(p); p := p + 4) until p = end
//	while p <> most do (clear(p); clear(p + 4); clear(p + 8); clear(p + 12); p := p + 16); then the rest as before
type unroller struct{ chains }

func newUnroller(e *ssa.Editor) *unroller { return &unroller{chains{Editor: e}} }

func (u *unroller) growth(f *ssa.Func, loop ssa.Loop) int {
	c, ok := findCounter(f, loop)
	if size := max(c.step, -c.step); !ok || c.test.op != ssa.Ne || c.lead != c.step || size <= 0 || size > 1<<16 || size&(size-1) != 0 {
		return 0
	}
	// A loop with a way out may well take it soon, and one that still checks its counter is a slow version.
	if u.Original = f; loopSize(f, loop) > maxUnrolled || !hasOneExit(f, loop) || len(u.linearChecks(loop)) > 0 {
		return 0
	}
	// Strings are mostly too short to gain.
	if loopHas(f, loop, func(v *ssa.Value) bool { return v.Op == ssa.LoadByte }) {
		return 0
	}
	return unrollFactor * loopSize(f, loop)
}

func (u *unroller) copy(loop ssa.Loop) {
	c, _ := findCounter(u.Original, loop)
	u.loop = loop
	end, mask := c.test.right, u.Int(unrollFactor*max(c.step, -c.step)-1)
	from, to, back := c.first, end, ssa.Sub
	if c.step < 0 {
		from, to, back = to, from, ssa.Add
	}
	rest := u.before(ssa.And, u.before(ssa.Sub, to, from), mask)
	most := u.before(back, end, rest)

	last, shift := cloneLoop(u.Editor, loop)
	first := cloneTurns(u.Editor, loop, c.test, unrollFactor-1, last.Header)
	u.Redirect(last.Latch, 0, first)
	after := u.NewBlock(0)
	u.Append(after, u.Values[u.Exit(c.test.block)])
	u.SetExit(c.test.block+shift, ssa.Value{Op: ssa.Branch, Test: ssa.Ne, Args: [2]ssa.ID{c.test.left, most}}, last.Latch, after)
	u.SetExit(after, ssa.Value{Op: ssa.Branch, Test: ssa.Ne, Args: [2]ssa.ID{most, end}}, u.Clone(loop.Latch, loop.Latch), c.test.out)
	fork(u.Editor, loop.Preheader, []condition{{ssa.Ne, c.first, most}}, first, loop.Header)
}
