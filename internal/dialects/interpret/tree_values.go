package interpret

import (
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

func (a *activation) values(expressions []*ir.Node) []int32 {
	values := make([]int32, len(expressions))
	for i, n := range expressions {
		values[i] = a.value(n)
	}
	return values
}

// value evaluates an expression that must have a value.
func (a *activation) value(n *ir.Node) int32 {
	w := a.content(n)
	if !w.defined && a.exit == nil {
		a.lacksValue(n)
	}
	return w.value
}

func (a *activation) lacksValue(n *ir.Node) {
	a.Broken("%s uses %.80s, which has no value", a.routine.Name(), n.AppendTo(nil, 80))
}

// content evaluates an expression, left to right. The result means nothing if exit is set.
func (a *activation) content(n *ir.Node) (result word) {
	if a.exit != nil {
		return word{}
	}
	a.Step()
	a.Descend(1)
	switch n.Op {
	case tree.OpConst:
		result = word{tree.AsConst(n).Value(), true}
	case tree.OpTemp:
		result = a.temps[tree.AsTemp(n).Name().ID]
	case tree.OpAddress:
		result.value, result.defined = a.addresses[tree.AsAddress(n).Label()]
	case tree.OpFrame:
		result = word{a.frame, true}
	case tree.OpLoad, tree.OpLoadByte:
		result = a.load(n)
	case tree.OpCall:
		result = a.invoke(tree.AsCall(n).Callee(), tree.AsCall(n).Args())
	case tree.OpEseq:
		a.run(a.effectOf(n))
		result = a.content(tree.AsEseq(n).Value())
	default:
		result = a.operation(n)
	}
	a.Ascend(1)
	return result
}

func (m *treeMachine) effectOf(eseq *ir.Node) *listing {
	effect := m.effects[eseq]
	if effect == nil {
		effect = list(tree.AsEseq(eseq).Effect())
		m.effects[eseq] = effect
	}
	return effect
}

func (a *activation) load(n *ir.Node) word {
	address := a.value(tree.AsLoading(n).Address())
	switch {
	case a.exit != nil:
		return word{}
	case n.Op == tree.OpLoad:
		return word{a.memory.Load(address), true}
	default:
		return word{a.memory.LoadByte(address), true}
	}
}

func (a *activation) operation(n *ir.Node) word {
	if tree.IsComparison(n.Op) {
		comparison := tree.AsComparison(n)
		return word{truth(holds(n.Op, a.value(comparison.Left()), a.value(comparison.Right()))), true}
	}
	if !tree.IsArithmetic(n.Op) {
		a.Stop(pass.ErrCannotRun)
	}
	left := a.value(tree.AsArithmetic(n).Left())
	right := a.value(tree.AsArithmetic(n).Right())
	result, ok := compute(n.Op, left, right)
	if !ok && a.exit == nil {
		a.Broken("%s divides by zero with no check before", a.routine.Name())
	}
	return word{result, true}
}
