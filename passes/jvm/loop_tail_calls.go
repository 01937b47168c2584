package jvm

import (
	"slices"

	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// loop-tail-calls, from typed to typed, has a function that ends by calling itself go round a loop.
//
//	(function f [n] ... (if ... (call f [(sub n 1)])))
//	(function f [n] ... (while 1 (return (if ... (seq [(assign n (sub n 1)) (continue)])))))
func loopTailCalls(m *module) {
	for i, function := range m.functions {
		f := typed.AsFunction(function)
		body := m.mapCalls(f.Result(), f.Body(), func(call *ir.Node, at callSite) *ir.Node {
			// Within another loop, a continue would belong to that one.
			if at.isTail && !at.isInLoop && call.Op == core.OpCall && core.AsCall(call).Callee() == f.Name() {
				return m.iterate(f, call)
			}
			return call
		})
		if body != f.Body() {
			b := m.b.From(function)
			loop := core.NewWhile(b, core.NewInt(b, 1), typed.NewReturn(b, body))
			m.functions[i] = m.withBody(function, m.seq(loop, m.zero(f.Result())))
		}
	}
}

// iterate assigns a call's arguments to the parameters. One that a later argument still needs is assigned last.
func (m *module) iterate(f typed.Function, call *ir.Node) *ir.Node {
	args := core.AsCall(call).Args()
	lastUse := map[ir.Name]int{}
	for i, arg := range args {
		arg.Walk(func(n *ir.Node) bool {
			if n.Op == core.OpVar {
				lastUse[core.AsVar(n).Name()] = i
			}
			return true
		})
	}
	m.b.From(call)
	var now, later []*ir.Node
	for i, arg := range args {
		p := typed.AsParam(f.Params()[i])
		switch {
		case lastUse[p.Name()] > i:
			next := m.fresh(p.Name().Symbol.String())
			now = append(now, m.local(next, p.Type(), arg))
			later = append(later, m.assign(p.Name(), m.read(next)))
		case arg.Op != core.OpVar || core.AsVar(arg).Name() != p.Name():
			now = append(now, m.assign(p.Name(), arg))
		}
	}
	return m.block(slices.Concat(now, later, []*ir.Node{typed.NewContinue(&m.b)}), m.zero(f.Result()))
}

// callSite says where in its function a form stands.
type callSite struct{ isTail, isInLoop bool }

// mapCalls replaces each call and call-value in a function's body. The result of the main program is nil.
func (m *module) mapCalls(result, body *ir.Node, change func(*ir.Node, callSite) *ir.Node) *ir.Node {
	var visit func(n *ir.Node, at callSite) *ir.Node
	visit = func(n *ir.Node, at callSite) *ir.Node {
		place := 0 // of the kid, among the forms that Map goes through
		mapped := m.b.Map(n, func(kid *ir.Node) *ir.Node {
			place++
			return visit(kid, callSite{isTailOf(n, place-1, at.isTail), at.isInLoop || n.Op == core.OpWhile})
		})
		if n.Op != core.OpCall && n.Op != typed.OpCallValue {
			return mapped
		}
		at.isTail = at.isTail && result != nil && m.typeOf(n).Equal(result)
		return change(mapped, at)
	}
	return visit(body, callSite{isTail: true})
}

// isTailOf tells whether a function has nothing left to do after some part of a form. isTail tells that of the form.
func isTailOf(n *ir.Node, place int, isTail bool) bool {
	const firstBranch = 2 // after the type and the test
	switch n.Op {
	case typed.OpReturn:
		return true
	case typed.OpIf:
		return isTail && place >= firstBranch
	case core.OpLet:
		return isTail && place == len(core.AsLet(n).Declarations())
	case core.OpSeq:
		rest := core.AsSeq(n).Steps()[place+1:]
		if len(rest) > 0 && rest[0].Op == typed.OpReturn {
			return isNothing(typed.AsReturn(rest[0]).Value())
		}
		return isTail && (len(rest) == 0 || len(rest) == 1 && isNothing(rest[0]))
	}
	return false
}
