package lower

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
	"github.com/nano/nano/ir/dialects/typed"
)

// How translate turns conditions and loops into jumps.

// branch translates a test as a jump to one of two labels.
func (t *translator) branch(n *ir.Node, yes, no ir.Name) {
	n = t.prelude(n)
	switch {
	case n.Op == core.OpInt:
		t.emit(tree.NewJump(t.at(n), pick(n, yes, no)))
	case n.Op == typed.OpIf:
		t.shortCircuit(typed.AsIf(n), yes, no)
	case core.IsComparison(n.Op):
		test := t.operator(n)
		t.emit(tree.NewBranch(t.at(n), test, yes, no))
	default:
		value := t.operand(n)
		t.emit(tree.NewBranch(t.at(n), tree.NewComparison(&t.b, tree.OpNe, value, t.constant(0)), yes, no))
	}
}

func pick(constant *ir.Node, yes, no ir.Name) ir.Name {
	if core.AsInt(constant).Value() != 0 {
		return yes
	}
	return no
}

// shortCircuit branches on an if. An arm that is a constant, as in a & b, needs no code: its outcome is known.
func (t *translator) shortCircuit(e typed.If, yes, no ir.Name) {
	arms := [...]*ir.Node{e.Then(), e.Else()}
	labels := [...]ir.Name{t.fresh(thenLabel), t.fresh(elseLabel)}
	for i, arm := range arms {
		if arm.Op == core.OpInt {
			labels[i] = pick(arm, yes, no)
		}
	}
	t.branch(e.Test(), labels[0], labels[1])
	for i, arm := range arms {
		if arm.Op != core.OpInt {
			t.label(arm, labels[i])
			t.branch(arm, yes, no)
		}
	}
}

// choose translates an if, each of whose arms is translated by arm.
func (t *translator) choose(n *ir.Node, arm func(*ir.Node)) {
	e := typed.AsIf(n)
	then, otherwise, join := t.fresh(thenLabel), t.fresh(elseLabel), t.fresh(joinLabel)
	hasElse := e.Else().Op != core.OpSeq || len(core.AsSeq(e.Else()).Steps()) > 0
	if !hasElse {
		otherwise = join
	}
	t.branch(e.Test(), then, otherwise)
	t.label(e.Then(), then)
	arm(e.Then())
	if hasElse {
		if !tree.IsExit(t.code[len(t.code)-1].Op) {
			t.emit(tree.NewJump(t.at(n), join))
		}
		t.label(e.Else(), otherwise)
		arm(e.Else())
	}
	t.label(n, join)
}

// loopLabels says where continue and break go.
type loopLabels struct{ test, done ir.Name }

func (t *translator) while(n *ir.Node) {
	test, body, done := t.fresh(testLabel), t.fresh(bodyLabel), t.fresh(doneLabel)
	t.label(n, test)
	t.branch(core.AsWhile(n).Test(), body, done)
	t.label(n, body)
	outer := t.loop
	t.loop = loopLabels{test, done}
	t.effect(core.AsWhile(n).Body())
	t.loop = outer
	t.emit(tree.NewJump(t.at(n), test))
	t.label(n, done)
}

func (t *translator) label(at *ir.Node, name ir.Name) { t.emit(tree.NewLabel(t.at(at), name)) }
