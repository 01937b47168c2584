package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// shortenSums, from ssa to ssa, adds a loop's running total last, so that the next iteration waits for one addition and not for all.
//
//	s := ((s + a[i]) + a[i + 1]) + a[i + 2]
//	s := s + ((a[i] + a[i + 1]) + a[i + 2])
//
// The machine can then work on several iterations at once. Sums of floats stay as they are, since they would round otherwise.
func shortenSums(e *ssa.Editor) {
	f := e.Original
	uses := f.Uses()
	for loop := range innermostLoops(f) {
		for _, phi := range f.Phis(loop.Header) {
			total := f.Incoming(phi, loop.Latch)
			first := firstSum(f, uses, total, phi)
			if first == ssa.None || first == total {
				continue
			}
			e.Replace(first, f.Values[first].Args[1])
			terms := e.Insert(total, f.Values[total])
			e.Values[total].Args = [2]ssa.ID{phi, terms}
		}
	}
}

// firstSum goes down the left operands of a chain of sums in one block, and gives the one that adds to the phi.
// It gives None if there is none, or if something else needs a part of the total.
func firstSum(f *ssa.Func, uses []int32, sum, phi ssa.ID) ssa.ID {
	for f.Values[sum].Op == ssa.Add {
		left := f.Values[sum].Args[0]
		if left == phi {
			return sum
		}
		if uses[left] != 1 || f.Values[left].Block != f.Values[sum].Block {
			break
		}
		sum = left
	}
	return ssa.None
}
