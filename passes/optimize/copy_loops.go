package optimize

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// The usual budget of a pass that copies loops, in values.
const (
	loopGrowth        = 1000
	loopGrowthDivisor = 64
)

// loopCopier is a pass that copies innermost loops.
type loopCopier interface {
	// growth gives how many values it would add for a loop, or 0 to leave the loop alone.
	growth(f *ssa.Func, loop ssa.Loop) int
	copy(loop ssa.Loop)
}

// copyLoops makes a pass of a loopCopier, which may add growth values to the program, and a share of its size.
func copyLoops[C loopCopier](growth int, start func(*ssa.Editor) C) optimisation {
	return func(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
		chosen := chooseLoops(p, growth+p.Size()/loopGrowthDivisor, start(new(ssa.Editor)))
		hasChosen := func(f *ssa.Func) bool { return chosen[f] != nil }
		return eachFunc(c, p, hasChosen, func(e *ssa.Editor) edit {
			copier := start(e)
			return func() {
				for _, loop := range chosen[e.Original] {
					copier.copy(loop)
				}
			}
		})
	}
}

// chooseLoops spends a pass's budget, on the deepest loops first.
// Those that make calls gain too little, and the run-time library is tuned as it is written.
func chooseLoops(p *ssa.Program, budget int, copier loopCopier) map[*ssa.Func][]ssa.Loop {
	type candidate struct {
		f      *ssa.Func
		loop   ssa.Loop
		depth  int32
		growth int
	}
	var candidates []candidate
	for _, f := range p.Funcs {
		for loop := range innermostLoops(f) {
			if isLibrary(f) || loopHas(f, loop, isCall) {
				continue
			}
			growth := copier.growth(f, loop)
			if growth > 0 {
				candidates = append(candidates, candidate{f, loop, f.Blocks[loop.Header].Depth, growth})
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.depth, a.depth) })
	chosen := map[*ssa.Func][]ssa.Loop{}
	for _, c := range candidates {
		if c.growth <= budget {
			chosen[c.f] = append(chosen[c.f], c.loop)
			budget -= c.growth
		}
	}
	return chosen
}

// cloneLoop copies a loop, and gives the copy, whose preheader is still the original's. The copy of block b is b + shift.
func cloneLoop(e *ssa.Editor, loop ssa.Loop) (clone ssa.Loop, shift ssa.BlockID) {
	shift = e.Clone(loop.Header, loop.Latch) - loop.Header
	return ssa.Loop{Preheader: loop.Preheader, Header: loop.Header + shift, Latch: loop.Latch + shift}, shift
}

// cloneIteration copies one iteration of a loop, which goes on to next.
func cloneIteration(e *ssa.Editor, loop ssa.Loop, next ssa.BlockID) (header, shift ssa.BlockID) {
	clone, shift := cloneLoop(e, loop)
	e.Redirect(clone.Latch, 0, next)
	return clone.Header, shift
}

// condition is a comparison of two values.
type condition struct {
	op          ssa.Op
	left, right ssa.ID
}

// chooseVersion makes a preheader go to one header if all the conditions hold, and else to another.
func chooseVersion(e *ssa.Editor, preheader ssa.BlockID, conditions []condition, yes, no ssa.BlockID) {
	jump := *e.ExitValue(preheader)
	enter := func(header ssa.BlockID) ssa.BlockID {
		b := e.NewBlock(0)
		e.Append(b, jump)
		e.SetJump(b, header, e.Operands(&jump)...)
		return b
	}
	at := preheader
	otherwise := enter(no)
	for _, c := range conditions {
		next := enter(yes)
		e.SetExit(at, ssa.Value{Op: ssa.Branch, Test: c.op, Args: [2]ssa.ID{c.left, c.right}}, next, otherwise)
		at = next
	}
}

// cloneIterations copies some iterations of a loop without its bottom test, and gives the first. The last goes on to next.
func cloneIterations(e *ssa.Editor, loop ssa.Loop, t bottomTest, count int, next ssa.BlockID) ssa.BlockID {
	for range count {
		header, shift := cloneIteration(e, loop, next)
		e.SetJump(t.block+shift, loop.Latch+shift)
		next = header
	}
	return next
}
