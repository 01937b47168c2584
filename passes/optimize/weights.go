package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
)

// Guesses at how often code runs.
const (
	turnsPerLoop = 8
	coldShare    = 1.0 / 64
)

// weights guesses, by block, how often each runs for one call of its function.
type weights []float32

func (w *weights) weigh(g *callGraph, f *ssa.Func) {
	*w = ssa.Zeroed(*w, len(f.Blocks))
	weight := *w
	weight[0] = 1
	for b := range ssa.BlockID(len(f.Blocks)) {
		block := &f.Blocks[b]
		if block.End != 0 && block.Depth <= maxLoopDepth {
			weight[b] *= turnsPerLoop
		} else if block.End == 0 {
			// However many ways lead out of a loop, control leaves it as often as it enters.
			above := block.Dom
			for f.Blocks[above].Loop > block.Loop {
				above = f.Blocks[f.Blocks[above].Loop].Preds[0]
			}
			weight[b] = min(weight[b], weight[above])
		}
		succs := f.Succs(b)
		for i, s := range succs {
			if s > b && len(succs) == 1 {
				weight[s] += weight[b]
			} else if s > b {
				weight[s] = weight[b] * g.share(f, b, s, succs[1-i])
			}
		}
	}
}

// share guesses how much of a block's weight goes to one arm of its branch.
func (g *callGraph) share(f *ssa.Func, b, arm, other ssa.BlockID) float32 {
	leaves := func(s ssa.BlockID) bool { return f.Blocks[s].Loop != f.Blocks[b].Loop }
	switch cold, otherIsCold := g.isColdBlock(f, arm), g.isColdBlock(f, other); {
	case leaves(arm) || leaves(other):
		return 1
	case cold == otherIsCold:
		// A value is seldom one given constant, unless that is 0, which stands for false too.
		if c, ok := caseAt(f, b); ok && c.constant != 0 && arm == c.yes {
			return 0.25
		} else if ok && c.constant != 0 {
			return 0.75
		}
		return 0.5
	case cold:
		return coldShare
	}
	return 1
}

// isColdBlock is true of a block that makes a cold call, and decides nothing after it.
func (g *callGraph) isColdBlock(f *ssa.Func, b ssa.BlockID) bool {
	return f.Values[f.Exit(b)].Op != ssa.Branch &&
		slices.ContainsFunc(f.Blocks[b].Code, func(v ssa.ID) bool { return f.Values[v].Op.IsCall() && g.isCold(&f.Values[v]) })
}
