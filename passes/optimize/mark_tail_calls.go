package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/pass"
)

// markTailCalls, from ssa to ssa, lets a function's last call take over its stack frame.
//
//	(move-call t.3 odd.2 [(temp m.2)]) (return (temp t.3))
//	(tail-call odd.2 [(temp m.2)])
func markTailCalls(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	index := p.Index()
	views := hasViews(p)
	return perFunction(nil, func(e *ssa.Editor) {
		for _, v := range tailCalls(e.Original, views) {
			call := e.Values[v]
			isSystemCall := index[call.Aux] < 0
			changesKind := !kind.OfName(p.Names[call.Aux]).Fits(e.Result)
			if !isSystemCall && !changesKind {
				e.Remove(v)
				e.SetExit(call.Block, ssa.Value{Op: ssa.TailCall, Args: call.Args, Aux: call.Aux})
			}
		}
	})(c, p)
}

// tailCalls gives the calls that the function only returns from, and that have no use for its frame.
func tailCalls(f *ssa.Func, hasViews bool) (calls []ssa.ID) {
	returns := findReturns(f)
	for b := range ssa.BlockID(len(f.Blocks)) {
		v := f.Exit(b) - 1
		if f.Values[v].Op == ssa.Call && returns.only(b, v) {
			calls = append(calls, v)
		}
	}
	return slices.DeleteFunc(calls, passesFrame(f, hasViews))
}

// returnPaths says, by block, whether nothing happens after it but a return, perhaps by way of empty joins.
type returnPaths []returnPath

type returnPath struct {
	exists bool
	// result is what is returned, as the block knows it, or None if the function returns no value.
	result ssa.ID
}

func findReturns(f *ssa.Func) returnPaths {
	paths := make(returnPaths, len(f.Blocks))
	for b := ssa.BlockID(len(f.Blocks) - 1); b >= 0; b-- {
		exit := f.ExitValue(b)
		switch exit.Op {
		case ssa.Leave:
			paths[b] = returnPath{true, ssa.None}
		case ssa.Return:
			paths[b] = returnPath{true, exit.Args[0]}
		case ssa.Jump:
			next := f.Blocks[b].Succs[0]
			if paths[next].exists && isEmpty(f, next) {
				paths[b] = returnPath{true, seenFrom(f, b, paths[next].result)}
			}
		}
	}
	return paths
}

// isEmpty is true of a block that has only phis and its exit.
func isEmpty(f *ssa.Func, b ssa.BlockID) bool { return firstNonPhi(f, b) == f.Exit(b) }

// only tells whether nothing happens after a block but that v, or no value, is returned.
func (paths returnPaths) only(b ssa.BlockID, v ssa.ID) bool {
	path := paths[b]
	return path.exists && (path.result == v || path.result == ssa.None)
}

// passesFrame makes a test of whether a call may be given an address in the function's frame.
// It is a taint analysis, from the frame's address through operators, phis and regions of memory.
func passesFrame(f *ssa.Func, hasViews bool) func(call ssa.ID) bool {
	if f.Frame == 0 {
		return func(ssa.ID) bool { return false }
	}
	tainted := make([]bool, len(f.Values))
	regions := map[int32]bool{} // those that may hold such an address
	anyTainted := func(v ssa.ID) bool {
		return slices.ContainsFunc(f.Operands(&f.Values[v]), func(operand ssa.ID) bool { return tainted[operand] })
	}
	for changed := true; changed; {
		changed = false
		for v := range ssa.ID(len(f.Values)) {
			was, value := tainted[v], &f.Values[v]
			switch {
			case value.Op == ssa.Store && tainted[value.Args[1]]:
				tainted[v] = true
				regions[value.Aux] = true
			case value.Op == ssa.Load:
				tainted[v] = regions[value.Aux]
			case value.Op == ssa.Phi:
				tainted[v] = slices.ContainsFunc(f.Blocks[value.Block].Preds, func(p ssa.BlockID) bool { return tainted[f.Incoming(v, p)] })
			case !value.Op.HasEffect():
				tainted[v] = value.Op == ssa.Frame || anyTainted(v)
			}
			changed = changed || tainted[v] != was
		}
	}
	// A static link goes only down the stack. A view that is once stored or passed may be kept, and reach any later call.
	for v := range ssa.ID(len(f.Values)) {
		op := f.Values[v].Op
		escapes := op == ssa.Store && tainted[v] || op == ssa.Call && anyTainted(v)
		if hasViews && escapes {
			return func(ssa.ID) bool { return true }
		}
	}
	return anyTainted
}
