package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// trimArguments, from ssa to ssa, takes away a parameter that is not used, or is the same constant in every call.
//
//	function power(x, e, m) = ... power(y, f, m) ... in power(a, b, 10007)
//	function power(x, e) = ... power(y, f) ... in power(a, b)
func trimArguments(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	g := newCallGraph(p)
	params := findArguments(g)
	isTrimmed := func(callee int32) bool {
		return g.index[callee] >= 0 && slices.ContainsFunc(params[g.index[callee]], parameter.isNeedless)
	}
	return local(nil, func(e *ssa.Editor) {
		for v := range e.Values {
			if call := &e.Values[v]; call.Op.IsCall() && isTrimmed(call.Aux) {
				start := ssa.ID(len(e.Lists))
				for i, operand := range e.Operands(call) {
					if !params[g.index[call.Aux]][i].isNeedless() {
						e.List(operand)
					}
				}
				call.Args = [2]ssa.ID{start, ssa.ID(len(e.Lists))}
				e.Touch()
			}
		}
		for i, param := range params[g.index[e.Name]] {
			if param.isNeedless() && param.varies {
				e.DropParam(ssa.ID(i+1), e.Int(0))
			} else if param.isNeedless() {
				e.DropParam(ssa.ID(i+1), e.Leaf(param.always.op, param.always.aux))
			}
		}
	})(c, p)
}

// parameter is what the calls of a function, and its body, say of one.
type parameter struct {
	always       leaf
	varies, used bool
}

func (p parameter) isNeedless() bool { return p.varies && !p.used || !p.varies && p.always != leaf{} }

// findArguments describes the parameters of each function. It leaves out the roots and the handlers,
// whose callers are out of sight, and what never returns, which may yet become a handler.
func findArguments(g *callGraph) [][]parameter {
	params := make([][]parameter, len(g.Funcs))
	for i, f := range g.Funcs {
		params[i] = make([]parameter, f.Params)
	}
	for _, f := range g.Funcs {
		for v := range f.Values {
			call := &f.Values[v]
			if !call.Op.IsCall() || g.index[call.Aux] < 0 {
				continue
			}
			for k, operand := range f.Operands(call) {
				// A function that hands a parameter on to itself changes nothing.
				if ssa.Symbol(call.Aux) != f.Name || operand != ssa.ID(k+1) {
					param, given := &params[g.index[call.Aux]][k], leafOf(&f.Values[operand])
					param.varies, param.always = param.varies || given == leaf{} || param.always != leaf{} && param.always != given, given
				}
			}
		}
	}
	var needed []bool
	for i, f := range g.Funcs {
		needed = ssa.Zeroed(needed, len(f.Values))
		markNeeded(f, needed)
		for k := range params[i] {
			params[i][k].used = needed[k+1]
		}
	}
	for i, f := range g.Funcs {
		if isRoot(g.Program, f) || !g.returns[i] {
			params[i] = nil
		}
		for _, handler := range g.handlers[i] {
			params[handler] = nil
		}
	}
	return params
}

// markNeeded marks what a function's effects depend on. An argument of a call of itself is needed only if its parameter is.
func markNeeded(f *ssa.Func, needed []bool) {
	var work, selfCalls []ssa.ID
	need := func(values ...ssa.ID) {
		for _, v := range values {
			if !needed[v] {
				needed[v], work = true, append(work, v)
			}
		}
	}
	for v := range ssa.ID(len(f.Values)) {
		if value := &f.Values[v]; isSelfCall(f, value) {
			selfCalls = append(selfCalls, v)
		} else if value.Op.HasEffect() && value.Op != ssa.Jump {
			need(f.Operands(value)...)
		}
	}
	for len(work) > 0 {
		v := work[len(work)-1]
		work = work[:len(work)-1]
		switch value := &f.Values[v]; value.Op {
		case ssa.Param:
			for _, call := range selfCalls {
				need(f.Operands(&f.Values[call])[v-1])
			}
		case ssa.Phi:
			for _, pred := range f.Blocks[value.Block].Preds {
				need(f.Incoming(v, pred))
			}
		case ssa.Call:
		default:
			need(f.Operands(value)...)
		}
	}
}
