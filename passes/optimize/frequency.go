package optimize

import (
	"slices"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
)

// Guesses at how often code runs.
const (
	iterationsPerLoop = 8
	coldProbability   = 1.0 / 64
)

// frequency is a static estimate, by block, of how often each runs for one call of its function.
type frequency []float32

func (fr *frequency) estimate(g *callGraph, f *ssa.Func) {
	*fr = slice.Zeroed(*fr, len(f.Blocks))
	runs := *fr
	runs[0] = 1
	heights := loopHeights(f)
	for b := range ssa.BlockID(len(f.Blocks)) {
		block := &f.Blocks[b]
		switch {
		case !block.IsHeader():
			// However many exits a loop has, control leaves it as often as it enters.
			above := block.Dom
			for f.Blocks[above].Loop > block.Loop {
				above = f.LoopAt(f.Blocks[above].Loop).Preheader
			}
			runs[b] = min(runs[b], runs[above])
		case heights[b] <= hotLevels:
			runs[b] *= iterationsPerLoop
		}
		succs := f.Succs(b)
		for i, s := range succs {
			switch {
			case s <= b: // a back edge
			case len(succs) == 1:
				runs[s] += runs[b]
			default:
				runs[s] = runs[b] * g.probability(f, b, s, succs[1-i])
			}
		}
	}
}

// probability guesses how often a block's branch goes to one arm and not the other.
func (g *callGraph) probability(f *ssa.Func, b, arm, other ssa.BlockID) float32 {
	loop := f.Blocks[b].Loop
	isLoopExit := f.Blocks[arm].Loop != loop || f.Blocks[other].Loop != loop
	if isLoopExit {
		return 1
	}
	isCold, otherIsCold := g.isColdBlock(f, arm), g.isColdBlock(f, other)
	if isCold && !otherIsCold {
		return coldProbability
	}
	if otherIsCold && !isCold {
		return 1
	}
	// A value is seldom one given constant, unless that is 0, which stands for false too.
	c, isCase := caseAt(f, b)
	switch {
	case !isCase || c.constant == 0:
		return 0.5
	case arm == c.yes:
		return 0.25
	default:
		return 0.75
	}
}

// isColdBlock is true of a block that makes a cold call or follows a wrong guess, and decides nothing after it.
func (g *callGraph) isColdBlock(f *ssa.Func, b ssa.BlockID) bool {
	isColdCall := func(v ssa.ID) bool { return f.Values[v].Op.IsCall() && g.isCold(&f.Values[v]) }
	return f.ExitValue(b).Op != ssa.Branch && (slices.ContainsFunc(f.Blocks[b].Code, isColdCall) || isWrongGuess(f, b))
}

// repeatedBlocks gives a test for the blocks that may well run often: those of a loop, or of a function that calls itself.
// The run-time library is tuned as it is written, so it has none.
func repeatedBlocks(f *ssa.Func) func(ssa.BlockID) bool {
	isRecursive := slices.Contains(f.Links.Callees, int32(f.Name))
	return func(b ssa.BlockID) bool { return !isLibrary(f) && (isRecursive || f.Blocks[b].Depth > 0) }
}
