package lower

import (
	"github.com/nano/nano/internal/base/prefetch"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
	"github.com/nano/nano/ir/dialects/typed"
)

// This file translates what is done for its effect: declarations, assignments and sequences.

// prelude emits the declarations and the leading steps of a let or a seq, and gives what is left.
func (t *translator) prelude(n *ir.Node) *ir.Node {
	for {
		switch {
		case n.Op == core.OpLet:
			for _, declaration := range core.AsLet(n).Declarations() {
				t.declare(declaration)
			}
			n = core.AsLet(n).Body()
		case n.Op == core.OpSeq && len(core.AsSeq(n).Steps()) > 0:
			steps := core.AsSeq(n).Steps()
			for _, step := range steps[:len(steps)-1] {
				t.effect(step)
			}
			n = steps[len(steps)-1]
		default:
			return n
		}
	}
}

// declare has nothing to do for functions, which are levels of their own, or for static arrays, which main fills.
func (t *translator) declare(declaration *ir.Node) {
	switch declaration.Op {
	case typed.OpVariable:
		d := typed.AsVariable(declaration)
		v := t.variables.Get(d.Name())
		if v.home == typed.OpInRegister {
			v.temp = t.freshOfKind(d.Name().Symbol, v.kind)
		}
		t.assignVariable(declaration, d.Name(), d.Init())
	case typed.OpStackArray:
		t.fillFixedArray(declaration)
	}
}

func (t *translator) assignVariable(at *ir.Node, name ir.Name, n *ir.Node) {
	if t.variables.Get(name).unit {
		t.effect(n)
		return
	}
	value := t.operand(n)
	t.at(at)
	t.store(t.variable(name), value)
}

// effect translates an expression whose value, if it has one, is not wanted.
func (t *translator) effect(n *ir.Node) {
	prefetch.After(n, n.Kids)
	n = t.prelude(n)
	switch n.Op {
	case core.OpSeq, core.OpVar, core.OpInt, core.OpNil, typed.OpNilOf, core.OpString:
	case core.OpAssign:
		target, value := core.AsAssign(n).Place(), core.AsAssign(n).Value()
		if target.Op == core.OpVar {
			t.assignVariable(n, core.AsVar(target).Name(), value)
			break
		}
		place := t.place(target)
		word := t.value(value)
		t.at(n)
		t.store(place, word)
	case core.OpCall, typed.OpLibrary:
		t.emit(t.call(n, tree.NewDoCall))
	case typed.OpIf:
		t.choose(n, t.effect)
	case core.OpWhile:
		t.while(n)
	case core.OpBreak:
		t.emit(tree.NewJump(t.at(n), t.loop.done))
	case typed.OpContinue:
		t.emit(tree.NewJump(t.at(n), t.loop.test))
	case typed.OpReturn:
		t.leave(n, typed.AsReturn(n).Value())
	default:
		value := t.operand(n)
		t.emit(tree.NewDo(t.at(n), value))
	}
}
