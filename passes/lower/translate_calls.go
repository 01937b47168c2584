package lower

import (
	"slices"

	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
	"github.com/nano/nano/ir/dialects/typed"
)

// How translate enters, leaves and calls functions.

// receive names the incoming arguments, and stores those that live in memory.
func (t *translator) receive(params []*ir.Node) (incoming []*ir.Node) {
	b := t.at(t.level.node)
	if t.level.linked {
		t.link = t.fresh(linkTemp)
		incoming = append(incoming, b.Local(t.link))
		if t.level.savesLink {
			t.emit(tree.NewStoring(b, tree.OpStore, linkRegion, tree.NewFrame(b), t.temp(t.link)))
		}
	}
	for _, param := range params {
		name := typed.AsParam(param).Name()
		v := t.variables.Get(name)
		v.temp = t.freshOfKind(name.Symbol, v.kind)
		incoming = append(incoming, t.at(param).Local(v.temp))
		if v.home != typed.OpInRegister {
			t.store(t.variable(name), t.temp(v.temp))
		}
	}
	return incoming
}

// leave returns the value of an expression from the current function.
func (t *translator) leave(at, result *ir.Node) {
	if typed.AsFunction(t.level.node).Result().Op == core.OpUnitType {
		t.effect(result)
		t.emit(tree.NewLeave(t.at(at)))
		return
	}
	k := kind.OfName(t.level.name)
	t.deliver(result, func(value *ir.Node) { t.emit(tree.NewReturn(t.at(value), t.ofKind(k, value))) })
}

// callForm builds a call, or a do-call.
type callForm func(b *ir.Builder, callee ir.Name, args []*ir.Node) *ir.Node

// call translates a call of a function or of the library.
func (t *translator) call(n *ir.Node, build callForm) *ir.Node {
	var args []*ir.Node
	if n.Op == typed.OpLibrary {
		for _, arg := range typed.AsLibrary(n).Args() {
			args = append(args, t.value(arg))
		}
		return t.callLibrary(n, build, t.library.routineFor(typed.AsLibrary(n).Operation()), args...)
	}
	v := t.functions.Get(core.AsCall(n).Callee())
	if v.linked {
		t.at(n)
		args = append(args, t.frameOf(v.parent))
	}
	params := typed.AsFunction(v.node).Params()
	for i, arg := range core.AsCall(n).Args() {
		k := kindOf(typed.AsParam(params[i]).Type())
		args = append(args, t.ofKind(k, t.value(arg)))
	}
	return build(t.at(n), v.name, args)
}

// callLibrary passes the call's position too, if the routine can fault and so asks for it.
func (t *translator) callLibrary(at *ir.Node, build callForm, routine ir.Name, args ...*ir.Node) *ir.Node {
	t.at(at)
	if t.library.wantsPosition(routine) {
		line, column := t.position(at)
		args = append(args, t.constant(line), t.constant(column))
	}
	return build(&t.b, t.need(routine), args)
}

// need notes a routine for linking.
func (t *translator) need(routine ir.Name) ir.Name {
	if !slices.Contains(t.level.needs, routine) {
		t.level.needs = append(t.level.needs, routine)
	}
	return routine
}
