package judge

import (
	valuekind "github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
)

// These primitives are for constant expressions.

// applyOperator computes an operator on numbers. It reads the declaration that the interpreters read,
// so a constant expression has the value that it would have at run time. It fails where that would fault.
func (r *run) applyOperator(f frame) bool {
	if r.occurs(errorValue, f[0]) {
		r.errorsMet++
		f[1] = errorValue
		return true
	}
	o := operator.In(r.context).Get(f[0].Op)
	if o == nil || len(f[0].Kids) != len(o.Takes) {
		r.misuse("an operator with its operands", f[0])
	}
	var operands [2]uint64
	for i, k := range o.Takes {
		operands[i] = r.bitsOf(f[0].Kids[i], k)
	}
	result, ok := o.Apply(operands[0], operands[1])
	if o.Gives.IsFloat() {
		f[1] = r.b.Float(o.Gives.Float(result))
	} else {
		f[1] = r.b.Int(int32(result))
	}
	return ok
}

// bitsOf gives a number as an operand of some kind.
func (r *run) bitsOf(number *ir.Node, k valuekind.Kind) uint64 {
	number = r.resolve(number)
	if !k.IsFloat() {
		return valuekind.WordBits(r.integerOf(number))
	}
	if number.Op != ir.OpFloat {
		r.misuse("a float", number)
	}
	return k.Bits(number.Float())
}

func (r *run) integerOf(n *ir.Node) int32 {
	if n.Op != ir.OpInt {
		r.misuse("an integer", n)
	}
	return n.Int
}

// itemOf takes an item of a list, counting from 1 as nth does.
func (r *run) itemOf(f frame) bool {
	items := r.listOf(f[1])
	if f[0] == errorValue || items == errorValue {
		r.errorsMet++
		f[2] = errorValue
		return true
	}
	n := int(r.integerOf(f[0]))
	if n < 1 || n > len(items.Kids) {
		return false
	}
	f[2] = r.resolve(items.Kids[n-1])
	return true
}
