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

// inlineGuards, from ssa to ssa, moves the test for a recursive function's base case, and that case, out to its callers.
//
//	function walk(t) = if t <> nil then (walk(t.left); ...)
//	function walk(t) = (if t.left <> nil then walk(t.left); ...)
//
// Half the calls of a function that calls itself twice are of the base case.
func inlineGuards(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	g := newCallGraph(p)
	calls := make([]int, len(p.Funcs))
	for _, callees := range g.callees {
		for _, callee := range callees {
			calls[callee]++
		}
	}
	guards, budget := make([]*ssa.Func, len(p.Funcs)), guardGrowth
	r := &ranges{facts: facts{Editor: new(ssa.Editor)}, length: regionNamed(p, "length")}
	r.atValue = r.prove
	funcs := slices.Clone(p.Funcs)
	for i, f := range p.Funcs {
		if !slices.Contains(g.callees[i], i) || f.Line == 0 || f.Frame > 0 || isRoot(p, f) || !g.returns[i] {
			continue
		}
		if guard, rest := splitGuard(r, f); guard != nil && branchesOut(g, rest) && calls[i]*guard.Size() <= budget {
			guards[i], funcs[i], budget = guard, rest, budget-calls[i]*guard.Size()
		}
	}
	isGuarded := func(callee int) bool { return callee >= 0 && guards[callee] != nil }
	wanted := func(f *ssa.Func) bool { return slices.ContainsFunc(g.callees[g.index[f.Name]], isGuarded) }
	// A call that was made a tail call already would go round the guard.
	if slices.ContainsFunc(p.Funcs, func(f *ssa.Func) bool { return wanted(f) && hasTailCall(f) }) {
		return p, nil
	}
	return eachFunc(c, p.With(funcs), wanted, func(e *ssa.Editor) edit {
		return (&expander{e, func(f *ssa.Func, call ssa.ID, depth int) *ssa.Func {
			if callee := g.index[f.Values[call].Aux]; depth == 0 && isGuarded(callee) {
				return guards[callee]
			}
			return nil
		}}).run
	})
}

// branchesOut guesses whether a function calls itself more than once. If not, it meets its base case too seldom to gain.
func branchesOut(g *callGraph, f *ssa.Func) bool {
	var w weights
	w.weigh(g, f)
	calls := float32(0)
	for v := range f.Values {
		if value := &f.Values[v]; isSelfCall(f, value) {
			calls += w[value.Block]
		}
	}
	return calls > 1
}

func hasTailCall(f *ssa.Func) bool {
	return slices.ContainsFunc(f.Values, func(v ssa.Value) bool { return v.Op == ssa.TailCall })
}

// splitGuard parts a function into a small guard that calls it, and the rest, or gives nil. The guard
// has as many of the first branches as it can. The rest repeats what it needs of them, so they hold only operators.
func splitGuard(r *ranges, f *ssa.Func) (guard, rest *ssa.Func) {
	// The rest will no longer show what the guard's tests prove.
	r.Open(f)
	r.walk()
	f = r.Finish()
	cut := ssa.BlockID(0)
	for f.Values[f.Exit(cut)].Op == ssa.Branch && lastEffect(f, cut) < f.Blocks[cut].Code[0] {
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
	params := make([]ssa.ID, f.Params)
	for i := range params {
		params[i] = ssa.ID(i + 1)
	}
	from := f.Blocks[arm].Dom
	b, span := e.NewBlock(0), f.Values[f.Exit(from)].Span
	call := e.Append(b, ssa.Value{Op: ssa.Call, Args: e.List(params...), Aux: int32(f.Name), Span: span})
	if slices.ContainsFunc(f.Values, func(v ssa.Value) bool { return v.Op == ssa.Return }) {
		e.Append(b, ssa.Value{Op: ssa.Return, Args: [2]ssa.ID{call}, Span: span})
	} else {
		e.Append(b, ssa.Value{Op: ssa.Leave, Span: span})
	}
	e.Redirect(from, slices.Index(f.Succs(from), arm), b)
	if guard := e.Finish(); guard.Size() <= maxGuard && countCalls(guard) == 1 {
		return guard
	}
	return nil
}

func countCalls(f *ssa.Func) (count int) {
	for v := range f.Values {
		count += int(truth(f.Values[v].Op.IsCall()))
	}
	return count
}
