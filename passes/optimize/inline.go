package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// Limits on inlining. Sizes count values.
const (
	// tinySize is about that of a call itself.
	tinySize = 8
	// smallSize is inlined anywhere, and loopedSize into a loop or a recursive function.
	smallSize  = 30
	loopedSize = 120
	// maxSpecialised is the largest function that is searched for what constant arguments would leave of it.
	maxSpecialised = 400
	// maxCallerSize is how large inlining may make a function.
	maxCallerSize = 1500
	// The program may grow by baseGrowth, and by a share of its size.
	baseGrowth  = 3000
	growthShare = 4
	mergeBudget = 4000
)

// inline, from ssa to ssa, puts the bodies of small functions, and of those called
// only once, in place of their calls. Functions that nothing calls any more go.
//
//	(move-call n.3 rt.size [(temp s.2)])
//	(move n.3 (load length (temp s.2)))
//
// All is decided first, callees before their callers, so that the copying can go in parallel.
func inline(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	plan := planInlining(newCallGraph(p))
	wanted := func(f *ssa.Func) bool { return plan.of(f).calls > 0 && len(plan.of(f).sites) > 0 }
	result, err := eachFunc(c, p, wanted, func(e *ssa.Editor) edit { return (&expander{e, plan.choose}).run })
	if err != nil {
		return nil, err
	}
	return dropUnreached(result), nil
}

type inlining struct {
	*callGraph
	plans []inlinePlan
	// budget is for copies. merges is for functions that are called once, outside any loop:
	// they gain little, and large functions take longer to compile.
	budget, merges int
}

type inlinePlan struct {
	// sites are the calls to inline, and size what the function comes to with them.
	sites []ssa.ID
	size  int
	// calls counts the calls of it that remain, and original all that there were.
	calls, original int
	open, done      bool
	// recursive marks a function that can reach itself, and breaksCycle one in each cycle, which is not inlined.
	recursive, breaksCycle bool
}

func (in *inlining) of(f *ssa.Func) *inlinePlan { return &in.plans[in.index[f.Name]] }

func (in *inlining) choose(caller *ssa.Func, call ssa.ID, _ int) *ssa.Func {
	if _, chosen := slices.BinarySearch(in.of(caller).sites, call); chosen {
		return in.Funcs[in.index[caller.Values[call].Aux]]
	}
	return nil
}

func planInlining(g *callGraph) *inlining {
	in := &inlining{g, make([]inlinePlan, len(g.Funcs)), baseGrowth + g.Size()/growthShare, mergeBudget}
	for i, reached := range g.reached() {
		if !reached {
			continue
		}
		for _, callee := range slices.Concat(g.callees[i], g.handlers[i]) {
			in.plans[callee].calls++
		}
		if isRoot(g.Program, g.Funcs[i]) {
			in.plans[i].calls++
		}
	}
	for _, component := range g.callees.components() {
		for _, i := range component {
			in.plans[i].original, in.plans[i].recursive = in.plans[i].calls, g.callees.isCycle(component)
		}
	}
	for i := range g.Funcs {
		if in.plans[i].calls > 0 {
			in.plan(i)
		}
	}
	return in
}

func (in *inlining) plan(i int) {
	plan, f := &in.plans[i], in.Funcs[i]
	if plan.open || plan.done {
		plan.breaksCycle = plan.breaksCycle || plan.open
		return
	}
	plan.open, plan.size = true, f.Size()
	for _, callee := range in.callees[i] {
		in.plan(callee)
	}
	for v := range ssa.ID(len(f.Values)) {
		if call := &f.Values[v]; call.Op == ssa.Call && in.index[call.Aux] >= 0 && in.isWorthIt(f, call) {
			callee := &in.plans[in.index[call.Aux]]
			plan.sites, plan.size = append(plan.sites, v), plan.size+callee.size-1
			if callee.calls--; callee.original > 1 {
				in.budget -= max(in.sizeAt(f, call)-tinySize, 0)
			} else {
				in.merges -= callee.size
			}
		}
	}
	plan.open, plan.done = false, true
}

func (in *inlining) isWorthIt(f *ssa.Func, call *ssa.Value) bool {
	caller, g := in.of(f), in.Funcs[in.index[call.Aux]]
	callee, depth := in.of(g), f.Blocks[call.Block].Depth
	switch {
	case !callee.done || callee.breaksCycle || !in.returns[in.index[g.Name]]:
		return false
	case callee.size <= tinySize:
		return true
	case in.isCold(call) || !in.returns[in.index[f.Name]] && !isRoot(in.Program, f) || caller.size+callee.size > maxCallerSize:
		return false
	case caller.recursive && !callee.recursive && depth == 0 && callee.size > loopedSize:
		return false // its spills would be in every frame of the recursion
	case callee.original == 1:
		return depth > 0 || callee.size <= max(smallSize, in.merges)
	}
	size := in.sizeAt(f, call)
	if depth > 0 || caller.recursive {
		return size <= min(loopedSize, in.budget)
	}
	// What main does outside its loops it does once.
	return size <= min(smallSize, in.budget) && !isRoot(in.Program, f)
}

// sizeAt gives a callee's size without the blocks that a call's constant arguments rule out.
func (in *inlining) sizeAt(f *ssa.Func, call *ssa.Value) int {
	g := in.Funcs[in.index[call.Aux]]
	if in.of(g).size > maxSpecialised {
		return in.of(g).size
	}
	constant := func(v ssa.ID) (int32, bool) {
		if g.Values[v].Op == ssa.Param {
			return f.Constant(f.Operands(call)[v-1])
		}
		return g.Constant(v)
	}
	size, reached := 0, make([]bool, len(g.Blocks))
	for b := range ssa.BlockID(len(g.Blocks)) {
		if b != 0 && !reached[b] {
			continue
		}
		size += len(g.Blocks[b].Code)
		exit := &g.Values[g.Exit(b)]
		for i, s := range g.Succs(b) {
			if exit.Op == ssa.Branch {
				left, leftIsKnown := constant(exit.Args[0])
				if right, known := constant(exit.Args[1]); known && leftIsKnown && compare(exit.Test, left, right) != (i == 0) {
					continue
				}
			}
			reached[s] = true
		}
	}
	for _, site := range in.of(g).sites {
		if inner := &g.Values[site]; inner.Block == 0 || reached[inner.Block] {
			size += in.plans[in.index[inner.Aux]].size - 1
		}
	}
	return size
}
