package interpret

import (
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

func (a *activation) values(expressions []*ir.Node) []uint64 {
	values := make([]uint64, len(expressions))
	for i, n := range expressions {
		values[i] = a.bits(n)
	}
	return values
}

// value evaluates an expression that must give a word.
func (a *activation) value(n *ir.Node) int32 { return int32(a.bits(n)) }

// bits evaluates an expression that must have a value, of any kind.
func (a *activation) bits(n *ir.Node) uint64 {
	w := a.content(n)
	if !w.defined && a.exit == nil {
		a.lacksValue(n)
	}
	return w.bits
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
		result = wordOf(tree.AsConst(n).Value())
	case tree.OpConstF32, tree.OpConstF64:
		result.bits, result.defined = operator.ConstantBits(n)
	case tree.OpTemp:
		result = a.temps[tree.AsTemp(n).Name().ID]
	case tree.OpAddress:
		address, ok := a.addresses[tree.AsAddress(n).Label()]
		result = word{uint64(address), ok}
	case tree.OpFrame:
		result = wordOf(a.frame)
	case tree.OpLoad, tree.OpLoadByte, tree.OpLoadF32, tree.OpLoadF64:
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
	if a.exit != nil {
		return word{}
	}
	return word{a.memory.LoadAs(n.Op, address), true}
}

func (a *activation) operation(n *ir.Node) word {
	o := a.operators.Get(n.Op)
	if o == nil || len(o.Takes) != len(n.Kids) {
		a.Stop(pass.ErrCannotRun)
	}
	var operands [2]uint64
	for i, operand := range n.Kids {
		operands[i] = a.bits(operand)
	}
	result, ok := o.Apply(operands[0], operands[1])
	if !ok && a.exit == nil {
		a.Unchecked(a.routine.Name(), o.Op)
	}
	return word{result, true}
}
