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
// This is loop versioning. Only the copy can fault, and it does so where the original would have.
type versioner struct{ inductions }

func newVersioner(e *ssa.Editor) *versioner { return &versioner{inductions{Editor: e}} }

// linearChecks gives the bounds checks that each iteration makes of an index that is an induction variable.
// One that only some iterations make is left out: its guard may be there to skip the very indexes that would fail.
func (iv *inductions) linearChecks(loop ssa.Loop) (checks []ssa.ID) {
	f := iv.Original
	iv.analyze(loop)
	for v, value := range valuesIn(f, loop) {
		if value.Op != ssa.Check || value.Test != ssa.Ult {
			continue
		}
		index, length := value.Args[0], value.Args[1]
		if iv.isInduction(index) && isInvariant(f, loop, length) && runsEveryIteration(f, loop, value) {
			checks = append(checks, v)
		}
	}
	return checks
}

func (vr *versioner) growth(f *ssa.Func, loop ssa.Loop) int {
	c, ok := findCounter(f, loop)
	if !ok || !c.hasUnitStep() || !c.approachesBound() || loopSize(f, loop) > maxVersioned {
		return 0
	}
	vr.Original = f
	if len(vr.linearChecks(loop)) == 0 {
		return 0
	}
	return loopSize(f, loop)
}

func (vr *versioner) copy(loop ssa.Loop) {
	c, _ := findCounter(vr.Original, loop)
	checks := vr.linearChecks(loop)
	slow, _ := cloneLoop(vr.Editor, loop)
	var conditions []condition
	switch c.test.op { // with these bounds the test always holds, and the counter would wrap
	case ssa.Le:
		conditions = append(conditions, condition{ssa.Ne, c.test.right, vr.Int(math.MaxInt32)})
	case ssa.Ge:
		conditions = append(conditions, condition{ssa.Ne, c.test.right, vr.Int(math.MinInt32)})
	}
	last := vr.inPreheader(ssa.Add, c.test.right, vr.Int(c.overshoot()))
	for _, check := range checks {
		conditions = append(vr.inRange(c, last, &vr.Original.Values[check]), conditions...)
		vr.Remove(check)
	}
	chooseVersion(vr.Editor, loop.Preheader, conditions, loop.Header, slow.Header)
}

// inRange gives conditions under which a check holds in every iteration, as the counter goes from its first value to last.
func (vr *versioner) inRange(c counter, last ssa.ID, check *ssa.Value) []condition {
	index, length := check.Args[0], check.Args[1]
	basic := vr.basicOf(index)
	stride := vr.strideOf(index)
	distance := vr.inPreheader(ssa.Sub, last, c.first)
	increments := vr.inPreheader(ssa.Mul, distance, vr.Int(c.step))
	if basic.phi != c.phi {
		travelled := vr.inPreheader(ssa.Mul, increments, basic.stride)
		last = vr.inPreheader(ssa.Add, basic.first, travelled)
	}
	low := vr.valueAt(index, basic.first)
	high := vr.valueAt(index, last)
	k, isConstant := vr.Constant(stride)
	if isConstant && k < 0 {
		low, high = high, low
		stride = vr.Int(-k)
	}
	conditions := []condition{{ssa.Ult, high, length}, {ssa.Ule, low, high}}
	if stride != vr.Int(1) {
		// The index must not wrap all the way round between the two.
		overflow := vr.inPreheader(ssa.Mulhu, increments, stride)
		conditions = append(conditions, condition{ssa.Eq, overflow, vr.Int(0)})
	}
	return conditions
}
