package optimize

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
)

// A chain of at least minCases is searched, by halves until at most maxLinearCases are left.
const (
	minCases       = 8
	maxLinearCases = 3
)

// searchCases, from ssa to ssa, turns a long chain of comparisons of one value with constants into a binary search.
//
//	if op = 0 then a else if op = 1 then b ... else if op = 9 then j else z
//	if op < 5 then (if op < 2 then (if op = 0 then a ...) ...) else ...
func searchCases(e *ssa.Editor) {
	f := e.Original
	for b := range ssa.BlockID(len(f.Blocks)) {
		c, ok := caseAt(f, b)
		if !ok || continuesChain(f, b) {
			continue
		}
		cases := []equalityCase{c}
		for continuesChain(f, c.no) {
			c, _ = caseAt(f, c.no)
			cases = append(cases, c)
		}
		if len(cases) >= minCases {
			otherwise := c.no
			slices.SortStableFunc(cases, func(a, b equalityCase) int { return cmp.Compare(a.constant, b.constant) })
			cases = slices.CompactFunc(cases, func(a, b equalityCase) bool { return a.constant == b.constant })
			root := search(e, *f.ExitValue(b), cases, otherwise)
			e.SetJump(b, root)
		}
	}
}

// equalityCase is a branch on whether a value equals a constant.
type equalityCase struct {
	value    ssa.ID
	constant int32
	yes, no  ssa.BlockID
}

func caseAt(f *ssa.Func, b ssa.BlockID) (c equalityCase, ok bool) {
	branch, succs := f.ExitValue(b), f.Blocks[b].Succs
	testsEquality := branch.Test == ssa.Eq || branch.Test == ssa.Ne
	if branch.Op != ssa.Branch || !testsEquality {
		return c, false
	}
	yes, no := succs[0], succs[1]
	if branch.Test == ssa.Ne {
		yes, no = no, yes
	}
	k, ok := f.Constant(branch.Args[1])
	return equalityCase{branch.Args[0], k, yes, no}, ok
}

// continuesChain is true of a block that only tries another constant, when the case before it has failed.
func continuesChain(f *ssa.Func, b ssa.BlockID) bool {
	c, ok := caseAt(f, b)
	if !ok || len(f.Blocks[b].Code) != 1 || len(f.Blocks[b].Preds) != 1 {
		return false
	}
	before, ok := caseAt(f, f.Blocks[b].Preds[0])
	return ok && before.value == c.value && before.no == b
}

// search makes the blocks that choose among sorted cases, with branches like a given one.
func search(e *ssa.Editor, branch ssa.Value, cases []equalityCase, otherwise ssa.BlockID) ssa.BlockID {
	if len(cases) == 0 {
		return otherwise
	}
	b := e.NewBlock(0)
	var yes, no ssa.BlockID
	if len(cases) > maxLinearCases {
		half := len(cases) / 2
		yes = search(e, branch, cases[:half], otherwise)
		no = search(e, branch, cases[half:], otherwise)
		branch.Test = ssa.Lt
		branch.Args[1] = e.Int(cases[half].constant)
	} else {
		yes = cases[0].yes
		no = search(e, branch, cases[1:], otherwise)
		branch.Test = ssa.Eq
		branch.Args[1] = e.Int(cases[0].constant)
	}
	e.Append(b, branch)
	e.Blocks[b].Succs = [2]ssa.BlockID{yes, no}
	return b
}
