package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
)

// loopRecursion, from ssa to ssa, turns a function's last call of itself into a jump to its start.
// If the result is still to be added to or multiplied, the other operands gather in an accumulator.
//
//	(move-call t.4 fact.1 [(temp m.3)]) (move t.5 (mul (temp n.1) (temp t.4))) (return (temp t.5))
//	(move product.7 (mul (temp product.6) (temp n.1))) (jump start)
func loopRecursion(e *ssa.Editor) {
	f := e.Original
	calls := tailCalls(f)
	own := slices.DeleteFunc(slices.Clone(calls), func(v ssa.ID) bool { return ssa.Symbol(f.Values[v].Aux) != f.Name })
	var pending []pendingCall
	// With an accumulator, a call of another function would cease to be last.
	if len(own) == len(calls) {
		pending = pendingCalls(f)
	}
	if len(own)+len(pending) == 0 {
		return
	}
	start, phis := loopToStart(e, len(pending) > 0)
	again := func(call ssa.ID, accumulator ...ssa.ID) {
		e.SetJump(e.Values[call].Block, start, append(e.Operands(&e.Values[call]), accumulator...)...)
		e.Remove(call)
	}
	for _, call := range own {
		again(call, phis[f.Params:]...)
	}
	for _, p := range pending {
		accumulator := phis[f.Params]
		e.Values[p.result].Args[p.side] = accumulator
		again(p.call, p.result)
	}
	if len(pending) > 0 {
		accumulate(e, f.Values[pending[0].result].Op, phis[f.Params])
	}
}

func callsItself(f *ssa.Func) bool {
	return slices.ContainsFunc(f.Values, func(v ssa.Value) bool { return v.Op == ssa.Call && ssa.Symbol(v.Aux) == f.Name })
}

// pendingCall is a function's call of itself, which is one operand of the result that it returns.
type pendingCall struct {
	call, result ssa.ID
	side         int
}

// pendingCalls finds those whose results are all sums, or all products.
func pendingCalls(f *ssa.Func) (pending []pendingCall) {
	uses, passesFrame := f.Uses(), passesFrame(f)
	for b := range ssa.BlockID(len(f.Blocks)) {
		result := f.Exit(b) - 1
		op, call := f.Values[result].Op, result
		for f.Values[call].Op.IsOperator() {
			call--
		}
		side := slices.Index(f.Values[result].Args[:], call)
		switch value := &f.Values[call]; {
		case op != ssa.Add && op != ssa.Mul || len(pending) > 0 && op != f.Values[pending[0].result].Op:
		case value.Op != ssa.Call || ssa.Symbol(value.Aux) != f.Name || side < 0 || uses[call] != 1:
		case isReturned(f, b, result) && !passesFrame(call):
			pending = append(pending, pendingCall{call, result, side})
		}
	}
	return pending
}

// loopToStart moves the entry's code to a new block, with a phi for each parameter and perhaps one more.
func loopToStart(e *ssa.Editor, extra bool) (start ssa.BlockID, phis []ssa.ID) {
	start = e.NewBlock(0)
	var params []ssa.ID
	for param := ssa.ID(1); int(param) <= e.Params; param++ {
		params = append(params, param)
		phis = append(phis, e.Append(start, ssa.Value{Op: ssa.Phi, Aux: int32(len(phis)), Name: e.Values[param].Name, Span: e.Span}))
	}
	if extra {
		params = append(params, e.Int(0))
		phis = append(phis, e.Append(start, ssa.Value{Op: ssa.Phi, Aux: int32(len(phis)), Span: e.Span}))
	}
	for v := range e.Values {
		operands := e.Operands(&e.Values[v])
		for i, operand := range operands {
			if e.Values[operand].Op == ssa.Param {
				operands[i] = phis[operand-1]
			}
		}
	}
	entry := &e.Blocks[0]
	for _, v := range entry.Code {
		e.Values[v].Block = start
	}
	e.Blocks[start].Code, e.Blocks[start].Succs = slices.Concat(phis, entry.Code), entry.Succs
	entry.Code, entry.Succs[0] = nil, start
	e.Append(0, ssa.Value{Op: ssa.Jump, Args: e.List(params...), Span: e.Span})
	return start, phis
}

// accumulate starts the accumulator at the operator's identity, and makes it part of whatever is returned.
func accumulate(e *ssa.Editor, op ssa.Op, accumulator ssa.ID) {
	if op == ssa.Mul {
		one := e.Int(1)
		e.Operands(&e.Values[e.Exit(0)])[e.Params] = one
	}
	for b := range ssa.BlockID(len(e.Blocks)) {
		if exit := e.Exit(b); e.Values[exit].Op == ssa.Return {
			total := e.Compute(exit, op, accumulator, e.Values[exit].Args[0])
			e.Values[exit].Args[0] = total
		}
	}
}
