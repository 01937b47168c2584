package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/target"
)

// This is the part of reduce-strength called linear function test replacement (LFTR).
//
//	... i := i + 1; p := p + 4 until i > hi
//	... p := p + 4 until p = a + 4 * (hi + 1)
//
// The new test is an equality, because p may overflow where i does not, and then an ordering would go wrong.
// An equality is right if i is sure to hit its bound exactly, and p cannot have its final value any earlier.

// boundTripCount fills in maxTrips for a loop whose counter hits its bound exactly. The range analysis calls it.
func (r *reducer) boundTripCount(loop ssa.Loop) {
	c, ok := findCounter(r.Original, loop)
	if !ok {
		return
	}
	endsOnEquality := c.hasUnitStep() && c.test.op == ssa.Ne
	if endsOnEquality || r.ranges.reachesBoundExactly(c) {
		lo, hi := r.ranges.rangeOf(c.phi).ends()
		r.maxTrips[loop.Header] = hi - lo + 1
	}
}

// replaceableCounter gives the current loop's counter, if its test can become an equality on a next value.
func (r *reducer) replaceableCounter() (counter, bool) {
	if r.maxTrips[r.loop.Header] == 0 {
		return counter{}, false
	}
	c, _ := findCounter(r.Original, r.loop)
	nextIsAboveTest := r.Values[r.Find(c.next)].Block != r.loop.Latch
	return c, nextIsAboveTest
}

// replaceTest makes the loop end on an equality: of a derived induction variable if that frees the counter, else of the counter.
func (r *reducer) replaceTest(c counter, test ssa.ID) {
	// end is what the counter's next value is in the last iteration.
	tested := c.next
	end := r.inPreheader(ssa.Add, c.test.right, r.Int(c.overshoot()+c.step))

	replacement, others := r.chooseReplacement(c)
	if replacement != ssa.None {
		tested = r.reduce(replacement, test)
		end = r.valueAt(replacement, end)
		for _, v := range others {
			r.reduce(v, test)
		}
	}

	branch := &r.Values[test]
	branch.Args = [2]ssa.ID{tested, end}
	exitsIfTrue := r.Blocks[c.test.block].Succs[0] == c.test.out
	if exitsIfTrue {
		branch.Test = ssa.Eq
	} else {
		branch.Test = ssa.Ne
	}
	r.MarkChanged()
}

// chooseReplacement picks a candidate to be tested in place of the counter, or None. The counter
// dies only if the others that are derived from it are reduced as well, so it gives those too.
func (r *reducer) chooseReplacement(c counter) (replacement ssa.ID, others []ssa.ID) {
	if r.isCandidate[c.phi] {
		return ssa.None, nil // the program uses the counter itself
	}
	var family []ssa.ID
	gain := float32(additionCost) // the counter's own addition would go
	for _, candidate := range r.candidates {
		if r.derivationOf(candidate.value).basic == c.phi {
			family = append(family, candidate.value)
			gain = gain + candidate.saving - additionCost
		}
	}
	if gain <= 0 || len(family) > maxReduced {
		return ssa.None, nil
	}
	for i, v := range family {
		if r.neverRepeats(v) {
			return v, slices.Delete(family, i, i+1)
		}
	}
	return ssa.None, nil
}

// neverRepeats tells whether an induction variable has a different value in each iteration.
func (r *reducer) neverRepeats(v ssa.ID) bool {
	stride, isConstant := r.Constant(r.strideOf(v))
	if !isConstant || stride == 0 {
		return false
	}
	size := max(int64(stride), -int64(stride))
	distance := size * (r.maxTrips[r.loop.Header] - 1)
	if distance < 1<<32 {
		return true
	}
	// A pointer that is dereferenced on every iteration, and skips no word, cannot wrap: it would first fault at address 0.
	return size <= target.WordSize && r.endsOnlyByItsTest() && r.isAlwaysDereferenced(v)
}

// endsOnlyByItsTest is true of a small loop with one exit, no check and no call.
func (r *reducer) endsOnlyByItsTest() bool {
	f := r.Original
	mayStop := func(value *ssa.Value) bool { return value.Op == ssa.Check || value.Op == ssa.Call }
	return loopSize(f, r.loop) <= maxVersioned && hasOneExit(f, r.loop) && !loopHas(f, r.loop, mayStop)
}

func (r *reducer) isAlwaysDereferenced(pointer ssa.ID) bool {
	f := r.Original
	return loopHas(f, r.loop, func(access *ssa.Value) bool {
		if !access.Op.IsAccess() {
			return false
		}
		base, _ := f.Offset(access.Args[0])
		return base == pointer && runsEveryIteration(f, r.loop, access)
	})
}
