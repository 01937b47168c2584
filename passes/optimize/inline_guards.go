package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// A guard with its base case may have maxGuard values, and the program may grow by guardGrowth.
const (
	maxGuard    = 16
	guardGrowth = 1500
)

// inlineGuards, from ssa to ssa, moves a recursive function's guard out to its callers.
// The guard is the test for the base case, with that case.
//
//	function walk(t) = if t <> nil then (walk(t.left); ...)
//	function walk(t) = (if t.left <> nil then walk(t.left); ...)
//
// This is partial inlining. When a function calls itself twice, half of all its calls are of the base case.
func inlineGuards(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	g := newCallGraph(p)
	guards, rests := splitGuards(g)
	isGuarded := func(callee int) bool { return callee >= 0 && guards[callee] != nil }
	callsGuarded := func(f *ssa.Func) bool { return slices.ContainsFunc(g.callees[g.index[f.Name]], isGuarded) }
	for _, f := range p.Funcs {
		if callsGuarded(f) && hasTailCall(f) {
			return p, nil // a tail call is not inlined, so it would bypass the guard
		}
	}
	choose := func(f *ssa.Func, call ssa.ID, depth int) *ssa.Func {
		callee := g.index[f.Values[call].Aux]
		if depth == 0 && isGuarded(callee) {
			return guards[callee]
		}
		return nil
	}
	return eachFunc(c, p.With(rests), callsGuarded, func(e *ssa.Editor) edit { return (&inliner{e, choose}).run })
}

// splitGuards gives each function's guard, or nil, and what is left of the function.
func splitGuards(g *callGraph) (guards, rests []*ssa.Func) {
	calls := make([]int, len(g.Funcs))
	for _, callees := range g.callees {
		for _, callee := range callees {
			calls[callee]++
		}
	}
	guards = make([]*ssa.Func, len(g.Funcs))
	rests = slices.Clone(g.Funcs)
	var candidates []int
	wanted := 0
	r := newRanges(new(ssa.Editor), regionOfLengths(g.Program))
	r.atValue = r.prove
	for i, f := range g.Funcs {
		isRecursive := slices.Contains(g.callees[i], i) && g.returns[i]
		if !isRecursive || isLibrary(f) || f.Frame > 0 || isRoot(g.Program, f) {
			continue
		}
		guard, rest := splitGuard(r, f)
		if guard == nil || !isTreeRecursive(g, rest) {
			continue
		}
		guards[i], rests[i] = guard, rest
		candidates = append(candidates, i)
		wanted += calls[i] * guard.Size()
	}

	budget := guardGrowth
	if wanted > budget {
		g.mostCalledFirst(candidates)
	}
	for _, i := range candidates {
		growth := calls[i] * guards[i].Size()
		if growth <= budget {
			budget -= growth
		} else {
			guards[i], rests[i] = nil, g.Funcs[i]
		}
	}
	return guards, rests
}

// isTreeRecursive guesses whether a function calls itself more than once. If not, it meets its base case too seldom to gain.
func isTreeRecursive(g *callGraph, f *ssa.Func) bool {
	var w frequency
	w.estimate(g, f)
	calls := float32(0)
	for v := range f.Values {
		value := &f.Values[v]
		if isSelfCall(f, value) {
			calls += w[value.Block]
		}
	}
	return calls > 1
}

func hasTailCall(f *ssa.Func) bool {
	return slices.ContainsFunc(f.Values, func(v ssa.Value) bool { return v.Op == ssa.TailCall })
}

// splitGuard splits a function into a small guard that calls it, and the rest, or gives nil. The guard
// has as many of the first branches as it can. The rest repeats what it needs of them, so they hold only operators.
func splitGuard(r *ranges, f *ssa.Func) (guard, rest *ssa.Func) {
	// The rest will no longer show what the guard's tests prove.
	r.Open(f)
	r.walk()
	f = r.Finish()
	cut := ssa.BlockID(0)
	for f.ExitValue(cut).Op == ssa.Branch && lastNonOperator(f, cut) < f.Blocks[cut].Code[0] {
		arm := slices.IndexFunc(f.Succs(cut), func(arm ssa.BlockID) bool { return guardBefore(r.Editor, f, arm) != nil })
		if arm < 0 {
			break
		}
		cut = f.Blocks[cut].Succs[arm]
	}
	if cut == 0 {
		return nil, nil
	}
	guard = guardBefore(r.Editor, f, cut)
	r.Open(f)
	for ; cut != 0; cut = f.Blocks[cut].Dom {
		r.SetJump(f.Blocks[cut].Dom, cut)
	}
	return guard, r.Finish()
}

// guardBefore gives a function with a call of itself in place of one arm, if that leaves it small and with no other call.
func guardBefore(e *ssa.Editor, f *ssa.Func, arm ssa.BlockID) *ssa.Func {
	e.Open(f)
	from := f.Blocks[arm].Dom
	span := f.ExitValue(from).Span
	b := e.NewBlock(0)
	call := e.Append(b, ssa.Value{Op: ssa.Call, Args: e.List(f.ParamValues()...), Aux: int32(f.Name), Span: span})
	if slices.ContainsFunc(f.Values, func(v ssa.Value) bool { return v.Op == ssa.Return }) {
		e.Append(b, ssa.Value{Op: ssa.Return, Args: [2]ssa.ID{call}, Span: span})
	} else {
		e.Append(b, ssa.Value{Op: ssa.Leave, Span: span})
	}
	e.Redirect(from, slices.Index(f.Succs(from), arm), b)
	guard := e.Finish()
	if guard.Size() <= maxGuard && countCalls(guard) == 1 {
		return guard
	}
	return nil
}

func countCalls(f *ssa.Func) (count int) {
	for v := range f.Values {
		if f.Values[v].Op.IsCall() {
			count++
		}
	}
	return count
}
