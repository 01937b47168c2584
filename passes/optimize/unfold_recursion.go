package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// Limits on unfolding recursion. Sizes count values.
const (
	maxUnfolds  = 7
	maxUnfolded = 200
	// The program may grow by unfoldGrowth.
	unfoldGrowth = 1500
)

// unfoldRecursion, from ssa to ssa, inlines a small function into itself, so that one frame serves several levels.
//
//	function fib(n) = if n < 2 then n else fib(n - 1) + ...
//	function fib(n) = if n < 2 then n else (if n - 1 < 2 then n - 1 else fib(n - 2) + ...) + ...
func unfoldRecursion(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	depths := chooseDepths(p)
	choose := func(f *ssa.Func, call ssa.ID, depth int) *ssa.Func {
		if isSelfCall(f, &f.Values[call]) && depth < depths[f] {
			return f
		}
		return nil
	}
	isUnfolded := func(f *ssa.Func) bool { return depths[f] > 0 }
	return eachFunc(c, p, isUnfolded, func(e *ssa.Editor) edit { return (&inliner{e, choose}).run })
}

// chooseDepths spends the budget, and gives how many levels of each function to unfold.
func chooseDepths(p *ssa.Program) map[*ssa.Func]int {
	var candidates []int
	for i, f := range p.Funcs {
		depth, _ := unfoldDepth(f, maxUnfolded)
		if depth > 0 && f.Frame <= maxInlinedFrame {
			candidates = append(candidates, i)
		}
	}
	budget := unfoldGrowth
	if len(candidates)*maxUnfolded > budget {
		newCallGraph(p).mostCalledFirst(candidates)
	}
	depths := map[*ssa.Func]int{}
	for _, i := range candidates {
		f := p.Funcs[i]
		depth, size := unfoldDepth(f, min(maxUnfolded, budget))
		depths[f] = depth
		budget -= size - f.Size()
	}
	return depths
}

// unfoldDepth gives how many levels of a function's recursion fit in maxSize, and the size that it then has.
func unfoldDepth(f *ssa.Func, maxSize int) (depth, size int) {
	calls := 0
	for v := range f.Values {
		if isSelfCall(f, &f.Values[v]) {
			calls++
		}
	}
	size = f.Size()
	copies := calls // of the body, at the next level
	for copies > 0 && depth < maxUnfolds && size+copies*f.Size() <= maxSize {
		depth++
		size += copies * f.Size()
		copies *= calls
	}
	return depth, size
}
