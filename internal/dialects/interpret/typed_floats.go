package interpret

import (
	"encoding/binary"

	kinds "github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Floats, and the operators that typed has from their declarations.

var valueKinds = map[kinds.Kind]kind{kinds.Word: intKind, kinds.F32: f32Kind, kinds.F64: f64Kind}

// fromBits makes an integer or a float. A float's bits go in its text: Go would keep no larger value in registers.
func fromBits(k kinds.Kind, bits uint64) value {
	if !k.IsFloat() {
		return integer(int32(bits))
	}
	return value{kind: valueKinds[k], text: string(binary.LittleEndian.AppendUint64(nil, bits))}
}

func (v value) bits() uint64 {
	if v.kind == intKind {
		return kinds.WordBits(v.number)
	}
	return binary.LittleEndian.Uint64([]byte(v.text))
}

// size is the bytes that a value takes in compiled code.
func (v value) size() int64 {
	if v.kind == f64Kind {
		return int64(kinds.F64.Size())
	}
	return int64(kinds.Word.Size())
}

func (m *coreMachine) floatConstant(n *ir.Node) value {
	bits, _ := operator.ConstantBits(n)
	return fromBits(m.operators.KindOfForm(n.Op), bits)
}

// operate evaluates the operands from left to right, and applies the operator.
func (m *coreMachine) operate(n *ir.Node, s scope) value {
	o := m.operators.Get(n.Op)
	if o == nil || !o.IsInTyped() || len(o.Takes) != len(n.Kids) {
		m.Stop(pass.ErrCannotRun)
	}
	var operands [2]uint64
	for i, k := range o.Takes {
		operands[i] = m.expect(valueKinds[k], n.Kids[i], s).bits()
	}
	result, ok := o.Apply(operands[0], operands[1])
	if !ok {
		m.broken(n, "%s has no result for these operands", o.Name)
	}
	return fromBits(o.Gives, result)
}
