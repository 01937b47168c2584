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
// A turn then takes one branch and no jump, and whatever enters the loop does its body at least once.
func rotateLoops(e *ssa.Editor) {
	f := e.Original
	for loop := range f.Loops() {
		exit, succs := f.Exit(loop.Header), f.Blocks[loop.Header].Succs
		if f.Values[exit].Op != ssa.Branch || loop.Has(succs[0]) && loop.Has(succs[1]) || exit-firstStep(f, loop.Header) > maxRotated {
			continue
		}
		if _, ok := findBottomTest(f, loop); !ok || len(f.Blocks[loop.Latch].Code)-1 > maxAfterTest {
			e.Redirect(loop.Preheader, 0, e.Clone(loop.Header, loop.Header))
		}
	}
}
