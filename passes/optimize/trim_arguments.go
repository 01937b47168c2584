package optimize

import (
	"slices"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// trimArguments, from ssa to ssa, removes a parameter that is not used, or is the same constant in every call.
//
//	function power(x, e, m) = ... power(y, f, m) ... in power(a, b, 10007)
//	function power(x, e) = ... power(y, f) ... in power(a, b)
//
// This is dead argument elimination, with interprocedural constant propagation.
func trimArguments(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	g := newCallGraph(p)
	params := describeParameters(g)
	return perFunction(nil, func(e *ssa.Editor) {
		for v := range e.Values {
			call := &e.Values[v]
			if call.Op.IsCall() && g.index[call.Aux] >= 0 {
				trimCall(e, call, params[g.index[call.Aux]])
			}
		}
		for i, param := range params[g.index[e.Name]] {
			switch {
			case param.isConstant():
				e.DropParam(ssa.ID(i+1), e.LeafOf(param.always))
			case param.isRedundant():
				e.DropParam(ssa.ID(i+1), e.Int(0))
			}
		}
	})(c, p)
}

// trimCall drops a call's arguments for the callee's redundant parameters.
func trimCall(e *ssa.Editor, call *ssa.Value, params []parameter) {
	if !slices.ContainsFunc(params, parameter.isRedundant) {
		return
	}
	var kept []ssa.ID
	for i, operand := range e.Operands(call) {
		if !params[i].isRedundant() {
			kept = append(kept, operand)
		}
	}
	call.Args = e.List(kept...)
	e.MarkChanged()
}

// parameter is what the calls of a function, and its body, say of one.
type parameter struct {
	always       leaf
	varies, used bool
}

func (p parameter) isConstant() bool { return !p.varies && p.always != leaf{} }

func (p parameter) isRedundant() bool {
	isDead := p.varies && !p.used
	return isDead || p.isConstant()
}

// receive notes the argument of one call, which is the zero leaf if it is no constant.
func (p *parameter) receive(argument leaf) {
	differs := p.always != leaf{} && p.always != argument
	if differs || argument == (leaf{}) {
		p.varies = true
	}
	p.always = argument
}

// describeParameters describes the parameters of each function. It leaves out the roots and the handlers,
// whose callers are out of sight, what never returns, which may yet become a handler, and the allocators,
// whose size replace-scalars reads.
func describeParameters(g *callGraph) [][]parameter {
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
				isPassedToItself := ssa.Symbol(call.Aux) == f.Name && operand == ssa.ID(k+1)
				if !isPassedToItself {
					params[g.index[call.Aux]][k].receive(leafOf(&f.Values[operand]))
				}
			}
		}
	}
	var needed []bool
	for i, f := range g.Funcs {
		needed = slice.Zeroed(needed, len(f.Values))
		markNeeded(f, needed)
		for k := range params[i] {
			params[i][k].used = needed[k+1]
		}
	}
	allocators := findAllocators(g.Program)
	for i, f := range g.Funcs {
		if isRoot(g.Program, f) || !g.returns[i] || slices.Contains(allocators, f.Name) {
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
				needed[v] = true
				work = append(work, v)
			}
		}
	}
	for v := range ssa.ID(len(f.Values)) {
		value := &f.Values[v]
		if isSelfCall(f, value) {
			selfCalls = append(selfCalls, v)
		} else if value.Op.HasEffect() && value.Op != ssa.Jump {
			need(f.Operands(value)...)
		}
	}
	for len(work) > 0 {
		v := work[len(work)-1]
		work = work[:len(work)-1]
		value := &f.Values[v]
		switch value.Op {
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
