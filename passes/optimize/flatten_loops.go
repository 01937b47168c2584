package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// A loop is flattened if it has at most maxFlatTurns, which come to at most maxFlatSize values.
const (
	maxFlatTurns = 16
	maxFlatSize  = 320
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
