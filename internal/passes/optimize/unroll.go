package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// Limits on unrolling. Sizes count values.
const (
	// A loop is flattened if it has at most maxFlatTurns, which come to at most maxFlatSize.
	maxFlatTurns = 16
	maxFlatSize  = 320
	// Any other is unrolled by unrollFactor, if it is no larger than maxUnrolled.
	unrollFactor = 4
	maxUnrolled  = 32
)

// flattener, from ssa to ssa, writes out each turn of a short loop whose bounds are constant.
//
//	for i := 0 to 2 do a[i] := 0
//	a[0] := 0; a[1] := 0; a[2] := 0
type flattener struct{ *ssa.Editor }

// constantTurns counts a loop's turns. It gives 0 if they are many, or not known.
func constantTurns(f *ssa.Func, loop ssa.Loop) int {
	c, ok := findCounter(f, loop)
	from, i := f.Offset(c.first)
	to, bound := f.Offset(c.test.right)
	// Only equality is the same whatever is added to both sides.
	ok = ok && from == to && (from == ssa.None || c.test.op == ssa.Ne)
	for turns := 1; ok && turns <= maxFlatTurns; turns, i = turns+1, i+c.step {
		if !compare(c.test.op, i+c.lead, bound) {
			return turns
		}
	}
	return 0
}

func (flattener) growth(f *ssa.Func, loop ssa.Loop) int {
	if size := constantTurns(f, loop) * loopSize(f, loop); size <= maxFlatSize {
		return size
	}
	return 0
}

func (fl flattener) copy(loop ssa.Loop) {
	t, _ := findBottomTest(fl.Original, loop)
	fl.Redirect(loop.Preheader, 0, cloneTurns(fl.Editor, loop, t, constantTurns(fl.Original, loop)-1, loop.Header))
	fl.SetJump(t.block, t.out)
}

// cloneTurns copies some turns of a loop without its bottom test, and gives the first. The last goes on to next.
func cloneTurns(e *ssa.Editor, loop ssa.Loop, t bottomTest, turns int, next ssa.BlockID) ssa.BlockID {
	for range turns {
		header, shift := cloneTurn(e, loop, next)
		e.SetJump(t.block+shift, loop.Latch+shift)
		next = header
	}
	return next
}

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
