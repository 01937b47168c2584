package operator

import "github.com/nano/nano/ir"

// Fold gives the constant that an expression comes to. It gives nil if the expression faults, or has more than constants and operators.
func (t *Table) Fold(e *ir.Node) *ir.Node {
	_, isConstant := ConstantBits(e)
	if isConstant {
		return e
	}
	o := t.Get(e.Op)
	if o == nil || len(e.Kids) != len(o.Takes) {
		return nil
	}
	var operands [2]uint64
	for i, kid := range e.Kids {
		constant := t.Fold(kid)
		if constant == nil {
			return nil
		}
		operands[i], _ = ConstantBits(constant)
	}
	bits, ok := o.Apply(operands[0], operands[1])
	if !ok {
		return nil
	}
	return NewConstant(new(ir.Builder).From(e), o.Gives, o.Gives.Canonical(bits))
}
