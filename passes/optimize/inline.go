package optimize

import (
	"slices"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/library"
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
	// maxCallerSize is how large inlining may make a function. Calls in its loops may still add to one of any size.
	maxCallerSize = 1500
	// maxInlinedFrame is in bytes. A larger array would take up the caller's stack even when it is not in use.
	maxInlinedFrame = 1024
	// The program may grow by baseGrowth, and by a share of its size.
	baseGrowth    = 3000
	growthDivisor = 4
	// mergeBudget is how much may be inlined of functions that are called once, outside any loop.
	mergeBudget = 4000
)

// inline, from ssa to ssa, puts the bodies of small functions, and of those called
// only once, in place of their calls. Functions that nothing calls any more go.
//
//	(move-call n.3 rt.size [(temp s.2)])
//	(move n.3 (load length (temp s.2)))
//
// All is decided first, callees before their callers, so that the copying can go in parallel.
func inline(c *pass.Context, p *ssa.Program, callees calleeChoice) (*ssa.Program, error) {
	allocators := findAllocators(p)
	if callees == onlyAllocators && !slices.ContainsFunc(p.Funcs, allocators.areCalledBy) {
		return p, nil
	}
	plan := planInlining(newCallGraph(p), allocators, callees)
	wanted := func(f *ssa.Func) bool { return plan.of(f).calls > 0 && len(plan.of(f).sites) > 0 }
	result, err := eachFunc(c, p, wanted, func(e *ssa.Editor) edit { return (&inliner{e, plan.choose}).run })
	if err != nil {
		return nil, err
	}
	return dropUnreached(result), nil
}

// calleeChoice says which functions may be inlined. replace-scalars knows an object by the call
// that allocates it, so at -O2 the allocator is kept out before that pass, and inlined after it.
type calleeChoice int

const (
	anyCallee calleeChoice = iota
	allButAllocators
	onlyAllocators
)

// inlineOptions are the keys of the pass's entry in a pipeline.
type inlineOptions struct {
	KeepAllocations spec.Text `spec:"keep-allocations" doc:"When inline leaves the calls of the allocator, for replace-scalars to find. The default is never."`
}

func prepareInline(s *pass.Setup) (pass.Step, error) {
	var options inlineOptions
	if err := s.Options(&options); err != nil {
		return nil, err
	}
	keeps, err := s.Holds(options.KeepAllocations, false)
	callees := anyCallee
	if keeps {
		callees = allButAllocators
	}
	return pass.Unary(func(c *pass.Context, p *ssa.Program) (*ssa.Program, error) { return inline(c, p, callees) }), err
}

// inlineAllocator, from ssa to ssa, is inline for the calls that keep-allocations has left.
func inlineAllocator(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	return inline(c, p, onlyAllocators)
}

type inlining struct {
	*callGraph
	allocators allocators
	choice     calleeChoice
	hasViews   bool
	plans      []inlinePlan
	// budget is for copies. merges is for functions that are called once, outside any loop:
	// they gain little, and large functions take longer to compile.
	budget, merges int
}

type inlinePlan struct {
	// sites are the calls to inline, and size what the function comes to with them.
	sites []ssa.ID
	size  int
	// calls counts the calls of it that remain, and originalCalls all that there were.
	calls, originalCalls int
	inProgress, done     bool
	// recursive marks a function that can reach itself, and breaksCycle one in each cycle, which is not inlined.
	recursive, breaksCycle bool
}

func (in *inlining) of(f *ssa.Func) *inlinePlan { return &in.plans[in.index[f.Name]] }

func (in *inlining) choose(caller *ssa.Func, call ssa.ID, _ int) *ssa.Func {
	_, chosen := slices.BinarySearch(in.of(caller).sites, call)
	if chosen {
		return in.Funcs[in.index[caller.Values[call].Aux]]
	}
	return nil
}

func planInlining(g *callGraph, allocators allocators, choice calleeChoice) *inlining {
	in := &inlining{callGraph: g, allocators: allocators, choice: choice, plans: make([]inlinePlan, len(g.Funcs)), merges: mergeBudget}
	in.hasViews = hasViews(g.Program)
	in.budget = baseGrowth + g.Size()/growthDivisor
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
			in.plans[i].originalCalls = in.plans[i].calls
			in.plans[i].recursive = g.callees.isCycle(component)
		}
	}
	for i := range g.Funcs {
		if in.plans[i].calls > 0 {
			in.plan(i)
		}
	}
	return in
}

// plan chooses the calls to inline in a function, once it has done so for the callees.
func (in *inlining) plan(i int) {
	plan, f := &in.plans[i], in.Funcs[i]
	if plan.inProgress {
		plan.breaksCycle = true
	}
	if plan.inProgress || plan.done {
		return
	}
	plan.inProgress = true
	plan.size = f.Size()
	for _, callee := range in.callees[i] {
		in.plan(callee)
	}
	for v := range ssa.ID(len(f.Values)) {
		call := &f.Values[v]
		callsFunction := call.Op == ssa.Call && in.index[call.Aux] >= 0
		if !callsFunction || !in.allows(call) || !in.isProfitable(f, call) {
			continue
		}
		callee := &in.plans[in.index[call.Aux]]
		plan.sites = append(plan.sites, v)
		plan.size += callee.size - 1
		callee.calls--
		if callee.originalCalls > 1 {
			in.budget -= max(in.sizeAt(f, call)-tinySize, 0)
		} else {
			in.merges -= callee.size
		}
	}
	plan.inProgress = false
	plan.done = true
}

