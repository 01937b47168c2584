package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// Limits on rotation, in steps.
const (
	// maxRotated is the most that a header may have, as it is copied.
	maxRotated = 20
	// maxAfterTest is the most that may follow a test for it to count as the bottom of its loop.
	maxAfterTest = 1
)

// rotateLoops, from ssa to ssa, moves a loop's test to its bottom, and puts a copy of it before the loop.
//
//	while test do body
//	if test then repeat body until not test
//
// An iteration then takes one branch and no jump, and whatever enters the loop does its body at least once.
func rotateLoops(e *ssa.Editor) {
	f := e.Original
	for loop := range f.Loops() {
		steps := f.Exit(loop.Header) - firstNonPhi(f, loop.Header)
		if steps <= maxRotated && testsAtTop(f, loop) && !testsAtBottom(f, loop) {
			// The copy leads into the body, which so becomes the header. The old header is then the last block.
			guard := e.Clone(loop.Header, loop.Header)
			e.Redirect(loop.Preheader, 0, guard)
		}
	}
}

func testsAtTop(f *ssa.Func, loop ssa.Loop) bool {
	succs := f.Blocks[loop.Header].Succs
	staysInLoop := loop.Has(succs[0]) && loop.Has(succs[1])
	return f.ExitValue(loop.Header).Op == ssa.Branch && !staysInLoop
}

func testsAtBottom(f *ssa.Func, loop ssa.Loop) bool {
	_, ok := findBottomTest(f, loop)
	stepsAfterTest := len(f.Blocks[loop.Latch].Code) - 1
	return ok && stepsAfterTest <= maxAfterTest
}
