package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// loopRecursion, from ssa to ssa, is tail recursion elimination: a function's last call of itself becomes a jump to its start.
//
//	(move-call t.4 fact.1 [(temp m.3)]) (move t.5 (mul (temp n.1) (temp t.4))) (return (temp t.5))
//	(move factor.7 (mul (temp factor.6) (temp n.1))) (jump start)
//
// Sums and products that still wait for the call's result go into two accumulators. The invariant is that the
// outermost call returns sum + factor * (what the current one returns). An accumulator that never changes is dropped.
func loopRecursion(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	p, err := perFunction(callsItself, splitReturns)(c, p)
	if err != nil {
		return nil, err
	}
	views := hasViews(p)
	return perFunction(callsItself, func(e *ssa.Editor) { replaceSelfCalls(e, views) })(c, p)
}

func callsItself(f *ssa.Func) bool {
	return slices.ContainsFunc(f.Values, func(v ssa.Value) bool { return isSelfCall(f, &v) })
}

func isSelfCall(f *ssa.Func, v *ssa.Value) bool {
	return v.Op == ssa.Call && ssa.Symbol(v.Aux) == f.Name
}

// lastNonOperator gives the last value of a block, its exit aside, that is not an operator.
func lastNonOperator(f *ssa.Func, b ssa.BlockID) ssa.ID {
	v := f.Exit(b) - 1
	for f.Values[v].Op.IsPure() {
		v--
	}
	return v
}

// splitReturns gives a block that ends with a self call its own copy of a join that only computes and returns.
func splitReturns(e *ssa.Editor) {
	f := e.Original
	for b := range ssa.BlockID(len(f.Blocks)) {
		join := f.Blocks[b].Succs[0]
		jumpsToReturn := f.ExitValue(b).Op == ssa.Jump && f.ExitValue(join).Op == ssa.Return
		if !jumpsToReturn || !isSelfCall(f, &f.Values[lastNonOperator(f, b)]) {
			continue
		}
		steps := f.Exit(join) - firstNonPhi(f, join)
		onlyComputes := lastNonOperator(f, join) < firstNonPhi(f, join)
		if onlyComputes && 0 < steps && steps <= maxThreaded {
			clone := e.Clone(join, join)
			e.Redirect(b, 0, clone)
		}
	}
}

func replaceSelfCalls(e *ssa.Editor, hasViews bool) {
	f := e.Original
	calls := tailCalls(f, hasViews)
	own := slices.DeleteFunc(slices.Clone(calls), func(v ssa.ID) bool { return !isSelfCall(f, &f.Values[v]) })
	var pending [][]ssa.ID
	// With accumulators, a call of another function would cease to be last.
	if len(own) == len(calls) {
		pending = accumulatingCalls(f, hasViews)
	}
	if len(own)+len(pending) == 0 {
		return
	}
	start, sum, factor := addLoopHeader(e)
	jumpBack := func(call, sum, factor ssa.ID) {
		e.SetJump(e.Values[call].Block, start, append(e.Operands(&e.Values[call]), sum, factor)...)
		e.Remove(call)
	}
	for _, call := range own {
		jumpBack(call, sum, factor)
	}
	for _, chain := range pending {
		nextSum, nextFactor := accumulate(e, chain, sum, factor)
		jumpBack(chain[len(chain)-1], nextSum, nextFactor)
	}
	if len(pending) == 0 {
		return
	}
	for b := range ssa.BlockID(len(e.Blocks)) {
		exit := e.Exit(b)
		if e.Values[exit].Op == ssa.Return {
			scaled := e.Compute(exit, ssa.Mul, factor, e.Values[exit].Args[0])
			total := e.Compute(exit, ssa.Add, sum, scaled)
			e.Values[exit].Args[0] = total
		}
	}
}

// accumulatingCalls finds the self calls whose results go through sums and products, and nothing else, to be returned.
// Each is given as the chain of values from the one that is returned down to the call.
func accumulatingCalls(f *ssa.Func, hasViews bool) (pending [][]ssa.ID) {
	uses := f.Uses()
	returns := findReturns(f)
	passesFrame := passesFrame(f, hasViews)
	for b := range ssa.BlockID(len(f.Blocks)) {
		chain := []ssa.ID{lastNonOperator(f, b)}
		call := &f.Values[chain[0]]
		if call.Block != b || !isSelfCall(f, call) || passesFrame(chain[0]) {
			continue
		}
		for v := chain[0] + 1; v < f.Exit(b); v++ {
			value, inner := &f.Values[v], chain[len(chain)-1]
			shiftsIt := value.Op == ssa.Shl && value.Args[0] == inner
			isLinear := value.Op == ssa.Add || value.Op == ssa.Sub || value.Op == ssa.Mul || shiftsIt
			if isLinear && uses[inner] == 1 && slices.Contains(value.Args[:], inner) {
				chain = append(chain, v)
			}
		}
		result := chain[len(chain)-1]
		if len(chain) > 1 && uses[result] == 1 && returns.only(b, result) {
			slices.Reverse(chain)
			pending = append(pending, chain)
		}
	}
	return pending
}

// accumulate takes a chain's operators into the accumulators.
func accumulate(e *ssa.Editor, chain []ssa.ID, sum, factor ssa.ID) (nextSum, nextFactor ssa.ID) {
	exit := e.Exit(e.Values[chain[0]].Block)
	for i, v := range chain[:len(chain)-1] {
		op, args := e.Values[v].Op, e.Values[v].Args
		resultIsLeft := args[0] == chain[i+1]
		other := args[0]
		if resultIsLeft {
			other = args[1]
		}
		if op == ssa.Mul || op == ssa.Shl {
			factor = e.Compute(exit, op, factor, other)
			continue
		}
		scaled := e.Compute(exit, ssa.Mul, factor, other)
		if op == ssa.Sub && !resultIsLeft {
			sum = e.Compute(exit, ssa.Add, sum, scaled)
			factor = e.Compute(exit, ssa.Sub, e.Int(0), factor)
		} else {
			sum = e.Compute(exit, op, sum, scaled)
		}
	}
	return sum, factor
}

// addLoopHeader moves the entry's code to a new block, with a phi for each parameter and each accumulator.
func addLoopHeader(e *ssa.Editor) (start ssa.BlockID, sum, factor ssa.ID) {
	start = e.NewBlock(0)
	initial := append(e.ParamValues(), e.Int(0), e.Int(1)) // the sum starts at 0, and the factor at 1
	phis := make([]ssa.ID, len(initial))
	for i, v := range initial {
		phis[i] = e.Append(start, ssa.Value{Op: ssa.Phi, Aux: int32(i), Name: e.Values[v].Name, Span: e.Span})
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
	e.Blocks[start].Code = slices.Concat(phis, entry.Code)
	e.Blocks[start].Succs = entry.Succs
	entry.Code = nil
	entry.Succs[0] = start
	e.Append(0, ssa.Value{Op: ssa.Jump, Args: e.List(initial...), Span: e.Span})
	return start, phis[e.Params], phis[e.Params+1]
}
