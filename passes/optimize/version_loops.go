package optimize

import (
	"math"

	"github.com/nano/nano/internal/dialects/ssa"
)

// maxVersioned is the largest loop that gets a second version, in values.
const maxVersioned = 160

// versioner, from ssa to ssa, tests before a counted loop whether its indexes will all be in range,
// and if so runs it without their checks.
//
//	for i := lo to hi do a[i + k] := 0
//	if lo + k <= hi + k < length(a), unsigned, then the loop with no check, else the loop as it was
//
// Only the copy can fault, and it does so where the original would have.
type versioner struct{ chains }

func newVersioner(e *ssa.Editor) *versioner { return &versioner{chains{Editor: e}} }

// linearChecks gives the bounds checks that each turn makes of an index that follows an induction variable.
// One that only some turns make may be there for the very ends, where the index would fail the test.
func (ch *chains) linearChecks(loop ssa.Loop) (checks []ssa.ID) {
	f := ch.Original
	ch.follow(loop)
	for v, value := range valuesIn(f, loop) {
		if value.Op == ssa.Check && value.Test == ssa.Ult && runsEachTurn(f, loop, value) &&
			ch.of(value.Args[0]).phi != ssa.None && isInvariant(f, loop, value.Args[1]) {
			checks = append(checks, v)
		}
	}
	return checks
}

func (vr *versioner) growth(f *ssa.Func, loop ssa.Loop) int {
	c, ok := findCounter(f, loop)
	if !ok || !c.isUnit() || !c.approaches() || loopSize(f, loop) > maxVersioned {
		return 0
	}
	if vr.Original = f; len(vr.linearChecks(loop)) == 0 {
		return 0
	}
	return loopSize(f, loop)
}

func (vr *versioner) copy(loop ssa.Loop) {
	c, _ := findCounter(vr.Original, loop)
	checks := vr.linearChecks(loop)
	slow, _ := cloneLoop(vr.Editor, loop)
	var conditions []condition
	switch c.test.op { // every word passes these, so the loop would not end
	case ssa.Le:
		conditions = append(conditions, condition{ssa.Ne, c.test.right, vr.Int(math.MaxInt32)})
	case ssa.Ge:
		conditions = append(conditions, condition{ssa.Ne, c.test.right, vr.Int(math.MinInt32)})
	}
	last := vr.before(ssa.Add, c.test.right, vr.Int(c.pastBound()))
	for _, check := range checks {
		conditions = append(vr.inRange(c, last, &vr.Original.Values[check]), conditions...)
		vr.Remove(check)
	}
	fork(vr.Editor, loop.Preheader, conditions, loop.Header, slow.Header)
}

// inRange gives conditions under which a check holds in every turn, up to that in which the counter is last.
func (vr *versioner) inRange(c counter, last ssa.ID, check *ssa.Value) []condition {
	index, length := check.Args[0], check.Args[1]
	variable, stride := vr.induction(index), vr.strideOf(index)
	turns := vr.before(ssa.Mul, vr.before(ssa.Sub, last, c.first), vr.Int(c.step))
	if variable.phi != c.phi {
		last = vr.before(ssa.Add, variable.first, vr.before(ssa.Mul, turns, variable.stride))
	}
	low, high := vr.valueAt(index, variable.first), vr.valueAt(index, last)
	if k, ok := vr.Constant(stride); ok && k < 0 {
		low, high, stride = high, low, vr.Int(-k)
	}
	conditions := []condition{{ssa.Ult, high, length}, {ssa.Ule, low, high}}
	if stride != vr.Int(1) {
		// The index must not go right round on its way.
		conditions = append(conditions, condition{ssa.Eq, vr.before(ssa.Mulhu, turns, stride), vr.Int(0)})
	}
	return conditions
}
