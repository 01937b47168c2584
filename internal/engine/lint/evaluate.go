package lint

import (
	"strconv"

	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
)

// outcome is a value, or one of three things that are not. Two floats are the same if their bits are, or if both are NaN.
type outcome struct {
	state state
	kind  kind.Kind
	bits  uint64
}

type state uint8

const (
	hasValue state = iota
	faults
	mixesKinds
	isUnknown
)

var fault, unknown = outcome{state: faults}, outcome{state: isUnknown}

func valueOf(k kind.Kind, bits uint64) outcome { return outcome{kind: k, bits: k.Canonical(bits)} }

func (o outcome) String() string {
	switch {
	case o == fault:
		return "a division by zero"
	case o.state == mixesKinds:
		return "an operator on a value of the wrong kind"
	case o.kind.IsFloat():
		return sexpr.FormatFloat(o.kind.Float(o.bits))
	}
	return strconv.Itoa(int(int32(o.bits)))
}

// operatorOf gives a form's operator. A dialect above tree may have a form of its own by the same name, which is none.
func (t *trial) operatorOf(op ir.Op) *operator.Operator {
	o := t.operators.Get(op)
	isCores := core.IsArithmetic(op) || core.IsComparison(op)
	if o == nil || t.constant == tree.OpConst || isCores || o.IsInTyped() {
		return o
	}
	return nil
}

func (t *trial) evaluate(n *ir.Node) outcome {
	o := t.operatorOf(n.Op)
	switch {
	case n.Op == t.constant:
		return valueOf(kind.Word, kind.WordBits(tree.AsConst(n).Value()))
	case tree.IsFloatConst(n.Op):
		bits, _ := operator.ConstantBits(n)
		return valueOf(t.operators.KindOfForm(n.Op), bits)
	case n.Op == t.variable:
		id := int(tree.AsTemp(n).Name().ID)
		if id >= 1 && id <= len(t.values) {
			return t.values[id-1]
		}
	case n.Op == core.OpIf && len(n.Kids) == 3: // core's, and not typed's
		return t.evaluateIf(core.AsIf(n))
	case o != nil && len(o.Takes) == len(n.Kids):
		return t.apply(o, n.Kids)
	}
	return unknown
}

func (t *trial) evaluateIf(e core.If) outcome {
	test := t.evaluate(e.Test())
	switch {
	case test.state != hasValue:
		return test
	case test.bits == 0:
		return t.evaluate(e.Else())
	}
	return t.evaluate(e.Then())
}

func (t *trial) apply(o *operator.Operator, operands []*ir.Node) outcome {
	var bits [2]uint64
	worst := hasValue
	for i, n := range operands {
		operand := t.evaluate(n)
		if operand.state == hasValue && operand.kind != o.Takes[i] {
			operand.state = mixesKinds
		}
		bits[i] = operand.bits
		worst = max(worst, operand.state)
	}
	if worst != hasValue {
		return outcome{state: worst}
	}
	result, ok := o.Apply(bits[0], bits[1])
	if !ok {
		return fault
	}
	return valueOf(o.Gives, result)
}
