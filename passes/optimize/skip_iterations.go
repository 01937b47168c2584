package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// skipIterations, from ssa to ssa, is final value replacement. If all that a loop hands
// from one iteration to the next is induction variables, only its last iteration matters.
//
//	repeat (s := s + k; i := i + 1) until i = n
//	s := s + k * (n - 1 - i); i := n - 1; (s := s + k; i := i + 1)
//
// It follows reduce-strength, which makes a loop end on an equality where that is sure to come.
func skipIterations(e *ssa.Editor) {
	f := e.Original
	for loop := range innermostLoops(f) {
		c, ok := findCounter(f, loop)
		if ok && c.hasUnitStep() && c.test.op == ssa.Ne && onlyCounts(f, loop) {
			startAtLast(&inductions{Editor: e, loop: loop}, c)
		}
	}
}

// onlyCounts is true of a loop with one exit and no effect, which carries only induction variables.
func onlyCounts(f *ssa.Func, loop ssa.Loop) bool {
	hasEffect := func(v *ssa.Value) bool { return v.Op.HasEffect() && !v.Op.IsExit() }
	return carriesOnlyInductions(f, loop) && !loopHas(f, loop, hasEffect) && hasOneExit(f, loop)
}

// carriesOnlyInductions is true of a loop whose phis are all basic induction variables.
func carriesOnlyInductions(f *ssa.Func, loop ssa.Loop) bool {
	for _, phi := range f.Phis(loop.Header) {
		if _, ok := inductionOf(f, loop, phi); !ok {
			return false
		}
	}
	return true
}

// startAtLast enters a loop with the values of its last iteration, and leaves it after that.
func startAtLast(iv *inductions, c counter) {
	skipped := iv.inPreheader(ssa.Mul, iv.distanceToLast(c), iv.Int(c.step))
	iv.SetJump(iv.loop.Preheader, iv.loop.Header, iv.valuesAfter(skipped)...)
	iv.SetJump(c.test.block, c.test.out)
}

// distanceToLast computes how far a counter that ends on an equality goes, from the first iteration to the last.
func (iv *inductions) distanceToLast(c counter) ssa.ID {
	last := iv.inPreheader(ssa.Sub, c.test.right, iv.Int(c.testOffset))
	return iv.inPreheader(ssa.Sub, last, c.first)
}

// valuesAfter computes the phis of a loop that carries only induction variables, as they are after some iterations.
func (iv *inductions) valuesAfter(iterations ssa.ID) (values []ssa.ID) {
	f := iv.Original
	for _, phi := range f.Phis(iv.loop.Header) {
		variable, _ := inductionOf(f, iv.loop, phi)
		gain := iv.inPreheader(ssa.Mul, iterations, variable.stride)
		values = append(values, iv.inPreheader(ssa.Add, variable.first, gain))
	}
	return values
}
