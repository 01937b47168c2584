package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// loopRecursion, from ssa to ssa, turns a function's last call of itself into a jump to its start.
// If sums and products still wait for the result, they gather in two accumulators: what the first
// call returns is always sum + factor * what this one does.
//
//	(move-call t.4 fact.1 [(temp m.3)]) (move t.5 (mul (temp n.1) (temp t.4))) (return (temp t.5))
//	(move factor.7 (mul (temp factor.6) (temp n.1))) (jump start)
//
// An accumulator that never changes is a phi of one value, and goes.
func loopRecursion(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	p, err := local(callsItself, splitReturns)(c, p)
	if err != nil {
		return nil, err
	}
	return local(callsItself, loopToSelf)(c, p)
}

func callsItself(f *ssa.Func) bool {
	return slices.ContainsFunc(f.Values, func(v ssa.Value) bool { return isSelfCall(f, &v) })
}

func isSelfCall(f *ssa.Func, v *ssa.Value) bool {
	return v.Op == ssa.Call && ssa.Symbol(v.Aux) == f.Name
}

// lastEffect gives the last value of a block, its exit aside, that is not an operator.
func lastEffect(f *ssa.Func, b ssa.BlockID) ssa.ID {
	v := f.Exit(b) - 1
	for f.Values[v].Op.IsOperator() {
		v--
	}
	return v
}

// splitReturns gives a block that ends with a self call its own copy of a join that only computes and returns.
func splitReturns(e *ssa.Editor) {
	f := e.Original
	for b := range ssa.BlockID(len(f.Blocks)) {
		join := f.Blocks[b].Succs[0]
		if f.Values[f.Exit(b)].Op != ssa.Jump || !isSelfCall(f, &f.Values[lastEffect(f, b)]) || f.Values[f.Exit(join)].Op != ssa.Return {
			continue
		}
		if steps := f.Exit(join) - firstStep(f, join); 0 < steps && steps <= maxThreaded && lastEffect(f, join) < firstStep(f, join) {
			e.Redirect(b, 0, e.Clone(join, join))
		}
	}
}

func loopToSelf(e *ssa.Editor) {
	f := e.Original
	calls := tailCalls(f)
	own := slices.DeleteFunc(slices.Clone(calls), func(v ssa.ID) bool { return !isSelfCall(f, &f.Values[v]) })
	var pending [][]ssa.ID
	// With accumulators, a call of another function would cease to be last.
	if len(own) == len(calls) {
		pending = pendingCalls(f)
	}
	if len(own)+len(pending) == 0 {
		return
	}
	start, sum, factor := loopToStart(e)
	again := func(call, sum, factor ssa.ID) {
		e.SetJump(e.Values[call].Block, start, append(e.Operands(&e.Values[call]), sum, factor)...)
		e.Remove(call)
	}
	for _, call := range own {
		again(call, sum, factor)
	}
	for _, chain := range pending {
		nextSum, nextFactor := gather(e, chain, sum, factor)
		again(chain[len(chain)-1], nextSum, nextFactor)
	}
	for b := range ssa.BlockID(len(e.Blocks)) {
		if exit := e.Exit(b); len(pending) > 0 && e.Values[exit].Op == ssa.Return {
			total := e.Compute(exit, ssa.Add, sum, e.Compute(exit, ssa.Mul, factor, e.Values[exit].Args[0]))
			e.Values[exit].Args[0] = total
		}
	}
}

// pendingCalls finds the self calls whose results go through sums and products, and nothing else, to be returned.
// Each is given as the chain of values from the one that is returned down to the call.
func pendingCalls(f *ssa.Func) (pending [][]ssa.ID) {
	uses, passesFrame := f.Uses(), passesFrame(f)
	for b := range ssa.BlockID(len(f.Blocks)) {
		chain := []ssa.ID{lastEffect(f, b)}
		if call := &f.Values[chain[0]]; call.Block != b || !isSelfCall(f, call) || passesFrame(chain[0]) {
			continue
		}
		for v := chain[0] + 1; v < f.Exit(b); v++ {
			value, inner := &f.Values[v], chain[len(chain)-1]
			isLinear := value.Op == ssa.Add || value.Op == ssa.Sub || value.Op == ssa.Mul || value.Op == ssa.Shl && value.Args[0] == inner
			if isLinear && uses[inner] == 1 && slices.Contains(value.Args[:], inner) {
				chain = append(chain, v)
			}
		}
		if result := chain[len(chain)-1]; len(chain) > 1 && uses[result] == 1 && isReturned(f, b, result) {
			slices.Reverse(chain)
			pending = append(pending, chain)
		}
	}
	return pending
}

// gather takes a chain's operators into the accumulators.
func gather(e *ssa.Editor, chain []ssa.ID, sum, factor ssa.ID) (nextSum, nextFactor ssa.ID) {
	exit := e.Exit(e.Values[chain[0]].Block)
	for i, v := range chain[:len(chain)-1] {
		op, left, other := e.Values[v].Op, e.Values[v].Args[0], e.Values[v].Args[1]
		if left != chain[i+1] {
			other = left
		}
		switch {
		case op == ssa.Mul || op == ssa.Shl:
			factor = e.Compute(exit, op, factor, other)
		case op == ssa.Sub && left != chain[i+1]:
			sum, factor = e.Compute(exit, ssa.Add, sum, e.Compute(exit, ssa.Mul, factor, other)), e.Compute(exit, ssa.Sub, e.Int(0), factor)
		default:
			sum = e.Compute(exit, op, sum, e.Compute(exit, ssa.Mul, factor, other))
		}
	}
	return sum, factor
}

// loopToStart moves the entry's code to a new block, with a phi for each parameter and each accumulator.
func loopToStart(e *ssa.Editor) (start ssa.BlockID, sum, factor ssa.ID) {
	start = e.NewBlock(0)
	var params, phis []ssa.ID
	for param := ssa.ID(1); int(param) <= e.Params; param++ {
		params = append(params, param)
		phis = append(phis, e.Append(start, ssa.Value{Op: ssa.Phi, Aux: int32(len(phis)), Name: e.Values[param].Name, Span: e.Span}))
	}
	for identity := range int32(2) {
		params = append(params, e.Int(identity))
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
	return start, phis[e.Params], phis[e.Params+1]
}