func (in *inlining) allows(call *ssa.Value) bool {
	if in.allocators.isCall(call) {
		return in.choice != allButAllocators
	}
	return in.choice != onlyAllocators
}

func (in *inlining) isProfitable(f *ssa.Func, call *ssa.Value) bool {
	caller := in.of(f)
	callee := &in.plans[in.index[call.Aux]]
	passesObject := in.passesNewObject(f, call)
	// Constant arguments may pick out a part of a recursive function, as they do one closure's code in a function apply.
	isSpecialised := passesObject && 2*in.sizeAt(f, call) <= callee.size
	canInline := callee.done && (!callee.breaksCycle || isSpecialised) && in.returns[in.index[call.Aux]]
	depth := f.Blocks[call.Block].Depth
	inLoop := depth > 0
	inRoot := isRoot(in.Program, f)
	inFaultHandler := !in.returns[in.index[f.Name]] && !inRoot
	intoRecursion := caller.recursive && !callee.recursive
	hasRoom := caller.size+callee.size <= maxCallerSize
	if inLoop && callee.size <= loopedSize {
		growth := caller.size - f.Size()
		hasRoom = growth+callee.size <= maxCallerSize+reserveFor(depth, maxCallerSize)
	}
	switch {
	case !canInline || in.Funcs[in.index[call.Aux]].Frame > maxInlinedFrame:
		return false
	case library.IsCollector(in.Names[call.Aux]) && !library.IsCollector(in.Names[f.Name]):
		return false // save-roots has to find the call
	case callee.size <= tinySize:
		return true
	case inRoot && hasRoom && callee.size <= min(loopedSize, in.budget) && in.passesStaticArray(f, call):
		return true
	case in.isCold(call) || inFaultHandler:
		return false
	case !hasRoom:
		return false
	case isSpecialised && in.sizeAt(f, call) <= smallSize:
		return inLoop || !inRoot
	case intoRecursion && !inLoop && callee.size > loopedSize:
		return false // its spills would be in every frame of the recursion
	case callee.originalCalls == 1:
		return inLoop || callee.size <= max(smallSize, in.merges)
	case inLoop || caller.recursive:
		return in.sizeAt(f, call) <= min(loopedSize, in.budget+reserveFor(depth, baseGrowth))
	case inRoot:
		return false // what main does outside its loops, it does once
	case passesObject || in.givesNewObject(call):
		return in.sizeAt(f, call) <= min(loopedSize, in.budget)
	default:
		return in.sizeAt(f, call) <= min(smallSize, in.budget)
	}
}

// passesStaticArray is true of a call of a loop over an array, as getarray is. Unless it is inlined, all such arrays share a region.
func (in *inlining) passesStaticArray(f *ssa.Func, call *ssa.Value) bool {
	g := in.Funcs[in.index[call.Aux]]
	isStatic := func(v ssa.ID) bool { return f.Values[v].Op == ssa.Address }
	accessesView := func(v ssa.Value) bool { return v.Op.IsAccess() && isView(in.Regions[v.Aux]) }
	if !in.hasViews || !slices.ContainsFunc(f.Operands(call), isStatic) {
		return false
	}
	return hasLoops(g) && slices.ContainsFunc(g.Values, accessesView)
}

// passesNewObject and givesNewObject are true of calls whose inlining may let replace-scalars save an allocation.
func (in *inlining) passesNewObject(f *ssa.Func, call *ssa.Value) bool {
	isNew := func(v ssa.ID) bool { return in.allocators.isSmallObject(f, v) }
	return in.choice == allButAllocators && slices.ContainsFunc(f.Operands(call), isNew)
}

func (in *inlining) givesNewObject(call *ssa.Value) bool {
	g := in.Funcs[in.index[call.Aux]]
	if in.choice != allButAllocators || g.Size() > loopedSize {
		return false
	}
	isNew := func(v ssa.ID) bool { return in.allocators.isSmallObject(g, v) }
	return slices.ContainsFunc(g.Values, func(v ssa.Value) bool {
		return (v.Op == ssa.Return || v.Op == ssa.Jump) && slices.ContainsFunc(g.Operands(&v), isNew)
	})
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
	size := 0
	reached := make([]bool, len(g.Blocks))
	reached[0] = true
	for b := range ssa.BlockID(len(g.Blocks)) {
		if !reached[b] {
			continue
		}
		size += len(g.Blocks[b].Code)
		exit := g.ExitValue(b)
		taken := g.Succs(b)
		if exit.Op == ssa.Branch {
			left, leftIsKnown := constant(exit.Args[0])
			right, rightIsKnown := constant(exit.Args[1])
			switch {
			case !leftIsKnown || !rightIsKnown:
			case compare(exit.Test, left, right):
				taken = taken[:1]
			default:
				taken = taken[1:]
			}
		}
		for _, s := range taken {
			reached[s] = true
		}
	}
	for _, site := range in.of(g).sites {
		inner := &g.Values[site]
		if reached[inner.Block] {
			size += in.plans[in.index[inner.Aux]].size - 1
		}
	}
	return size
}
