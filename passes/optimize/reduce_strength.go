package optimize

import (
	"slices"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// maxReduced is how many induction variables a loop may gain, as each takes a register.
const maxReduced = 8

// additionCost is what a new induction variable costs in each iteration, counted in operators.
const additionCost = 1

// reduceStrength, from ssa to ssa, computes a derived induction variable by adding to it, not by multiplying afresh.
//
//	for i := lo to hi do store(a + 4 * i)
//	p := a + 4 * lo; repeat (store(p); p := p + 4) until p = a + 4 * (hi + 1)
//
// For each loop:
//
//  1. Find the induction variables (induction.go). Here i is a basic one; 4 * i and a + 4 * i are derived from it.
//  2. List the candidates: those that the rest of the program uses. Here that is only a + 4 * i.
//  3. Rewrite the loop's test, so that it no longer needs i if that pays (reduce_strength_lftr.go).
//  4. Give each candidate that is worth it a phi of its own, here p.
//
// What nothing uses afterwards, here i and 4 * i, goes as dead code. Overflow does no harm to step 4:
// the sum and the product wrap to the same word.
func reduceStrength(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	graph := newCallGraph(p)
	lengthRegion := regionOfLengths(p)
	return eachFunc(c, p, hasLoops, func(e *ssa.Editor) edit {
		r := &reducer{inductions: inductions{Editor: e}, graph: graph, ranges: newRanges(e, lengthRegion)}
		r.ranges.atLoop = r.boundTripCount
		return r.run
	})
}

type reducer struct {
	inductions
	graph     *callGraph
	ranges    *ranges
	frequency frequency
	users     users
	// maxTrips has, by header, the most iterations that a loop can make. It is 0 if the test cannot be replaced.
	maxTrips []int64

	candidates  []candidateVariable // of the current loop
	isCandidate []bool              // by value
}

// candidateVariable is an induction variable that is needed for more than deriving other induction variables.
type candidateVariable struct {
	value ssa.ID
	// saving is how many operators an average iteration spends on computing it.
	saving float32
}

func (r *reducer) run() {
	f := r.Original
	r.maxTrips = slice.Zeroed(r.maxTrips, len(f.Blocks))
	r.isCandidate = slice.Zeroed(r.isCandidate, len(f.Values))
	r.ranges.walk() // fills in maxTrips
	r.frequency.estimate(r.graph, f)
	r.users.find(f)
	for loop := range f.Loops() {
		r.reduceLoop(loop)
	}
}

func (r *reducer) reduceLoop(loop ssa.Loop) {
	r.analyze(loop)
	bottom := r.prepareBottom()

	c, canReplace := r.replaceableCounter()
	if canReplace {
		r.findCandidates(bottom)
		r.replaceTest(c, bottom)
	} else {
		r.findCandidates(ssa.None)
	}

	worthReducing := slices.DeleteFunc(r.candidates, func(candidate candidateVariable) bool {
		alreadyReduced := r.Values[candidate.value].Op == ssa.Removed
		return alreadyReduced || candidate.saving <= additionCost
	})
	saving := func(candidate candidateVariable) float32 { return candidate.saving }
	for _, candidate := range best(worthReducing, maxReduced, saving) {
		r.reduce(candidate.value, bottom)
	}
}

// prepareBottom gives the value before which the new additions go: the bottom test, or else the latch's jump.
// The latch's own additions move above the test too, so that it can branch straight to the header.
func (r *reducer) prepareBottom() ssa.ID {
	f := r.Original
	test, ok := findBottomTest(f, r.loop)
	if !ok {
		return f.Exit(r.loop.Latch)
	}
	branch := f.Exit(test.block)
	for v := firstNonPhi(f, r.loop.Latch); f.Values[v].Op == ssa.Add; v++ {
		r.Move(v, branch)
	}
	return branch
}

// findCandidates lists the current loop's candidates. A use by oldTest does not count, as that will be replaced.
func (r *reducer) findCandidates(oldTest ssa.ID) {
	f := r.Original
	for v, value := range valuesDirectlyIn(f, r.loop) {
		switch {
		case r.isInduction(v):
			if slices.ContainsFunc(r.users.of(v), r.isElsewhere) {
				r.markCandidate(v)
			}
		case v != oldTest:
			for i, operand := range f.Operands(value) {
				if !r.feedsOwnPhi(v, i, operand) {
					r.markCandidate(operand)
				}
			}
		}
	}
	r.candidates = r.candidates[:0]
	for v, value := range valuesDirectlyIn(f, r.loop) {
		if r.isCandidate[v] {
			saving := float32(r.operatorsSaved(v)) * r.frequency[value.Block] / r.frequency[r.loop.Header]
			r.candidates = append(r.candidates, candidateVariable{v, saving})
		}
	}
}

// isElsewhere is true of a value outside the current loop, or in an inner one.
func (r *reducer) isElsewhere(v ssa.ID) bool {
	f := r.Original
	return f.Blocks[f.Values[v].Block].Loop != r.loop.Header
}

// feedsOwnPhi tells whether user's ith operand only carries a basic induction variable into the next iteration.
func (r *reducer) feedsOwnPhi(user ssa.ID, i int, operand ssa.ID) bool {
	f := r.Original
	isBackEdge := user == f.Exit(r.loop.Latch)
	return isBackEdge && r.derivationOf(operand).basic == f.Blocks[r.loop.Header].Code[i]
}

// markCandidate marks v, if it is an induction variable. Of p + 8 it marks p: a load or a store adds the 8 for free.
func (r *reducer) markCandidate(v ssa.ID) {
	if !r.isInduction(v) {
		return
	}
	base, _ := r.Original.Offset(v)
	if base != v {
		r.markCandidate(base)
		return
	}
	r.isCandidate[v] = true
}

// operatorsSaved counts the operators that die if v is reduced: those down to the basic variable, or to another candidate.
func (r *reducer) operatorsSaved(v ssa.ID) int {
	value := &r.Original.Values[v]
	if value.Op == ssa.Phi || v == r.basicOf(v).next {
		return 0
	}
	count := 1
	for _, operand := range value.Args {
		if r.isInduction(operand) && !r.isCandidate[operand] {
			count += r.operatorsSaved(operand)
		}
	}
	return count
}

// reduce replaces a derived induction variable with a new basic one, and gives that one's next value.
func (r *reducer) reduce(v, bottom ssa.ID) (next ssa.ID) {
	first := r.valueAt(v, r.basicOf(v).first)
	stride := r.strideOf(v)
	phi := r.AddPhi(r.loop.Header, 0, func(phi ssa.ID, pred ssa.BlockID) ssa.ID {
		if pred == r.loop.Preheader {
			return first
		}
		next = r.Compute(bottom, ssa.Add, phi, stride)
		return next
	})
	r.Replace(v, phi)
	return next
}
