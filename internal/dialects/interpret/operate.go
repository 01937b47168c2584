package interpret

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// Operate gives the value of an arithmetic form or a comparison. It fails only for a zero divisor.
func Operate(op ir.Op, a, b int32) (result int32, ok bool) {
	if tree.IsComparison(op) {
		return truth(holds(op, a, b)), true
	}
	return compute(op, a, b)
}
