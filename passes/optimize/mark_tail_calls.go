package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// markTailCalls, from ssa to ssa, lets a function's last call take over its stack frame.
//
//	(move-call t.3 odd.2 [(temp m.2)]) (return (temp t.3))
//	(tail-call odd.2 [(temp m.2)])
func markTailCalls(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	index := p.Index()
	return eachFunc(c, p, nil, func(e *ssa.Editor) edit {
		return func() {
			for _, v := range tailCalls(e.Original) {
				if call := e.Values[v]; index[call.Aux] >= 0 {
					e.Remove(v)
					e.SetExit(call.Block, ssa.Value{Op: ssa.TailCall, Args: call.Args, Aux: call.Aux})
				}
			}
		}
	})
}

// tailCalls gives the calls that the function only returns from, and that have no use for its frame.
func tailCalls(f *ssa.Func) (calls []ssa.ID) {
	for b := range ssa.BlockID(len(f.Blocks)) {
		if v := f.Exit(b) - 1; f.Values[v].Op == ssa.Call && isReturned(f, b, v) {
			calls = append(calls, v)
		}
	}
	return slices.DeleteFunc(calls, passesFrame(f))
}

// maxJoins is how many empty blocks may stand between a last call and its return. tidy-blocks merges them.
const maxJoins = 32

// isReturned tells whether nothing happens after a block but that v, or no value, is returned.
func isReturned(f *ssa.Func, b ssa.BlockID, v ssa.ID) bool {
	for range maxJoins {
		exit, next := &f.Values[f.Exit(b)], f.Blocks[b].Succs[0]
		if exit.Op != ssa.Jump {
			return exit.Op == ssa.Leave || exit.Op == ssa.Return && exit.Args[0] == v
		}
		if next <= b || firstStep(f, next) != f.Exit(next) {
			return false
		}
		if i := slices.Index(f.Operands(exit), v); i >= 0 {
			v = f.Blocks[next].Code[i]
		}
		b = next
	}
	return false
}

// passesFrame makes a test of whether a call may be given an address in the function's frame.
func passesFrame(f *ssa.Func) func(call ssa.ID) bool {
	if f.Frame == 0 {
		return func(ssa.ID) bool { return false }
	}
	tainted, regions := make([]bool, len(f.Values)), map[int32]bool{}
	anyTainted := func(v ssa.ID) bool {
		return slices.ContainsFunc(f.Operands(&f.Values[v]), func(operand ssa.ID) bool { return tainted[operand] })
	}
	for changed := true; changed; {
		changed = false
		for v := range ssa.ID(len(f.Values)) {
			was, value := tainted[v], &f.Values[v]
			switch {
			case value.Op == ssa.Store && tainted[value.Args[1]]:
				tainted[v], regions[value.Aux] = true, true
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
	return anyTainted
}
