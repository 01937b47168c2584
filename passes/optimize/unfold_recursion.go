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
	depths, budget := map[*ssa.Func]int{}, unfoldGrowth
	for _, f := range p.Funcs {
		calls := 0
		for v := range f.Values {
			if isSelfCall(f, &f.Values[v]) {
				calls++
			}
		}
		if calls == 0 {
			continue
		}
		size := f.Size()
		for copies := calls; depths[f] < maxUnfolds && size+copies*f.Size() <= min(maxUnfolded, budget); copies *= calls {
			depths[f], size = depths[f]+1, size+copies*f.Size()
		}
		budget -= size - f.Size()
	}
	return eachFunc(c, p, func(f *ssa.Func) bool { return depths[f] > 0 }, func(e *ssa.Editor) edit {
		return (&expander{e, func(f *ssa.Func, call ssa.ID, depth int) *ssa.Func {
			if isSelfCall(f, &f.Values[call]) && depth < depths[f] {
				return f
			}
			return nil
		}}).run
	})
}
