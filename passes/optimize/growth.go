package optimize

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// Each pass that copies loops may add loopGrowth values to the program, and a share of its size.
const (
	loopGrowth      = 1000
	loopGrowthShare = 64
)

// copier is a pass that copies innermost loops.
type copier interface {
	// growth gives how many values it would add for a loop, or 0 to leave the loop alone.
	growth(f *ssa.Func, loop ssa.Loop) int
	copy(loop ssa.Loop)
}

// copyLoops makes a pass of a copier, and keeps it to its budget. The deepest loops come first.
// Those that make calls gain too little, and the run-time library is tuned as it is written.
func copyLoops[C copier](start func(*ssa.Editor) C) optimisation {
	return func(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
		type candidate struct {
			f      *ssa.Func
			loop   ssa.Loop
			growth int
		}
		var candidates []candidate
		judge := start(new(ssa.Editor))
		for _, f := range p.Funcs {
			for loop := range innermostLoops(f) {
				if f.Line == 0 || loopHas(f, loop, isCall) {
					continue
				}
				if growth := judge.growth(f, loop); growth > 0 {
					candidates = append(candidates, candidate{f, loop, growth})
				}
			}
		}
		slices.SortStableFunc(candidates, func(a, b candidate) int {
			return cmp.Compare(b.f.Blocks[b.loop.Header].Depth, a.f.Blocks[a.loop.Header].Depth)
		})
		chosen, budget := map[*ssa.Func][]ssa.Loop{}, loopGrowth+p.Size()/loopGrowthShare
		for _, c := range candidates {
			if c.growth <= budget {
				chosen[c.f], budget = append(chosen[c.f], c.loop), budget-c.growth
			}
		}
		return eachFunc(c, p, func(f *ssa.Func) bool { return chosen[f] != nil }, func(e *ssa.Editor) edit {
			worker := start(e)
			return func() {
				for _, loop := range chosen[e.Original] {
					worker.copy(loop)
				}
			}
		})
	}
}

// cloneLoop copies a loop, and gives the copy, whose preheader is still the original's.
func cloneLoop(e *ssa.Editor, loop ssa.Loop) (clone ssa.Loop, shift ssa.BlockID) {
	shift = e.Clone(loop.Header, loop.Latch) - loop.Header
	return ssa.Loop{Preheader: loop.Preheader, Header: loop.Header + shift, Latch: loop.Latch + shift}, shift
}

// cloneTurn copies one turn of a loop, which goes on to next.
func cloneTurn(e *ssa.Editor, loop ssa.Loop, next ssa.BlockID) (header, shift ssa.BlockID) {
	clone, shift := cloneLoop(e, loop)
	e.Redirect(clone.Latch, 0, next)
	return clone.Header, shift
}

// condition is a comparison of two values.
type condition struct {
	op          ssa.Op
	left, right ssa.ID
}

// fork makes a preheader go to one header if all the conditions hold, and else to another.
func fork(e *ssa.Editor, preheader ssa.BlockID, conditions []condition, yes, no ssa.BlockID) {
	jump := e.Values[e.Exit(preheader)]
	enter := func(header ssa.BlockID) ssa.BlockID {
		b := e.NewBlock(0)
		e.Append(b, jump)
		e.SetJump(b, header, e.Operands(&jump)...)
		return b
	}
	at, otherwise := preheader, enter(no)
	for _, c := range conditions {
		next := enter(yes)
		e.SetExit(at, ssa.Value{Op: ssa.Branch, Test: c.op, Args: [2]ssa.ID{c.left, c.right}}, next, otherwise)
		at = next
	}
}

// cloneTurns copies some turns of a loop without its bottom test, and gives the first. The last goes on to next.
func cloneTurns(e *ssa.Editor, loop ssa.Loop, t bottomTest, turns int, next ssa.BlockID) ssa.BlockID {
	for range turns {
		header, shift := cloneTurn(e, loop, next)
		e.SetJump(t.block+shift, loop.Latch+shift)
		next = header
	}
	return next
}
